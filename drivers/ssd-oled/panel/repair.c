// SPDX-License-Identifier: GPL-2.0-only
/*
 * A round is the parser and the registers, then RAM, then display-on. Its slices follow each
 * other at once: spread over the interval, a reset among them would light half-written RAM.
 */

#include <linux/math64.h>
#include <linux/time64.h>

#include "repair.h"

/* What a new frame may have to wait, unless one line takes longer. */
#define REPAIR_SLICE_NS		(3 * NSEC_PER_MSEC)
/* With a late timer and the round itself, that is a right picture within 10 s. */
#define REPAIR_SECONDS		8
/* Rounds take a twentieth of the bus at most. */
#define REPAIR_REST_FACTOR	20
/* No address is longer. */
#define REPAIR_ADDRESS_BYTES	10

static unsigned int repair_slice_lines(const struct ssd_oled_writer *writer)
{
	u32 line_ns = ssd_oled_burst_cost(&writer->bus->costs, writer->grid.columns);

	if (!ssd_oled_can_address(writer->config, SSD_OLED_BY_BOX))
		return 1;

	return clamp_t(u32, REPAIR_SLICE_NS / line_ns / (READ_ONCE(writer->bus->slowdown) ?: 1), 1,
		       writer->grid.lines);
}

/* Returns 0 or the bus's error. The round has ended if @repair is all zero again. */
int ssd_oled_repair_slice(struct ssd_oled_repair *repair, struct ssd_oled_writer *writer)
{
	unsigned int first = repair->line;
	unsigned int lines = min(repair_slice_lines(writer), writer->grid.lines - first);
	bool switches_on = repair->may_blink || !writer->config->chip->setup_blinking;

	if (!repair->under_way) {
		repair->under_way = true;
		return ssd_oled_writer_resync(writer) ?:
		       ssd_oled_writer_set_up(writer, repair->may_blink);
	}
	if (lines) {
		repair->line += lines;
		return ssd_oled_writer_rewrite(writer, first, lines);
	}

	*repair = (struct ssd_oled_repair){};

	return switches_on ? ssd_oled_writer_switch_on(writer) : 0;
}

/* The seconds from round to round that suit this chip and bus. Any task may ask. */
unsigned int ssd_oled_repair_interval(const struct ssd_oled_writer *writer)
{
	const struct ssd_oled_costs *costs = &writer->bus->costs;
	unsigned int lines = repair_slice_lines(writer);
	u64 ns = ssd_oled_split_cost(costs, REPAIR_ADDRESS_BYTES, lines * writer->grid.columns);

	ns = ns * DIV_ROUND_UP(writer->grid.lines, lines) +
	     ssd_oled_burst_cost(costs, SSD_OLED_MAX_COMMANDS);
	ns *= REPAIR_REST_FACTOR * (READ_ONCE(writer->bus->slowdown) ?: 1);

	return max_t(u64, REPAIR_SECONDS, DIV_ROUND_UP_ULL(ns, NSEC_PER_SEC));
}

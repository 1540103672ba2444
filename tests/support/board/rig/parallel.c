// SPDX-License-Identifier: GPL-2.0-only
/*
 * The 8080 and 6800 buses on GPIO lines (SSD1306 tables 8-2 and 8-3).
 * A transfer is a run of bytes that ends when CS# or D/C# changes.
 */

#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include "rig.h"

#define CYCLE_NS	300	/* SSD1306 table 13-2 */

static bool is_8080(const struct rig *rig)
{
	return rig->model.wiring.bus == OLED_BUS_8080;
}

static void count_transfer(struct rig *rig)
{
	struct rig_stats *stats = &rig->stats;

	if (!rig->parallel_bytes++) {
		stats->attempts++;
		stats->transfers++;
	}
	stats->longest_ns = max(stats->longest_ns, rig->parallel_bytes * CYCLE_NS);
}

/* A GPIO write cannot report a fault, so the byte is just lost. */
static void latch(struct rig *rig)
{
	struct oled_counts before = rig->model.counts;
	bool data = rig_level(rig, rig->gpio.dc_line);
	size_t words = rig_words_before_fault(rig, 1);
	unsigned int copies;

	if (is_8080(rig) && !rig_level(rig, RIG_LINE_RD))
		oled_model_complain(&rig->model, OLED_RULE_FRAMING, "WR# pulsed with RD# low");
	for (copies = words ? rig_copies_of_next_word(rig) : 0; copies; copies--)
		rig_deliver_byte(rig, data, rig->gpio.levels >> RIG_LINE_D0);
	count_transfer(rig);
	rig_count_traffic(rig, &before, words, CYCLE_NS);
	rig->stats.failed += !words;
	rig->stats.fr_synced += rig->fr.fresh && data;
	rig->fr.fresh &= !data;
	rig->stats.cpu_ns += ktime_get_ns() - rig->model.now;
}

static bool is_write_edge(const struct rig *rig, unsigned int line)
{
	if (rig_level(rig, RIG_LINE_CS))
		return false;
	if (is_8080(rig))
		return line == RIG_LINE_WR && rig_level(rig, RIG_LINE_WR);
	return line == RIG_LINE_RD && !rig_level(rig, RIG_LINE_RD) && !rig_level(rig, RIG_LINE_WR);
}

/* Called under the lock, after @line has changed. */
void rig_parallel_edge(struct rig *rig, unsigned int line)
{
	if (is_write_edge(rig, line)) {
		latch(rig);
	} else if (rig->parallel_bytes && (line == RIG_LINE_CS || line == rig->gpio.dc_line)) {
		rig->parallel_bytes = 0;
		oled_model_end_transfer(&rig->model);
	}
}

/* Whether the chip drives @line high. It answers status reads only. */
bool rig_parallel_read(struct rig *rig, unsigned int line)
{
	bool reading = rig_level(rig, RIG_LINE_WR) && rig_level(rig, RIG_LINE_RD) != is_8080(rig);

	if (!reading || rig_level(rig, RIG_LINE_CS) || rig_level(rig, rig->gpio.dc_line))
		return false;
	return oled_model_read_status(&rig->model) << RIG_LINE_D0 & BIT(line);
}

int rig_parallel_send_raw(struct rig *rig, bool data, const u8 *buf, size_t len)
{
	struct rig_transfer t = {
		.buf = buf,
		.words = len,
		.word_clocks = CYCLE_NS,
		.hz = NSEC_PER_SEC,
		.data = data,
		.deliver = rig_deliver_raw,
	};

	return rig_send(rig, &t);
}

/* The GPIO chip is a child too, and shares the rig's node. */
static int remove_panel(struct device *child, void *unused)
{
	return dev_is_platform(child) ? of_platform_device_destroy(child, NULL) : 0;
}

static void remove_panels(void *dev)
{
	device_for_each_child_reverse(dev, NULL, remove_panel);
}

int rig_parallel_register(struct rig *rig, struct device_node *node)
{
	int err = devm_add_action(rig->dev, remove_panels, rig->dev);

	return err ?: of_platform_populate(node, NULL, NULL, rig->dev);
}

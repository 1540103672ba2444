// SPDX-License-Identifier: GPL-2.0-only
/* What every bus does with a transfer: injected faults, wire time and counts. */

#include <linux/delay.h>
#include <linux/math64.h>

#include "rig.h"

size_t rig_words_before_fault(struct rig *rig, size_t words)
{
	struct rig_faults *f = &rig->faults;

	if (words && f->permille && prandom_u32_state(&f->random) % 1000 < f->permille)
		words = prandom_u32_state(&f->random) % words;
	if (!f->armed)
		return words;
	if (words > f->bytes_left) {
		f->armed = false;
		return f->bytes_left;
	}
	f->bytes_left -= words;
	return words;
}

/* How often the chip sees the next word. No error tells of a slip. */
unsigned int rig_copies_of_next_word(struct rig *rig)
{
	struct rig_faults *f = &rig->faults;

	return f->slip_after && !--f->slip_after ? f->slip_copies : 1;
}

void rig_deliver_byte(struct rig *rig, bool data, u8 byte)
{
	if (data)
		oled_model_data(&rig->model, byte);
	else
		oled_model_command(&rig->model, byte);
}

/* Delivers for the wire file, which bypasses the D/C# line. */
void rig_deliver_raw(struct rig *rig, const struct rig_transfer *t, size_t words)
{
	const u8 *bytes = t->buf;
	size_t i;

	for (i = 0; i < words; i++)
		rig_deliver_byte(rig, t->data, bytes[i]);
	oled_model_end_transfer(&rig->model);
}

void rig_count_traffic(struct rig *rig, const struct oled_counts *before, size_t words, u64 ns)
{
	const struct oled_counts *after = &rig->model.counts;
	struct rig_stats *stats = &rig->stats;

	stats->bytes += words;
	stats->data_bytes += after->data_bytes - before->data_bytes;
	stats->fills += after->fills - before->fills;
	stats->copies += after->copies - before->copies;
	stats->content_scrolls += after->content_scrolls - before->content_scrolls;
	stats->wire_ns += ns;
	stats->longest_ns = max(stats->longest_ns, ns);
	rig->total_wire_ns += ns;
}

/* For a transfer that fails before any payload is sent. */
void rig_count_refusal(struct rig *rig, u64 wire_ns)
{
	unsigned long flags = rig_lock(rig);

	rig->stats.attempts++;
	rig->stats.failed++;
	rig_count_traffic(rig, &rig->model.counts, 0, wire_ns);
	rig_unlock(rig, flags);
}

/* As on a bus whose data line is held low, and with the line that real adapters log then. */
static bool times_out(struct rig *rig)
{
	u32 ms = READ_ONCE(rig->faults.stuck_ms);

	if (!ms)
		return false;

	msleep(ms);
	rig_count_refusal(rig, 0);
	dev_info(rig->dev, "transfer timed out\n");
	return true;
}

static u64 wire_time(const struct rig *rig, const struct rig_transfer *t, size_t words)
{
	u64 clocks = (u64)words * t->word_clocks + t->extra_clocks;

	return (clocks ? div_u64(clocks * NSEC_PER_SEC, rig->real_hz ?: t->hz) : 0) + t->gap_ns +
	       rig->latency_us * NSEC_PER_USEC;
}

/* Returns how long it slept. */
static u64 occupy_wire(struct rig *rig, u64 wire_ns)
{
	unsigned long us;
	u64 start;

	if (!READ_ONCE(rig->realtime))
		return 0;

	start = ktime_get_ns();
	us = div_u64(wire_ns, NSEC_PER_USEC);
	usleep_range(us, us + 1);
	return ktime_get_ns() - start;
}

/* The bytes arrive when the wire time is over, so the glass is never early. */
int rig_send(struct rig *rig, const struct rig_transfer *t)
{
	u64 wire_ns, slept, start = ktime_get_ns();
	struct oled_counts before;
	unsigned long flags;
	bool after_fr;
	size_t words;
	int error;

	might_sleep();
	if (times_out(rig))
		return -ETIMEDOUT;

	flags = rig_lock(rig);
	error = rig->faults.armed ? rig->faults.error : -EIO;
	words = rig_words_before_fault(rig, t->limit ? min(t->words, t->limit) : t->words);
	after_fr = rig->fr.fresh;
	rig_unlock(rig, flags);

	wire_ns = wire_time(rig, t, words);
	slept = occupy_wire(rig, wire_ns);

	flags = rig_lock(rig);
	before = rig->model.counts;
	t->deliver(rig, t, words);
	rig_count_traffic(rig, &before, words, wire_ns);
	if (rig->model.counts.data_bytes != before.data_bytes) {
		rig->stats.fr_synced += after_fr;
		rig->fr.fresh = false;
	}
	rig->stats.attempts++;
	rig->stats.transfers += words == t->words;
	rig->stats.failed += words != t->words;
	rig->stats.last_byte_ns = ktime_get_ns();
	rig->stats.cpu_ns += rig->stats.last_byte_ns - start - slept;
	rig_unlock(rig, flags);

	return words == t->words ? 0 : error;
}

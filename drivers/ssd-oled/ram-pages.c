// SPDX-License-Identifier: GPL-2.0-only
/* 1-bit RAM of 64 rows: a byte is eight rows of a column, the top one in bit 0. */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "ram.h"

#define PAGES_ROWS	64
#define PAGES_SAMPLES	16

static void pages_put(union ssd_oled_ram *frame, const struct ssd_oled_stroke *stroke,
		      const u8 *levels)
{
	int x = stroke->x, y = stroke->y, dx = stroke->dx, dy = stroke->dy;
	const u8 *end = levels + stroke->length;

	for (; levels < end; levels++, x += dx, y += dy)
		frame->columns[x] = (frame->columns[x] & ~BIT_ULL(y)) | (u64)*levels << y;
}

/* The bits of a RAM column that are wrong. Rows that the glass lacks never are. */
static u64 pages_wrong(const struct ssd_oled_view *view, unsigned int x, unsigned int start)
{
	u64 shown = ror64(view->shadow->columns[x], start);

	return rol64((view->frame->columns[x] ^ shown) & GENMASK_ULL(view->height - 1, 0), start);
}

static void pages_diff(struct ssd_oled_dirty *dirty, const struct ssd_oled_view *view,
		       const struct ssd_oled_area *area, unsigned int limit)
{
	unsigned int x, page;

	for (x = area->x1; x < area->x2 && dirty->count < limit; x++) {
		u64 flags = ssd_oled_nonzero_bytes(pages_wrong(view, x, view->start));

		dirty->count += ssd_oled_count_bytes(flags);
		for (page = 0; flags; page++, flags >>= 8)
			dirty->map[page][BIT_WORD(x)] |= (unsigned long)(flags & 1)
							 << (x % BITS_PER_LONG);
	}
}

static void pages_vote(u16 *scores, const struct ssd_oled_view *view,
		       const struct ssd_oled_area *area)
{
	/* An odd stride does not fall in step with the cells of a font. */
	unsigned int stride = max(3, (area->x2 - area->x1) / PAGES_SAMPLES) | 1;
	unsigned int x = area->x1, start;

	while (x < area->x2) {
		if (!pages_wrong(view, x, view->start)) {
			x++;
			continue;
		}

		for (start = 0; start < PAGES_ROWS; start++) {
			u64 flags = ssd_oled_nonzero_bytes(pages_wrong(view, x, start));

			scores[start] += 8 - ssd_oled_count_bytes(flags);
		}
		x += stride;
	}
}

/* A line of text is a run of rows with more ink than a border leaves. Its ink is its weight. */
static unsigned int pages_align(const union ssd_oled_ram *frame, const struct ssd_oled_area *glass,
				unsigned int start)
{
	unsigned int border = (glass->x2 - glass->x1) / 16, weight = 0, top = 0, best = 0;
	unsigned int spread[8] = {}, x, y, by;
	u8 ink[PAGES_ROWS + 1] = {};
	u64 bits;

	for (x = glass->x1; x < glass->x2; x++)
		for (bits = frame->columns[x]; bits; bits &= bits - 1)
			ink[__ffs64(bits)]++;

	for (y = 0; y <= glass->y2; y++) {
		if (ink[y] > border) {
			weight += ink[y];
			continue;
		}
		for (by = 0; weight && by < 8; by++)
			spread[by] += weight * ((start + by + y - 1) / 8 - (start + by + top) / 8);
		weight = 0;
		top = y + 1;
	}

	for (by = 1; by < 8; by++)
		if (spread[by] < spread[best])
			best = by;

	return (start + best) % PAGES_ROWS;
}

static void pages_take(u8 *bytes, union ssd_oled_ram *shadow, const struct ssd_oled_view *view,
		       const struct ssd_oled_window *window)
{
	u64 inside = GENMASK_ULL(8 * (window->y + window->height) - 1, 8 * window->y);
	unsigned int i, page;

	for (i = 0; i < window->width; i++) {
		unsigned int x = window->x + i;
		u64 column = shadow->columns[x] ^ (pages_wrong(view, x, view->start) & inside);

		shadow->columns[x] = column;
		column >>= 8 * window->y;
		for (page = 0; page < window->height; page++, column >>= 8)
			bytes[page * window->width + i] = column;
	}
}

const struct ssd_oled_layout ssd_oled_pages = {
	.column_width = 1,
	.line_height = 8,
	.max_level = 1,
	.put = pages_put,
	.diff = pages_diff,
	.vote = pages_vote,
	.align = pages_align,
	.take = pages_take,
};

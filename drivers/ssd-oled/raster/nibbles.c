// SPDX-License-Identifier: GPL-2.0-only
/* 4-bit RAM: a byte is two pixels of a row, the left one in the low nibble. */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/string.h>

#include "ram.h"

#define NIBBLES_WORD_PIXELS	16

static void nibbles_put_one(u8 *row, unsigned int x, u8 level)
{
	u8 *byte = &row[x / 2];

	*byte = x & 1 ? (*byte & 0x0f) | level << 4 : (*byte & 0xf0) | level;
}

static u8 nibbles_get(const u8 *frame, const struct ssd_oled_grid *grid, int x, int y)
{
	return frame[y * grid->stride + x / 2] >> x % 2 * 4 & 0x0f;
}

static u32 nibbles_pack(u64 levels)
{
	levels = (levels | levels >> 4) & 0x00ff00ff00ff00ffULL;
	levels = (levels | levels >> 8) & 0x0000ffff0000ffffULL;

	return levels | levels >> 16;
}

static void nibbles_put(u8 *frame, const struct ssd_oled_grid *grid,
			const struct ssd_oled_stroke *stroke, const u8 *levels)
{
	int dx = stroke->dx, step = stroke->dy * (int)grid->stride;
	const u8 *end = levels + stroke->length;
	u8 *row = frame + stroke->y * grid->stride;
	unsigned int x = stroke->x;

	if (dx == 1) {
		if (x & 1)
			nibbles_put_one(row, x++, *levels++);
		for (; end - levels >= 8; levels += 8, x += 8)
			put_unaligned_le32(nibbles_pack(get_unaligned_le64(levels)), row + x / 2);
	}

	for (; levels < end; levels++, x += dx, row += step)
		nibbles_put_one(row, x, *levels);
}

static u64 nibbles_word(const u8 *row, size_t index)
{
	return get_unaligned_le64(row + 8 * index);
}

static void nibbles_diff(struct ssd_oled_dirty *dirty, const struct ssd_oled_view *view,
			 const struct ssd_oled_area *area, unsigned int limit)
{
	const struct ssd_oled_grid grid = *view->grid;
	const struct ssd_oled_view at = *view;
	size_t first = area->x1 / NIBBLES_WORD_PIXELS, i;
	size_t end = DIV_ROUND_UP(area->x2, NIBBLES_WORD_PIXELS);
	unsigned int count = 0, bottom = area->y2, y;
	u64 *maps = dirty->maps;

	for (y = area->y1; y < bottom && count < limit; y++) {
		unsigned int row = ssd_oled_wrap(&grid, y + at.start);
		const u8 *wanted = at.frame + y * grid.stride;
		const u8 *held = at.shadow + row * grid.stride;
		u64 *map = maps + row * grid.map_words;

		for (i = first; i < end; i++) {
			u64 difference = nibbles_word(wanted, i) ^ nibbles_word(held, i);

			if (difference)
				ssd_oled_mark(map, i, difference);
		}
		count += ssd_oled_count_marks(map, &grid);
	}

	dirty->count = count;
}

/*
 * Pick a changed word of row @y, or return -1. Flat ones match everywhere, so they come last:
 * a rule or a bar still tells how far it has moved.
 */
static int nibbles_sample(const struct ssd_oled_view *view, const struct ssd_oled_area *area,
			  unsigned int y)
{
	const struct ssd_oled_grid *grid = view->grid;
	const u8 *held = view->shadow + ssd_oled_wrap(grid, y + view->start) * grid->stride;
	const u8 *wanted = view->frame + y * grid->stride;
	unsigned int words = grid->stride / 8, i = y % words, n;

	for (n = 0; n < words; n++, i = i + 1 < words ? i + 1 : 0) {
		u64 word = nibbles_word(wanted, i);

		if (word != nibbles_word(held, i) && word != rol64(word, 4))
			return i;
	}

	i = (area->x1 + area->x2) / 2 / NIBBLES_WORD_PIXELS;

	return nibbles_word(wanted, i) != nibbles_word(held, i) ? i : -1;
}

static inline void nibbles_match(u16 *scores, const u8 *held, size_t rows, size_t stride, u64 word)
{
	const u16 *end = scores + rows;

	for (; end - scores >= 4; scores += 4, held += 4 * stride)
		if (unlikely(nibbles_word(held, 0) == word ||
			     nibbles_word(held + stride, 0) == word ||
			     nibbles_word(held + 2 * stride, 0) == word ||
			     nibbles_word(held + 3 * stride, 0) == word))
			for (rows = 0; rows < 4; rows++)
				scores[rows] += nibbles_word(held + rows * stride, 0) == word;

	for (; scores < end; scores++, held += stride)
		*scores += nibbles_word(held, 0) == word;
}

static void nibbles_vote(u16 *scores, const struct ssd_oled_view *view,
			 const struct ssd_oled_area *area, const struct ssd_oled_dirty *dirty,
			 void *scratch)
{
	const struct ssd_oled_grid grid = *view->grid;
	unsigned int y;

	for (y = area->y1; y < area->y2; y++) {
		int i = nibbles_sample(view, area, y);
		const u8 *held = view->shadow;
		u64 word;

		if (i < 0)
			continue;

		word = nibbles_word(view->frame + y * grid.stride, i);
		held += 8 * i;
		/* Rows of RAM above @y fit at start lines that wrap round. */
		nibbles_match(scores + grid.starts - y, held, y, grid.stride, word);
		nibbles_match(scores, held + y * grid.stride, grid.starts - y, grid.stride, word);
	}
}

static void nibbles_take(u8 *shadow, const struct ssd_oled_view *view,
			 const struct ssd_oled_window *window)
{
	unsigned int stride = view->grid->stride, row;

	for (row = window->y; row < window->y + window->height; row++) {
		unsigned int y = ssd_oled_shown_at(view, row);

		if (y < view->grid->height)
			memcpy(shadow + row * stride + window->x,
			       view->frame + y * stride + window->x, window->width);
	}
}

const struct ssd_oled_packing ssd_oled_nibbles = {
	.max_level = 15,
	.put = nibbles_put,
	.get = nibbles_get,
	.diff = nibbles_diff,
	.vote = nibbles_vote,
	.take = nibbles_take,
};

// SPDX-License-Identifier: GPL-2.0-only
/* 4-bit RAM of 80 rows: a byte is two pixels of a row, the left one in the low nibble. */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/string.h>

#include <asm/byteorder.h>

#include "ram.h"

#define NIBBLES_ROWS		SSD_OLED_MAX_HEIGHT
#define NIBBLES_WORD_PIXELS	16

static void nibbles_put_one(union ssd_oled_ram *frame, unsigned int x, unsigned int y, u8 level)
{
	u8 *byte = &frame->rows[y][x / 2];

	*byte = x & 1 ? (*byte & 0x0f) | level << 4 : (*byte & 0xf0) | level;
}

static void nibbles_put(union ssd_oled_ram *frame, const struct ssd_oled_stroke *stroke,
			const u8 *levels)
{
	int x = stroke->x, y = stroke->y, dx = stroke->dx, dy = stroke->dy;
	const u8 *end = levels + stroke->length;

	/* An upright picture, the usual case, is stored a byte at a time. */
	if (dx == 1) {
		u8 *byte = frame->rows[y] + DIV_ROUND_UP(x, 2);

		if (x & 1)
			nibbles_put_one(frame, x++, y, *levels++);
		for (; levels + 1 < end; levels += 2, x += 2)
			*byte++ = levels[0] | levels[1] << 4;
	}

	for (; levels < end; levels++, x += dx, y += dy)
		nibbles_put_one(frame, x, y, *levels);
}

/* Gather the result of ssd_oled_nonzero_bytes() into a bit for each byte, in memory order. */
static unsigned long nibbles_gather(u64 flags)
{
	return (le64_to_cpu((__force __le64)flags) * 0x0102040810204080ULL) >> 56;
}

static void nibbles_diff(struct ssd_oled_dirty *dirty, const struct ssd_oled_view *view,
			 const struct ssd_oled_area *area, unsigned int limit)
{
	unsigned int first = area->x1 / NIBBLES_WORD_PIXELS;
	unsigned int end = DIV_ROUND_UP(area->x2, NIBBLES_WORD_PIXELS);
	unsigned int y, i;

	for (y = area->y1; y < area->y2 && dirty->count < limit; y++) {
		unsigned int row = (y + view->start) % NIBBLES_ROWS;

		for (i = first; i < end; i++) {
			u64 flags = view->frame->words[y][i] ^ view->shadow->words[row][i];

			if (!flags)
				continue;

			flags = ssd_oled_nonzero_bytes(flags);
			dirty->count += ssd_oled_count_bytes(flags);
			dirty->map[row][BIT_WORD(8 * i)] |= nibbles_gather(flags)
							    << (8 * i % BITS_PER_LONG);
		}
	}
}

/* Pick a changed word of row @y that is not flat: flat ones match everywhere. */
static int nibbles_sample(const struct ssd_oled_view *view, unsigned int y)
{
	const u64 *shown = view->shadow->words[(y + view->start) % NIBBLES_ROWS];
	const u64 *wanted = view->frame->words[y];
	const unsigned int words = ARRAY_SIZE(view->frame->words[0]);
	unsigned int n;

	for (n = 0; n < words; n++) {
		unsigned int i = (y + n) % words;

		if (wanted[i] != shown[i] && wanted[i] != rol64(wanted[i], 4))
			return i;
	}

	return -1;
}

static void nibbles_vote(u16 *scores, const struct ssd_oled_view *view,
			 const struct ssd_oled_area *area)
{
	unsigned int y, row;

	for (y = area->y1; y < area->y2; y++) {
		int i = nibbles_sample(view, y);
		u64 word;

		/* A row of flat words, a rule or a bar, still tells how far it has moved. */
		if (i < 0) {
			i = (area->x1 + area->x2) / 2 / NIBBLES_WORD_PIXELS;
			if (view->frame->words[y][i] ==
			    view->shadow->words[(y + view->start) % NIBBLES_ROWS][i])
				continue;
		}

		word = view->frame->words[y][i];
		for (row = 0; row < NIBBLES_ROWS; row++)
			if (view->shadow->words[row][i] == word)
				scores[(row + NIBBLES_ROWS - y) % NIBBLES_ROWS]++;
	}
}

static void nibbles_take(u8 *bytes, union ssd_oled_ram *shadow, const struct ssd_oled_view *view,
			 const struct ssd_oled_window *window)
{
	unsigned int row;

	for (row = window->y; row < window->y + window->height; row++) {
		unsigned int y = (row + NIBBLES_ROWS - view->start) % NIBBLES_ROWS;
		u8 *held = shadow->rows[row] + window->x;

		if (y < view->height)
			memcpy(held, view->frame->rows[y] + window->x, window->width);
		memcpy(bytes, held, window->width);
		bytes += window->width;
	}
}

const struct ssd_oled_layout ssd_oled_nibbles = {
	.column_width = 2,
	.line_height = 1,
	.max_level = 15,
	.put = nibbles_put,
	.diff = nibbles_diff,
	.vote = nibbles_vote,
	.take = nibbles_take,
};

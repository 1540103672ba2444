// SPDX-License-Identifier: GPL-2.0-only
/* Pages as in pages.c, on a chip whose start line runs along the columns. */

#include <linux/bitops.h>
#include <linux/math.h>

#include "ram.h"

/* Words of a page that vote */
#define SIDEWAYS_SAMPLES	2

static void sideways_diff(struct ssd_oled_dirty *dirty, const struct ssd_oled_view *view,
			  const struct ssd_oled_area *area, unsigned int limit)
{
	const struct ssd_oled_grid *grid = view->grid;
	unsigned int count = 0, page, x;

	for (page = area->y1 / 8; 8 * page < area->y2 && count < limit; page++) {
		const u8 *wanted = view->frame + page * grid->stride;
		const u8 *held = view->shadow + page * grid->stride;
		u64 *map = dirty->maps + page * grid->map_words;

		for (x = area->x1; x < area->x2; x++) {
			unsigned int column = ssd_oled_wrap(grid, x + view->start);

			if (wanted[x] != held[column]) {
				map[column / 64] |= BIT_ULL(column % 64);
				count++;
			}
		}
	}

	dirty->count = count;
}

/* Flat words match everywhere, and one that is right already says nothing of a move. */
static bool sideways_tells(const struct ssd_oled_view *view, const u8 *held, u64 word,
			   unsigned int x)
{
	unsigned int column = ssd_oled_wrap(view->grid, x + view->start);

	return word != rol64(word, 8) &&
	       (column + 8 > view->grid->columns || word != get_unaligned_le64(held + column));
}

static void sideways_vote(u16 *scores, const struct ssd_oled_view *view,
			  const struct ssd_oled_area *area, const struct ssd_oled_dirty *dirty,
			  void *scratch)
{
	const struct ssd_oled_grid *grid = view->grid;
	unsigned int words = (area->x2 - area->x1) / 8, page, n, votes, column;

	for (page = area->y1 / 8; 8 * page < area->y2; page++) {
		const u8 *held = view->shadow + page * grid->stride;

		/* Each page starts elsewhere, since what has come in at an edge matches nothing. */
		for (n = 0, votes = 0; n < words && votes < SIDEWAYS_SAMPLES; n++) {
			unsigned int x = area->x1 + (3 * page + n) % words * 8;
			u64 word = get_unaligned_le64(view->frame + page * grid->stride + x);

			if (!sideways_tells(view, held, word, x))
				continue;

			votes++;
			for (column = 0; column + 8 <= grid->columns; column++)
				if (get_unaligned_le64(held + column) == word)
					scores[ssd_oled_wrap(grid, column + grid->columns - x)]++;
		}
	}
}

static void sideways_take(u8 *shadow, const struct ssd_oled_view *view,
			  const struct ssd_oled_window *window)
{
	unsigned int stride = view->grid->stride, page, column;

	for (page = window->y; page < window->y + window->height; page++)
		for (column = window->x; column < window->x + window->width; column++)
			shadow[page * stride + column] =
				view->frame[page * stride + ssd_oled_shown_at(view, column)];
}

const struct ssd_oled_packing ssd_oled_sideways = {
	.max_level = 1,
	.put = ssd_oled_pages_put,
	.get = ssd_oled_pages_get,
	.diff = sideways_diff,
	.vote = sideways_vote,
	.take = sideways_take,
};

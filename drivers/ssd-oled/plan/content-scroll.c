// SPDX-License-Identifier: GPL-2.0-only
/* Find the rectangle of whole pages that gains most from a move by one column. */

#include "content-scroll.h"

/* How many more bytes of a column are right if each comes from @from columns to its right. */
static int scroll_gain(const struct ssd_oled_view *view, const u8 *wanted, unsigned int page,
		       unsigned int x, int from)
{
	size_t at = page * view->grid->stride + x;

	return (wanted[at] == view->shadow[at + from]) - (wanted[at] == view->shadow[at]);
}

/* The run of @gains with the largest sum replaces the columns of @run if it beats *@best. */
static bool scroll_best_run(const s8 *gains, unsigned int first, unsigned int end,
			    struct ssd_oled_window *run, int *best)
{
	unsigned int start = first, x;
	bool found = false;
	int sum = 0;

	for (x = first; x < end; x++) {
		if (sum <= 0) {
			sum = 0;
			start = x;
		}
		sum += gains[x];
		/* Columns that are right either way belong to a chart as much as the others. */
		if (sum > *best || (found && sum == *best)) {
			*best = sum;
			run->x = start;
			run->width = x + 1 - start;
			found = true;
		}
	}

	return found;
}

static void scroll_search(struct ssd_oled_drawing *drawing, const struct ssd_oled_view *view,
			  const struct ssd_oled_window *bounds, u8 *scratch, int from, int *best)
{
	unsigned int first = bounds->x + (from < 0), end = bounds->x + bounds->width - (from > 0);
	unsigned int bottom = bounds->y + bounds->height, top, page, x;
	struct ssd_oled_window *target = &drawing->target;
	s8 gains[SSD_OLED_MAX_SCROLL_COLUMNS];

	for (top = bounds->y; top < bottom; top++) {
		memset(gains, 0, sizeof(gains));
		for (page = top; page < bottom; page++) {
			for (x = first; x < end; x++)
				gains[x] += scroll_gain(view, scratch, page, x, from);
			if (!scroll_best_run(gains, first, end, target, best))
				continue;

			/* With the column that is vacated */
			target->x -= from < 0;
			target->width++;
			target->y = top;
			target->height = page + 1 - top;
			drawing->kind = from > 0 ? SSD_OLED_DRAW_LEFT : SSD_OLED_DRAW_RIGHT;
		}
	}
}

/* @bounds hold all wrong bytes. @scratch has the size of a shadow. */
bool ssd_oled_propose_content_scroll(struct ssd_oled_drawing *drawing,
				     const struct ssd_oled_view *view,
				     const struct ssd_oled_window *bounds, u8 *scratch)
{
	int best = 0;

	if (WARN_ON_ONCE(view->grid->columns > SSD_OLED_MAX_SCROLL_COLUMNS))
		return false;

	memcpy(scratch, view->shadow, ssd_oled_shadow_size(view->grid));
	view->grid->packing->take(scratch, view, bounds);
	scroll_search(drawing, view, bounds, scratch, 1, &best);
	scroll_search(drawing, view, bounds, scratch, -1, &best);

	return best;
}

/* The vacated column is undefined, whatever the shadow says. */
void ssd_oled_mark_vacated(struct ssd_oled_dirty *dirty, const struct ssd_oled_grid *grid,
			   const struct ssd_oled_drawing *drawing)
{
	const struct ssd_oled_window *target = &drawing->target;
	unsigned int x = target->x + (drawing->kind == SSD_OLED_DRAW_LEFT ? target->width - 1 : 0);
	unsigned int page;

	for (page = target->y; page < target->y + target->height; page++) {
		u64 *word = &dirty->maps[page * grid->map_words + x / 64];

		dirty->count += !(*word & BIT_ULL(x % 64));
		*word |= BIT_ULL(x % 64);
	}
}

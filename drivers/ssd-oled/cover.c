// SPDX-License-Identifier: GPL-2.0-only
/*
 * A band is some lines that are sent together. It breaks into runs wherever a
 * gap costs more to send than to skip. Dynamic programming finds the cheapest
 * way to cut the lines into bands. Then each run is cut again within its own
 * columns, and windows that the cuts parted needlessly are joined.
 */

#include <linux/limits.h>
#include <linux/minmax.h>

#include "cover.h"

/* A line joins a strip if that wastes no more bytes than this. */
#define COVER_STRIP_WASTE	2
/* Joining looks at every pair, so it is kept to short lists. */
#define COVER_JOIN_LIMIT	40

/* Find the next run from column *@x on. It bridges gaps of up to @gap columns. */
static unsigned int next_run(const unsigned long *map, unsigned int *x, unsigned int end,
			     unsigned int gap)
{
	unsigned int at, stop;

	*x = find_next_bit(map, end, *x);
	if (*x >= end)
		return 0;

	for (at = *x; ; ) {
		stop = find_next_zero_bit(map, end, at);
		if (stop >= end)
			break;
		at = find_last_bit(map, min(end, stop + gap + 1));
		if (at < stop)
			break;
	}

	return stop - *x;
}

/* Price the runs of @band, whose wrong columns are @map, and add them to @out if given. */
static u32 cover_band(const struct ssd_oled_prices *prices, const unsigned long *map,
		      struct ssd_oled_window band, struct ssd_oled_windows *out)
{
	unsigned int gap = prices->beside / (prices->byte * band.height);
	unsigned int x = band.x, end = band.x + band.width, width;
	u32 cost = 0;

	for (; (width = next_run(map, &x, end, gap)); x += width) {
		cost += (cost ? prices->beside : prices->window) +
			width * band.height * prices->byte;
		band.x = x;
		band.width = width;
		if (out)
			ssd_oled_windows_add(out, band);
	}

	return cost;
}

static struct ssd_oled_window lines_of(struct ssd_oled_window area, unsigned int y,
				       unsigned int end)
{
	area.y = y;
	area.height = end - y;

	return area;
}

void ssd_oled_cover_lines(struct ssd_oled_cover *cover, const struct ssd_oled_window *bounds,
			  struct ssd_oled_windows *out)
{
	struct ssd_oled_window area = *bounds;
	unsigned int y;

	area.addressing = SSD_OLED_BY_LINE;
	out->count = 0;
	for (y = area.y; y < area.y + area.height; y++)
		cover_band(&cover->prices, cover->dirty.map[y], lines_of(area, y, y + 1), out);
}

/* Group the wrong lines of @area, which keeps the search short on large, even changes. */
static unsigned int find_strips(struct ssd_oled_cover *cover, struct ssd_oled_window area)
{
	const struct ssd_oled_prices *prices = &cover->prices;
	struct ssd_oled_strip *strip = NULL;
	unsigned int y, count = 0;
	u32 strip_cost = 0;

	for (y = area.y; y < area.y + area.height; y++) {
		const unsigned long *line = cover->dirty.map[y];
		u32 alone = cover_band(prices, line, lines_of(area, y, y + 1), NULL);
		DECLARE_BITMAP(both, SSD_OLED_MAX_COLUMNS);

		if (!alone) {
			strip = NULL;
			continue;
		}

		if (strip) {
			u32 joined;

			bitmap_or(both, strip->map, line, SSD_OLED_MAX_COLUMNS);
			joined = cover_band(prices, both, lines_of(area, strip->y, y + 1), NULL);
			if (joined + prices->window <=
			    strip_cost + alone + COVER_STRIP_WASTE * prices->byte) {
				bitmap_copy(strip->map, both, SSD_OLED_MAX_COLUMNS);
				strip->height++;
				strip_cost = joined;
				continue;
			}
		}

		strip = &cover->strips[count++];
		bitmap_copy(strip->map, line, SSD_OLED_MAX_COLUMNS);
		strip->y = y;
		strip->height = 1;
		strip_cost = alone;
	}

	return count;
}

/* Try each band that ends with strip @last. */
static void find_best_band(struct ssd_oled_cover *cover, struct ssd_oled_window area, int last)
{
	struct ssd_oled_strip *strips = cover->strips, *strip = &strips[last];
	unsigned int end = strip->y + strip->height;
	DECLARE_BITMAP(map, SSD_OLED_MAX_COLUMNS) = {};
	int first;

	strip->best = U32_MAX;
	for (first = last; first >= 0; first--) {
		u32 cost = first ? strips[first - 1].best : 0;

		bitmap_or(map, map, strips[first].map, SSD_OLED_MAX_COLUMNS);
		cost += cover_band(&cover->prices, map, lines_of(area, strips[first].y, end), NULL);
		if (cost < strip->best) {
			strip->best = cost;
			strip->band = first;
		} else if (cost - strip->best > 4 * cover->prices.window) {
			/* A taller band could win back little more than its own addressing. */
			break;
		}
	}
}

/* Returns the least cost of @area. The strips then hold the way to it, up to *@count. */
static u32 search_bands(struct ssd_oled_cover *cover, struct ssd_oled_window area,
			unsigned int *count)
{
	unsigned int i;

	*count = find_strips(cover, area);
	for (i = 0; i < *count; i++)
		find_best_band(cover, area, i);

	return cover->strips[*count - 1].best;
}

static void emit_bands(struct ssd_oled_cover *cover, struct ssd_oled_window area,
		       unsigned int count, struct ssd_oled_windows *out)
{
	const struct ssd_oled_strip *strips = cover->strips;

	while (count) {
		const struct ssd_oled_strip *last = &strips[count - 1];
		DECLARE_BITMAP(map, SSD_OLED_MAX_COLUMNS) = {};

		while (count > last->band)
			bitmap_or(map, map, strips[--count].map, SSD_OLED_MAX_COLUMNS);
		cover_band(&cover->prices, map,
			   lines_of(area, strips[count].y, last->y + last->height), out);
	}
}

/* A run that shared its band with others may do better with cuts of its own. */
static void refine(struct ssd_oled_cover *cover, struct ssd_oled_windows *out)
{
	const struct ssd_oled_windows *rough = &cover->rough;
	unsigned int i, count;

	for (i = 0; i < rough->count; i++) {
		struct ssd_oled_window run = rough->list[i];
		u32 cost = cover->prices.beside + ssd_oled_window_size(&run) * cover->prices.byte;
		bool shared = (i && rough->list[i - 1].y == run.y) ||
			      (i + 1 < rough->count && rough->list[i + 1].y == run.y);

		if (shared && run.height > 1 && search_bands(cover, run, &count) < cost)
			emit_bands(cover, run, count, out);
		else
			ssd_oled_windows_add(out, run);
	}
}

static bool try_join(const struct ssd_oled_prices *prices, struct ssd_oled_window *a,
		     const struct ssd_oled_window *b)
{
	unsigned int apart = ssd_oled_window_size(a) + ssd_oled_window_size(b);
	bool beside = a->y == b->y && a->height == b->height;
	struct ssd_oled_window both = *a;

	both.x = min(a->x, b->x);
	both.y = min(a->y, b->y);
	both.width = max(a->x + a->width, b->x + b->width) - both.x;
	both.height = max(a->y + a->height, b->y + b->height) - both.y;
	if (ssd_oled_window_size(&both) * prices->byte >=
	    apart * prices->byte + (beside ? prices->beside : prices->window))
		return false;

	*a = both;

	return true;
}

static void join(const struct ssd_oled_prices *prices, struct ssd_oled_windows *windows)
{
	struct ssd_oled_window *list = windows->list;
	unsigned int i, j;

	for (i = 0; i < windows->count; i++) {
		for (j = i + 1; j < windows->count; j++) {
			if (!try_join(prices, &list[i], &list[j]))
				continue;

			windows->count--;
			memmove(&list[j], &list[j + 1], (windows->count - j) * sizeof(*list));
			j = i;
		}
	}
}

void ssd_oled_cover_boxes(struct ssd_oled_cover *cover, const struct ssd_oled_window *bounds,
			  struct ssd_oled_windows *out)
{
	struct ssd_oled_window area = *bounds;
	unsigned int count;

	area.addressing = SSD_OLED_BY_BOX;
	cover->rough.count = 0;
	search_bands(cover, area, &count);
	emit_bands(cover, area, count, &cover->rough);
	if (cover->rough.count > SSD_OLED_MAX_WINDOWS) {
		out->count = cover->rough.count;
		return;
	}

	out->count = 0;
	refine(cover, out);
	if (out->count <= COVER_JOIN_LIMIT)
		join(&cover->prices, out);
}

/* The smallest window around all wrong bytes. Returns false if there are none. */
bool ssd_oled_dirty_bounds(const struct ssd_oled_dirty *dirty, struct ssd_oled_window *bounds)
{
	DECLARE_BITMAP(columns, SSD_OLED_MAX_COLUMNS) = {};
	unsigned int y, i;

	*bounds = (struct ssd_oled_window){};
	if (!dirty->count)
		return false;

	for (y = 0; y < SSD_OLED_MAX_LINES; y++) {
		unsigned long any = 0;

		for (i = 0; i < ARRAY_SIZE(columns); i++) {
			columns[i] |= dirty->map[y][i];
			any |= dirty->map[y][i];
		}
		if (!any)
			continue;
		if (!bounds->height)
			bounds->y = y;
		bounds->height = y + 1 - bounds->y;
	}

	bounds->x = find_first_bit(columns, SSD_OLED_MAX_COLUMNS);
	bounds->width = find_last_bit(columns, SSD_OLED_MAX_COLUMNS) + 1 - bounds->x;

	return true;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * A band is some lines that are sent together. It breaks into runs wherever a
 * gap costs more to send than to skip. Dynamic programming finds the cheapest
 * way to cut the lines into bands. Then each run is cut again within its own
 * columns, and windows that the cuts parted needlessly are joined.
 */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "windows.h"

/* A line joins a strip if that wastes no more bytes than this. */
#define COVER_STRIP_WASTE	2
/* Joining looks at every pair, so it is kept to short lists. */
#define COVER_JOIN_LIMIT	40

/* Set the @gap bits above each bit too, so that what a run bridges becomes one piece. */
static inline u64 smear(u64 bits, unsigned int gap)
{
	unsigned int reach;

	if (gap >= 63)
		return bits | -bits;

	for (reach = 1; 2 * reach <= gap; reach *= 2)
		bits |= bits << reach;

	return bits | bits << (gap + 1 - reach);
}

/* Price the runs of some lines, whose wrong columns are @map, and add them to @out if given. */
static __always_inline u32 walk_runs(const struct ssd_oled_cover *cover, const u64 *map,
				     unsigned int words, unsigned int y, unsigned int height,
				     struct ssd_oled_windows *out)
{
	const struct ssd_oled_prices *prices = &cover->prices;
	unsigned int gap = prices->beside / (prices->byte * height);
	unsigned int runs = 0, width = 0, end = 0, base;

	for (base = 0; base < 64 * words; base += 64) {
		u64 bits = *map++, pieces = bits ? smear(bits, gap) : 0;

		while (pieces) {
			u64 later = pieces & (pieces + (pieces & -pieces));
			unsigned int x = base + __ffs64(pieces);

			/* A run can go on from the word before. */
			if (!runs || x - end > gap) {
				if (out)
					ssd_oled_windows_add(out, (struct ssd_oled_window){
						x, y, 0, height, SSD_OLED_BY_BOX });
				runs++;
				end = x;
			}
			x = base + fls64(bits & pieces & ~later);
			if (out && out->count <= SSD_OLED_MAX_WINDOWS)
				out->list[out->count - 1].width += x - end;
			width += x - end;
			end = x;
			pieces = later;
		}
	}

	return runs ? prices->window + (runs - 1) * prices->beside +
		      width * height * prices->byte : 0;
}

static __always_inline u32 band_cost(const struct ssd_oled_cover *cover, const u64 *map,
				     unsigned int words, unsigned int y, unsigned int end)
{
	return walk_runs(cover, map, words, y, end - y, NULL);
}

static void add_band(const struct ssd_oled_cover *cover, const u64 *map, unsigned int y,
		     unsigned int end, struct ssd_oled_windows *out)
{
	walk_runs(cover, map, cover->grid->map_words, y, end - y, out);
}

/* Maps are a word or two long, so the bitmap helpers' calls would cost more than their work. */
static __always_inline void map_or(u64 *map, const u64 *a, const u64 *b, unsigned int words)
{
	while (words--)
		map[words] = a[words] | b[words];
}

static __always_inline bool map_and(u64 *map, const u64 *a, const u64 *b, unsigned int words)
{
	u64 any = 0;

	while (words--) {
		map[words] = a[words] & b[words];
		any |= map[words];
	}

	return any;
}

static const u64 *line_map(const struct ssd_oled_cover *cover, unsigned int y)
{
	return cover->dirty->maps + y * cover->grid->map_words;
}

/* Line @first needs no address, so the lines go round from there. */
void ssd_oled_cover_lines(struct ssd_oled_cover *cover, const struct ssd_oled_window *bounds,
			  unsigned int first, struct ssd_oled_windows *out)
{
	unsigned int end = bounds->y + bounds->height, i;
	unsigned int y = first >= bounds->y && first < end ? first : bounds->y;

	out->count = 0;
	for (i = 0; i < bounds->height; i++, y = y + 1 < end ? y + 1 : bounds->y)
		add_band(cover, line_map(cover, y), y, y + 1, out);
	for (i = 0; i < out->count && i < SSD_OLED_MAX_WINDOWS; i++)
		out->list[i].addressing = SSD_OLED_BY_LINE;
}

static u64 bits_below(int count)
{
	return count <= 0 ? 0 : GENMASK_ULL(min(count, 64) - 1, 0);
}

/* Group the wrong lines of @area, which keeps the search short on large, even changes. */
static __always_inline unsigned int find_strips(struct ssd_oled_cover *cover,
						struct ssd_oled_window area, unsigned int words)
{
	const struct ssd_oled_prices *prices = &cover->prices;
	const u64 *wrong = line_map(cover, area.y);
	u64 *line = cover->strip_maps, *both = cover->band_map;
	struct ssd_oled_strip *strip = NULL;
	unsigned int y, count = 0;
	int i;

	for (i = 0; i < words; i++)
		cover->columns[i] = bits_below(area.x + area.width - 64 * i) &
				    ~bits_below(area.x - 64 * i);

	for (y = area.y; y < area.y + area.height; y++, wrong += words) {
		u32 alone, joined;

		if (!map_and(line, wrong, cover->columns, words)) {
			strip = NULL;
			continue;
		}

		alone = band_cost(cover, line, words, y, y + 1);
		if (strip) {
			map_or(both, line - words, line, words);
			joined = band_cost(cover, both, words, strip->y, y + 1);
			if (joined + prices->window <=
			    strip->best + alone + COVER_STRIP_WASTE * prices->byte) {
				map_or(line - words, both, both, words);
				strip->height++;
				strip->best = joined;
				continue;
			}
		}

		strip = &cover->strips[count];
		*strip = (struct ssd_oled_strip){ alone, y, 1, count++ };
		line += words;
	}

	return count;
}

/* Try each band that ends with strip @last, which so far holds its own cost. */
static __always_inline void find_best_band(struct ssd_oled_cover *cover, int last,
					   unsigned int words)
{
	struct ssd_oled_strip *strips = cover->strips, *strip = &strips[last];
	const u64 *maps = cover->strip_maps, *below = maps + last * words;
	u32 best = strip->best + (last ? strips[last - 1].best : 0);
	unsigned int end = strip->y + strip->height;
	u64 *map = cover->band_map;
	int first;

	for (first = last - 1; first >= 0; first--, below = map) {
		u32 cost = first ? strips[first - 1].best : 0;

		map_or(map, below, maps + first * words, words);
		cost += band_cost(cover, map, words, strips[first].y, end);
		if (cost < best) {
			best = cost;
			strip->band = first;
		} else if (cost - best > 4 * cover->prices.window) {
			/* A taller band could win back little more than its own addressing. */
			break;
		}
	}
	strip->best = best;
}

static __always_inline unsigned int search_strips(struct ssd_oled_cover *cover,
						  struct ssd_oled_window area, unsigned int words)
{
	unsigned int count = find_strips(cover, area, words), i;

	for (i = 0; i < count; i++)
		find_best_band(cover, i, words);

	return count;
}

/* Returns the least cost of @area. The strips then hold the way to it, up to *@count. */
static u32 search_bands(struct ssd_oled_cover *cover, struct ssd_oled_window area,
			unsigned int *count)
{
	/* Chips with many lines have maps of one word, and a constant lets the loops go. */
	if (cover->grid->map_words == 1)
		*count = search_strips(cover, area, 1);
	else
		*count = search_strips(cover, area, cover->grid->map_words);

	return cover->strips[*count - 1].best;
}

static void add_bands(struct ssd_oled_cover *cover, unsigned int count,
		      struct ssd_oled_windows *out)
{
	const struct ssd_oled_strip *strips = cover->strips;
	unsigned int words = cover->grid->map_words;

	while (count) {
		const struct ssd_oled_strip *last = &strips[--count];
		u64 *map = cover->strip_maps + count * words;

		while (count > last->band)
			map_or(map, map, cover->strip_maps + --count * words, words);
		add_band(cover, map, strips[count].y, last->y + last->height, out);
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
			add_bands(cover, count, out);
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
	int waste = prices->window / prices->byte;
	unsigned int i, j;

	for (i = 0; i < windows->count; i++) {
		for (j = i + 1; j < windows->count; j++) {
			/* Later windows mostly lie above, and the lines between often tell. */
			if ((list[i].y - list[j].y - list[j].height) * list[i].width > waste ||
			    !try_join(prices, &list[i], &list[j]))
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
	unsigned int count;

	cover->rough.count = 0;
	search_bands(cover, *bounds, &count);
	add_bands(cover, count, &cover->rough);
	if (cover->rough.count > SSD_OLED_MAX_WINDOWS) {
		out->count = cover->rough.count;
		return;
	}

	out->count = 0;
	refine(cover, out);
	if (out->count <= COVER_JOIN_LIMIT)
		join(&cover->prices, out);
}

/* The smallest window around the wrong bytes. There is one at least. */
struct ssd_oled_window ssd_oled_cover_bounds(struct ssd_oled_cover *cover)
{
	unsigned int words = cover->grid->map_words, first = 0, end = cover->grid->lines * words;
	const u64 *maps = cover->dirty->maps;
	struct ssd_oled_window bounds = {};
	u64 *columns = cover->columns;
	unsigned int y;

	while (!maps[first])
		first++;
	while (!maps[end - 1])
		end--;
	bounds.y = first / words;
	bounds.height = DIV_ROUND_UP(end, words) - bounds.y;

	memset(columns, 0, words * sizeof(*columns));
	for (y = bounds.y; y < bounds.y + bounds.height; y++)
		map_or(columns, columns, maps + y * words, words);

	for (first = 0; !columns[first]; first++)
		;
	for (end = words; !columns[end - 1]; end--)
		;
	bounds.x = 64 * first + __ffs64(columns[first]);
	bounds.width = 64 * (end - 1) + fls64(columns[end - 1]) - bounds.x;

	return bounds;
}

void ssd_oled_cover_init(struct ssd_oled_cover *cover, const struct ssd_oled_grid *grid,
			 struct ssd_oled_pool *pool)
{
	size_t map_size = grid->map_words * sizeof(u64);

	cover->grid = grid;
	cover->strips = ssd_oled_pool_take(pool, grid->lines * sizeof(*cover->strips));
	cover->strip_maps = ssd_oled_pool_take(pool, grid->lines * map_size);
	cover->band_map = ssd_oled_pool_take(pool, map_size);
	cover->columns = ssd_oled_pool_take(pool, map_size);
	ssd_oled_windows_init(&cover->rough, pool);
}

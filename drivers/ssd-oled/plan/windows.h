/* SPDX-License-Identifier: GPL-2.0-only */
/* Cover the wrong bytes of RAM with windows that are cheap to send. */
#ifndef SSD_OLED_WINDOWS_H
#define SSD_OLED_WINDOWS_H

#include "../raster/pool.h"
#include "../raster/ram.h"

#define SSD_OLED_MAX_WINDOWS	384

/* If @count is above SSD_OLED_MAX_WINDOWS, the list overflowed and is of no use. */
struct ssd_oled_windows {
	unsigned int count;
	struct ssd_oled_window *list;
};

static inline void ssd_oled_windows_init(struct ssd_oled_windows *windows,
					 struct ssd_oled_pool *pool)
{
	windows->list = ssd_oled_pool_take(pool, SSD_OLED_MAX_WINDOWS * sizeof(*windows->list));
}

/**
 * struct ssd_oled_prices - estimates that steer the search
 * @byte: of a data byte
 * @window: of addressing a window
 * @beside: of addressing a window on the same lines as the last
 */
struct ssd_oled_prices {
	u32 byte;
	u32 window;
	u32 beside;
};

/* Lines that are so alike that no window would end between them. */
struct ssd_oled_strip {
	u32 best;	/* the least cost of all strips up to this one */
	u16 y, height;
	u16 band;	/* the strip at which the last band of that cover starts */
};

/* @dirty and @prices are the inputs of a search, and what follows them is working memory. */
struct ssd_oled_cover {
	const struct ssd_oled_grid *grid;
	const struct ssd_oled_dirty *dirty;
	struct ssd_oled_prices prices;

	struct ssd_oled_strip *strips;
	u64 *strip_maps, *band_map, *columns;
	struct ssd_oled_windows rough;	/* free for other uses between calls */
};

static inline void ssd_oled_windows_add(struct ssd_oled_windows *windows,
					struct ssd_oled_window window)
{
	if (windows->count < SSD_OLED_MAX_WINDOWS)
		windows->list[windows->count] = window;
	windows->count++;
}

void ssd_oled_cover_init(struct ssd_oled_cover *cover, const struct ssd_oled_grid *grid,
			 struct ssd_oled_pool *pool);
struct ssd_oled_window ssd_oled_cover_bounds(struct ssd_oled_cover *cover);
void ssd_oled_cover_lines(struct ssd_oled_cover *cover, const struct ssd_oled_window *bounds,
			  unsigned int first, struct ssd_oled_windows *out);
void ssd_oled_cover_boxes(struct ssd_oled_cover *cover, const struct ssd_oled_window *bounds,
			  struct ssd_oled_windows *out);

#endif

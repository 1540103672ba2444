/* SPDX-License-Identifier: GPL-2.0-only */
/* Cover the wrong bytes of RAM with windows that are cheap to send. */
#ifndef SSD_OLED_COVER_H
#define SSD_OLED_COVER_H

#include "ram.h"

#define SSD_OLED_MAX_WINDOWS	384

/* If @count is above SSD_OLED_MAX_WINDOWS, the list overflowed and is of no use. */
struct ssd_oled_windows {
	unsigned int count;
	struct ssd_oled_window list[SSD_OLED_MAX_WINDOWS];
};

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
	DECLARE_BITMAP(map, SSD_OLED_MAX_COLUMNS);
	u32 best;	/* the least cost of all strips up to this one */
	u8 y, height;
	u8 band;	/* the strip at which the last band of that cover starts */
};

/* Working memory, too large for the stack. */
struct ssd_oled_cover {
	struct ssd_oled_dirty dirty;
	struct ssd_oled_prices prices;
	struct ssd_oled_strip strips[SSD_OLED_MAX_LINES];
	struct ssd_oled_windows rough;
};

static inline void ssd_oled_windows_add(struct ssd_oled_windows *windows,
					struct ssd_oled_window window)
{
	if (windows->count < SSD_OLED_MAX_WINDOWS)
		windows->list[windows->count] = window;
	windows->count++;
}

bool ssd_oled_dirty_bounds(const struct ssd_oled_dirty *dirty, struct ssd_oled_window *bounds);
void ssd_oled_cover_lines(struct ssd_oled_cover *cover, const struct ssd_oled_window *bounds,
			  struct ssd_oled_windows *out);
void ssd_oled_cover_boxes(struct ssd_oled_cover *cover, const struct ssd_oled_window *bounds,
			  struct ssd_oled_windows *out);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* From a client's pixels to the wanted frame. */
#ifndef SSD_OLED_CONVERT_H
#define SSD_OLED_CONVERT_H

#include <linux/iosys-map.h>

#include "config.h"
#include "ram.h"

struct drm_rect;

enum ssd_oled_dither {
	SSD_OLED_DITHER_NONE,
	SSD_OLED_DITHER_ORDERED,
};

/* A client's picture. Its top left pixel lies @offset bytes into @map. */
struct ssd_oled_source {
	const struct iosys_map *map;
	size_t offset;
	size_t pitch;
	u32 format;
};

/**
 * struct ssd_oled_canvas - the picture, as drawn and as wanted in RAM
 * @config: the panel's
 * @width: of the picture, which is the glass's height if it is sideways
 * @height: of the picture
 * @dither: of &enum ssd_oled_dither
 * @threshold: the least luma that lights a 1-bit pixel without dithering
 * @shift_x: how far the picture is moved right
 * @shift_y: how far the picture is moved down
 * @changed: where @frame may have changed since the last flush
 * @frame: @luma, after all of the above and the rotation
 * @luma: kept so that a new rendering needs no client, and so that unchanged
 *	rows cost one comparison
 */
struct ssd_oled_canvas {
	const struct ssd_oled_config *config;
	int width, height;
	u32 dither;
	u32 threshold;
	int shift_x, shift_y;
	struct ssd_oled_area changed;
	union ssd_oled_ram frame;
	u8 luma[SSD_OLED_MAX_WIDTH * SSD_OLED_MAX_HEIGHT];
};

void ssd_oled_canvas_init(struct ssd_oled_canvas *canvas, const struct ssd_oled_config *config);
bool ssd_oled_convert(struct ssd_oled_canvas *canvas, const struct ssd_oled_source *source,
		      const struct drm_rect *damage);
void ssd_oled_render(struct ssd_oled_canvas *canvas);

#endif

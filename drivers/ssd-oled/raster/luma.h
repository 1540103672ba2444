/* SPDX-License-Identifier: GPL-2.0-only */
/* From a client's pixels to luma, a byte each. */
#ifndef SSD_OLED_LUMA_H
#define SSD_OLED_LUMA_H

#include <linux/iosys-map.h>

/* A client's picture. Its top left pixel lies @offset bytes into @map. */
struct ssd_oled_source {
	const struct iosys_map *map;
	size_t offset;
	size_t pitch;
	u32 format;
};

/* The room that ssd_oled_read_luma() works in. */
static inline size_t ssd_oled_luma_room(size_t count)
{
	return sizeof(u32) * round_up(count, 8);
}

u8 ssd_oled_pixel_luma(u32 pixel, u32 format);
void ssd_oled_read_luma(u8 *luma, const struct ssd_oled_source *source, size_t x, size_t y,
			size_t count);

#endif

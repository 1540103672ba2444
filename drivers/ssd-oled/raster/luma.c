// SPDX-License-Identifier: GPL-2.0-only
/* Luma is BT.601's: (77 R + 150 G + 29 B) / 256. */

#include <drm/drm_fourcc.h>

#include "luma.h"
#include "words.h"

#define GREEN_WEIGHT	(150 << 8)

/* Each of two XRGB pixels gets its luma in its top byte. One product weighs red and blue. */
static inline u64 weigh_pair(u64 pair, u64 green_weight)
{
	return ((pair & 0x00ff00ff00ff00ffULL) * (29 << 16 | 77) +
		(pair & 0x0000ff000000ff00ULL) * green_weight) & 0xff000000ff000000ULL;
}

static inline void put_four(u8 *luma, u64 first_pair, u64 second_pair, u64 green_weight)
{
	u64 lumas = weigh_pair(first_pair, green_weight) >> 24 |
		    weigh_pair(second_pair, green_weight) >> 8;

	put_unaligned_le32(lumas | lumas >> 24, luma);
}

/* The top bits repeat below, so that white stays white. */
static inline u64 widen_rgb565_pair(const u8 *pixels)
{
	u64 pair = get_unaligned_le16(pixels) | (u64)get_unaligned_le16(pixels + 2) << 32;
	u64 red_blue = (pair & 0x0000f8000000f800ULL) << 8 | (pair & 0x0000001f0000001fULL) << 3;
	u64 green = (pair & 0x000007e0000007e0ULL) << 5;

	return red_blue | (red_blue >> 5 & 0x0007000700070007ULL) |
	       green | (green >> 6 & 0x0000030000000300ULL);
}

/* @format is XRGB8888 or RGB565. */
u8 ssd_oled_pixel_luma(u32 pixel, u32 format)
{
	__le32 pair = cpu_to_le32(pixel);

	return weigh_pair(format == DRM_FORMAT_RGB565 ? widen_rgb565_pair((u8 *)&pair) : pixel,
			  GREEN_WEIGHT) >> 24;
}

/*
 * Give @count pixels from (@x, @y) on. They are copied first, since the source may be uncached
 * or I/O memory, and then converted where they lie.
 */
void ssd_oled_read_luma(u8 *luma, const struct ssd_oled_source *source, size_t x, size_t y,
			size_t count)
{
	size_t offset = source->offset + y * source->pitch;
	const u8 *end = luma + count, *pixels = luma;
	u64 green = GREEN_WEIGHT;

	/* As a constant, it would become three shifts and sums. */
	OPTIMIZER_HIDE_VAR(green);

	switch (source->format) {
	case DRM_FORMAT_R8:
		iosys_map_memcpy_from(luma, source->map, offset + x, count);
		break;
	case DRM_FORMAT_RGB565:
		iosys_map_memcpy_from(luma, source->map, offset + 2 * x, 2 * count);
		for (; luma < end; luma += 4, pixels += 8)
			put_four(luma, widen_rgb565_pair(pixels), widen_rgb565_pair(pixels + 4),
				 green);
		break;
	default:
		/* Alpha is premultiplied and the glass is black, so ARGB is XRGB. */
		iosys_map_memcpy_from(luma, source->map, offset + 4 * x, 4 * count);
		for (; luma < end; luma += 8, pixels += 32) {
			put_four(luma, get_unaligned_le64(pixels), get_unaligned_le64(pixels + 8),
				 green);
			put_four(luma + 4, get_unaligned_le64(pixels + 16),
				 get_unaligned_le64(pixels + 24), green);
		}
	}
}

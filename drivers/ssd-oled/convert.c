// SPDX-License-Identifier: GPL-2.0-only
/* A row goes from the client's format to luma, to the chip's levels, to its place on the glass. */

#include <linux/minmax.h>
#include <linux/string.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_rect.h>

#include "chip.h"
#include "convert.h"

#define DITHER_SIZE	8

/* BT.601: (77 R + 150 G + 29 B) / 256, red and blue in one multiplication. */
static u8 luma_of(u32 xrgb)
{
	return ((xrgb & 0xff00ff) * (29 << 16 | 77) + (xrgb & 0xff00) * (150 << 8)) >> 24;
}

/* The top bits repeat below, so that white stays white. */
static u32 widen_rgb565(u32 pixel)
{
	u32 red_blue = (pixel & 0xf800) << 8 | (pixel & 0x001f) << 3;
	u32 green = (pixel & 0x07e0) << 5;

	return red_blue | (red_blue >> 5 & 0x070007) | green | (green >> 6 & 0x0300);
}

/* Rows are copied first: the source may be unaligned, uncached or I/O memory. */
static void read_luma(u8 *luma, const struct ssd_oled_source *source, size_t x, size_t y,
		      size_t count)
{
	size_t offset = source->offset + y * source->pitch, i;
	union {
		__le32 xrgb[SSD_OLED_MAX_WIDTH];
		__le16 rgb565[SSD_OLED_MAX_WIDTH];
	} row;

	switch (source->format) {
	case DRM_FORMAT_R8:
		iosys_map_memcpy_from(luma, source->map, offset + x, count);
		break;
	case DRM_FORMAT_RGB565:
		iosys_map_memcpy_from(row.rgb565, source->map, offset + 2 * x, 2 * count);
		for (i = 0; i < count; i++)
			luma[i] = luma_of(widen_rgb565(le16_to_cpu(row.rgb565[i])));
		break;
	default:
		/* Alpha is premultiplied and the glass is black, so ARGB is XRGB. */
		iosys_map_memcpy_from(row.xrgb, source->map, offset + 4 * x, 4 * count);
		for (i = 0; i < count; i++)
			luma[i] = luma_of(le32_to_cpu(row.xrgb[i]));
	}
}

/* The 8x8 Bayer matrix, 0 to 63: the bits of x ^ y and y, interleaved and reversed. */
static unsigned int bayer(unsigned int x, unsigned int y)
{
	unsigned int rank = 0, bit;

	for (bit = 0; bit < 3; bit++)
		rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);

	return rank;
}

static void quantize(u8 *levels, const struct ssd_oled_canvas *canvas, int x, int y, size_t count)
{
	unsigned int max_level = canvas->config->chip->layout->max_level;
	const u8 *luma = &canvas->luma[y * canvas->width + x];
	u32 threshold = canvas->threshold, bias[DITHER_SIZE];
	size_t i;

	if (canvas->dither == SSD_OLED_DITHER_ORDERED) {
		/* In 16.16 fixed point. A luma that is exactly a level stays flat. */
		for (i = 0; i < DITHER_SIZE; i++)
			bias[i] = 1024 * bayer(x + i, y) + 512;
		for (i = 0; i < count; i++)
			levels[i] = (luma[i] * 257 * max_level + bias[i % DITHER_SIZE]) >> 16;
	} else if (max_level == 1) {
		for (i = 0; i < count; i++)
			levels[i] = luma[i] >= threshold;
	} else {
		for (i = 0; i < count; i++)
			levels[i] = luma[i] >> 4;
	}
}

/* Where a piece of a picture's row lands in the frame. Rotation is counter-clockwise. */
static struct ssd_oled_stroke place(const struct ssd_oled_config *config, int x, int y, int length)
{
	int left = config->col_offset, right = left + config->width - 1;
	int bottom = config->height - 1;

	switch (config->rotation) {
	case 90:
		return (struct ssd_oled_stroke){ left + y, bottom - x, 0, -1, length };
	case 180:
		return (struct ssd_oled_stroke){ right - x, bottom - y, -1, 0, length };
	case 270:
		return (struct ssd_oled_stroke){ right - y, x, 0, 1, length };
	default:
		return (struct ssd_oled_stroke){ left + x, y, 1, 0, length };
	}
}

static void include_pixel(struct ssd_oled_area *area, int x, int y)
{
	if (!area->x2)
		*area = (struct ssd_oled_area){ x, y, x, y };

	area->x1 = min_t(int, area->x1, x);
	area->y1 = min_t(int, area->y1, y);
	area->x2 = max_t(int, area->x2, x + 1);
	area->y2 = max_t(int, area->y2, y + 1);
}

static void render_row(struct ssd_oled_canvas *canvas, int y, int x1, int x2)
{
	u8 levels[SSD_OLED_MAX_WIDTH];
	struct ssd_oled_stroke stroke;
	int last;

	x1 = max(x1, -canvas->shift_x);
	x2 = min(x2, canvas->width - canvas->shift_x);
	if (x1 >= x2 || y + canvas->shift_y < 0 || y + canvas->shift_y >= canvas->height)
		return;

	stroke = place(canvas->config, x1 + canvas->shift_x, y + canvas->shift_y, x2 - x1);
	quantize(levels, canvas, x1, y, stroke.length);
	canvas->config->chip->layout->put(&canvas->frame, &stroke, levels);

	last = stroke.length - 1;
	include_pixel(&canvas->changed, stroke.x, stroke.y);
	include_pixel(&canvas->changed, stroke.x + last * stroke.dx, stroke.y + last * stroke.dy);
}

static bool convert_row(struct ssd_oled_canvas *canvas, const struct ssd_oled_source *source,
			int y, int x, int count)
{
	u8 *held = &canvas->luma[y * canvas->width + x];
	u8 luma[SSD_OLED_MAX_WIDTH];
	int first = 0;

	read_luma(luma, source, x, y, count);
	if (!memcmp(luma, held, count))
		return false;

	while (luma[first] == held[first])
		first++;
	while (luma[count - 1] == held[count - 1])
		count--;

	memcpy(held, luma, count);
	render_row(canvas, y, x + first, x + count);

	return true;
}

/**
 * ssd_oled_convert - take in a damaged rectangle
 * @canvas: the canvas
 * @source: the client's picture
 * @damage: in the picture's pixels; what lies outside it is ignored
 *
 * Return: whether the picture changed.
 */
bool ssd_oled_convert(struct ssd_oled_canvas *canvas, const struct ssd_oled_source *source,
		      const struct drm_rect *damage)
{
	struct drm_rect rect = DRM_RECT_INIT(0, 0, canvas->width, canvas->height);
	bool changed = false;
	int y;

	if (!drm_rect_intersect(&rect, damage))
		return false;

	for (y = rect.y1; y < rect.y2; y++)
		changed |= convert_row(canvas, source, y, rect.x1, drm_rect_width(&rect));

	return changed;
}

/* Make the whole frame anew, after a change of dithering, threshold or shift. */
void ssd_oled_render(struct ssd_oled_canvas *canvas)
{
	const struct ssd_oled_config *config = canvas->config;
	int y;

	memset(&canvas->frame, 0, sizeof(canvas->frame));
	for (y = 0; y < canvas->height; y++)
		render_row(canvas, y, 0, canvas->width);

	include_pixel(&canvas->changed, config->col_offset, 0);
	include_pixel(&canvas->changed, config->col_offset + config->width - 1, config->height - 1);
}

/* @canvas starts zeroed, which is a black picture. */
void ssd_oled_canvas_init(struct ssd_oled_canvas *canvas, const struct ssd_oled_config *config)
{
	bool sideways = ssd_oled_is_sideways(config);

	canvas->config = config;
	canvas->width = sideways ? config->height : config->width;
	canvas->height = sideways ? config->width : config->height;
	canvas->threshold = 128;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The console's drawing. With a font that is taller than the glass it draws beyond the edges,
 * and the kernel's helpers do not clip.
 */

#include "fbdev.h"

/* Cut a rectangle to the usual size. Returns whether any of it is to be drawn. */
static bool clip(struct fb_info *info, u32 x, u32 y, u32 *width, u32 *height)
{
	u32 rows = to_ssd_oled_fbdev(info->par)->usual_rows;

	if (x >= info->var.xres_virtual || y >= rows || ssd_oled_fbdev_ignores_console(info))
		return false;

	*width = min(*width, info->var.xres_virtual - x);
	*height = min(*height, rows - y);

	return *width && *height;
}

static inline void put_pixel(u8 *line, u32 x, u32 bits, u32 pixel)
{
	if (bits == 1)
		line[x / 8] = (line[x / 8] & ~BIT(x % 8)) | pixel << x % 8;
	else if (bits == 16)
		((u16 *)line)[x] = pixel;
	else
		((u32 *)line)[x] = pixel;
}

void ssd_oled_fbdev_fill(struct fb_info *info, const struct fb_fillrect *rect)
{
	u32 bits = info->var.bits_per_pixel, pixel = ssd_oled_fbdev_paper(info, rect->color);
	u32 width = rect->width, height = rect->height, x, y;

	if (!clip(info, rect->dx, rect->dy, &width, &height))
		return;

	for (y = rect->dy; y < rect->dy + height; y++) {
		u8 *line = ssd_oled_fbdev_line(info, y);

		for (x = rect->dx; x < rect->dx + width; x++)
			put_pixel(line, x, bits, rect->rop == ROP_XOR ?
				  pixel ^ ssd_oled_fbdev_pixel(line, x, bits) : pixel);
	}
	ssd_oled_fbdev_damage(info, rect->dx, rect->dy, width, height);
}

/* Each axis is walked away from the source, so that no pixel is overwritten before it is read. */
void ssd_oled_fbdev_copy(struct fb_info *info, const struct fb_copyarea *area)
{
	u32 bits = info->var.bits_per_pixel, width = area->width, height = area->height, i, j;

	if (!clip(info, area->sx, area->sy, &width, &height) ||
	    !clip(info, area->dx, area->dy, &width, &height))
		return;

	for (j = 0; j < height; j++) {
		u32 y = area->dy > area->sy ? height - 1 - j : j;
		const u8 *source = ssd_oled_fbdev_line(info, area->sy + y);
		u8 *target = ssd_oled_fbdev_line(info, area->dy + y);

		for (i = 0; i < width; i++) {
			u32 x = area->dx > area->sx ? width - 1 - i : i;

			put_pixel(target, area->dx + x, bits,
				  ssd_oled_fbdev_pixel(source, area->sx + x, bits));
		}
	}
	ssd_oled_fbdev_damage(info, area->dx, area->dy, width, height);
}

static void blit_glyphs(struct fb_info *info, const struct fb_image *image, u32 width, u32 height)
{
	struct ssd_oled_pen pen = ssd_oled_fbdev_pen(info, image->fg_color, image->bg_color);
	u32 bits = info->var.bits_per_pixel, left = image->dx, x, y;

	for (y = 0; y < height; y++) {
		const u8 *source = image->data + y * DIV_ROUND_UP(image->width, 8);
		u8 *line = ssd_oled_fbdev_line(info, image->dy + y);

		for (x = 0; x < width; x++)
			put_pixel(line, left + x, bits,
				  source[x / 8] & 0x80 >> x % 8 ? pen.ink : pen.paper);
	}
}

/* The boot logo has a byte a pixel, and brings a palette of its own. */
static void blit_logo(struct fb_info *info, const struct fb_image *image, u32 width, u32 height)
{
	const u8 *colours = image->data;
	u32 x, y;

	for (y = 0; y < height; y++)
		for (x = 0; x < width; x++)
			put_pixel(ssd_oled_fbdev_line(info, image->dy + y), image->dx + x,
				  info->var.bits_per_pixel,
				  ssd_oled_fbdev_colour(info, colours[y * image->width + x]));
}

void ssd_oled_fbdev_blit(struct fb_info *info, const struct fb_image *image)
{
	u32 width = image->width, height = image->height;

	if (!clip(info, image->dx, image->dy, &width, &height))
		return;

	if (image->depth == 1)
		blit_glyphs(info, image, width, height);
	else
		blit_logo(info, image, width, height);
	ssd_oled_fbdev_damage(info, image->dx, image->dy, width, height);
}

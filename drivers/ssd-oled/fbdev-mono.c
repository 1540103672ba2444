// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/fb at 1 bit, laid out as ssd1307fb's: the leftmost pixel in the low bit.
 * No DRM format has that order, so this is a small DRM client of its own that
 * widens the bits into an ordinary framebuffer.
 */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include <drm/drm_client.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "compat/fbdev.h"
#include "device.h"

struct mono {
	struct drm_client_dev client;
	struct drm_client_buffer *buffer;
	struct iosys_map map;
	struct fb_info *info;
	struct fb_deferred_io deferred;
	struct work_struct work;
};

static struct mono *to_mono(struct drm_client_dev *client)
{
	return container_of(client, struct mono, client);
}

static void mono_work(struct work_struct *work)
{
	struct mono *mono = container_of(work, struct mono, work);
	const struct fb_info *info = mono->info;
	unsigned int x, y;

	fsleep(SSD_OLED_SETTLE_US);
	for (y = 0; y < info->var.yres; y++) {
		const u8 *bits = (const u8 *)info->screen_buffer + y * info->fix.line_length;
		u32 *pixels = mono->map.vaddr + y * mono->buffer->fb->pitches[0];

		for (x = 0; x < info->var.xres; x++)
			pixels[x] = bits[x / 8] & BIT(x % 8) ? U32_MAX : 0;
	}

	drm_client_buffer_flush(mono->buffer, NULL);
}

/* The console calls this from atomic context. */
static void mono_damage(struct fb_info *info)
{
	struct mono *mono = info->par;

	schedule_work(&mono->work);
}

static void mono_deferred_io(struct fb_info *info, struct list_head *pages)
{
	mono_damage(info);
}

static ssize_t mono_write(struct fb_info *info, const char __user *buffer, size_t count,
			  loff_t *position)
{
	ssize_t written = fb_sys_write(info, buffer, count, position);

	mono_damage(info);

	return written;
}

static void mono_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	sys_fillrect(info, rect);
	mono_damage(info);
}

static void mono_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	sys_copyarea(info, area);
	mono_damage(info);
}

static bool mono_image_pixel(const struct fb_image *image, u32 x, u32 y)
{
	if (image->depth != 1)
		return image->data[y * image->width + x];

	return image->data[y * DIV_ROUND_UP(image->width, 8) + x / 8] & (0x80 >> x % 8) ?
	       image->fg_color : image->bg_color;
}

/* sys_imageblit() garbles lines that are no multiple of four bytes, such as 72 pixels. */
static void mono_imageblit(struct fb_info *info, const struct fb_image *image)
{
	u32 x, y;

	for (y = 0; y < image->height && image->dy + y < info->var.yres; y++) {
		u8 *line = (u8 *)info->screen_buffer + (image->dy + y) * info->fix.line_length;

		for (x = image->dx; x < min(image->dx + image->width, info->var.xres); x++) {
			line[x / 8] &= ~BIT(x % 8);
			line[x / 8] |= mono_image_pixel(image, x - image->dx, y) << x % 8;
		}
	}
	mono_damage(info);
}

static int mono_blank(int blank, struct fb_info *info)
{
	struct mono *mono = info->par;

	if (oops_in_progress)
		return -EBUSY;

	drm_client_modeset_dpms(&mono->client,
				blank == FB_BLANK_UNBLANK ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF);

	return 0;
}

static int mono_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	u32 activate = var->activate;

	if (var->xres != info->var.xres || var->yres != info->var.yres ||
	    var->xres_virtual > var->xres || var->yres_virtual > var->yres ||
	    var->bits_per_pixel != 1)
		return -EINVAL;

	*var = info->var;
	var->activate = activate;

	return 0;
}

/* Take the screen back, unless a DRM master has it. */
static int mono_set_par(struct fb_info *info)
{
	struct mono *mono = info->par;

	if (oops_in_progress)
		return -EBUSY;

	drm_client_modeset_commit(&mono->client);

	return 0;
}

static void mono_release_buffer(struct mono *mono)
{
	drm_client_buffer_vunmap(mono->buffer);
	drm_client_buffer_delete(mono->buffer);
}

/* Runs when the device is gone and its last user has closed it. */
static void mono_destroy(struct fb_info *info)
{
	struct mono *mono = info->par;

	fb_deferred_io_cleanup(info);
	cancel_work_sync(&mono->work);
	vfree(info->screen_buffer);
	framebuffer_release(info);
	mono_release_buffer(mono);
	drm_client_release(&mono->client);
	kfree(mono);
}

static const struct fb_ops mono_fb_ops = {
	.owner = THIS_MODULE,
	.fb_read = fb_sys_read,
	.fb_write = mono_write,
	.fb_fillrect = mono_fillrect,
	.fb_copyarea = mono_copyarea,
	.fb_imageblit = mono_imageblit,
	.fb_mmap = fb_deferred_io_mmap,
	.fb_blank = mono_blank,
	.fb_check_var = mono_check_var,
	.fb_set_par = mono_set_par,
	.fb_destroy = mono_destroy,
};

static void mono_unregister(struct drm_client_dev *client)
{
	unregister_framebuffer(to_mono(client)->info);
}

static int mono_restore(SSD_OLED_RESTORE_ARGUMENTS)
{
	return drm_client_modeset_commit(client);
}

static const struct drm_client_funcs mono_client_funcs = {
	.owner = THIS_MODULE,
	.unregister = mono_unregister,
	.restore = mono_restore,
};

static int mono_make_buffer(struct mono *mono, u32 width, u32 height)
{
	struct drm_mode_set *modeset;
	int ret;

	ret = drm_client_modeset_probe(&mono->client, width, height);
	if (ret)
		return ret;

	mono->buffer = drm_client_buffer_create_dumb(&mono->client, width, height,
						     DRM_FORMAT_XRGB8888);
	if (IS_ERR(mono->buffer))
		return PTR_ERR(mono->buffer);

	ret = drm_client_buffer_vmap(mono->buffer, &mono->map);
	if (ret) {
		drm_client_buffer_delete(mono->buffer);
		return ret;
	}

	mutex_lock(&mono->client.modeset_mutex);
	drm_client_for_each_modeset(modeset, &mono->client)
		modeset->fb = mono->buffer->fb;
	mutex_unlock(&mono->client.modeset_mutex);

	return 0;
}

static void mono_describe(struct fb_info *info, u32 width, u32 height)
{
	strscpy(info->fix.id, "ssd-oled", sizeof(info->fix.id));
	info->fix.type = FB_TYPE_PACKED_PIXELS;
	info->fix.visual = FB_VISUAL_MONO10;
	info->fix.line_length = DIV_ROUND_UP(width, 8);
	info->fix.smem_len = info->fix.line_length * height;
	info->var = (struct fb_var_screeninfo){
		.xres = width, .xres_virtual = width,
		.yres = height, .yres_virtual = height,
		.bits_per_pixel = 1,
		.red.length = 1, .green.length = 1, .blue.length = 1,
	};
	info->screen_size = info->fix.smem_len;
	info->flags = FBINFO_VIRTFB;
	info->fbops = &mono_fb_ops;
}

static int mono_register(struct mono *mono, u32 width, u32 height)
{
	struct fb_info *info = framebuffer_alloc(0, mono->client.dev->dev);
	int ret = -ENOMEM;

	if (!info)
		return ret;

	mono_describe(info, width, height);
	mono->info = info;
	mono->deferred.delay = SSD_OLED_MMAP_DELAY;
	mono->deferred.deferred_io = mono_deferred_io;
	info->par = mono;
	info->fbdefio = &mono->deferred;
	info->screen_buffer = vzalloc(PAGE_ALIGN(info->fix.smem_len));
	if (!info->screen_buffer)
		goto release;

	ret = fb_deferred_io_init(info);
	if (ret)
		goto release;

	ret = register_framebuffer(info);
	if (!ret)
		return 0;

	fb_deferred_io_cleanup(info);
release:
	vfree(info->screen_buffer);
	framebuffer_release(info);

	return ret;
}

int ssd_oled_fbdev_mono_setup(struct ssd_oled *oled)
{
	u32 width = oled->panel->canvas.width, height = oled->panel->canvas.height;
	struct mono *mono = kzalloc(sizeof(*mono), GFP_KERNEL);
	int ret;

	if (!mono)
		return -ENOMEM;
	INIT_WORK(&mono->work, mono_work);

	ret = drm_client_init(&oled->drm, &mono->client, "fbdev-mono", &mono_client_funcs);
	if (ret)
		goto free;

	ret = mono_make_buffer(mono, width, height);
	if (ret)
		goto release_client;

	ret = mono_register(mono, width, height);
	if (ret)
		goto release_buffer;

	drm_client_register(&mono->client);
	drm_client_modeset_commit(&mono->client);

	return 0;

release_buffer:
	mono_release_buffer(mono);
release_client:
	drm_client_release(&mono->client);
free:
	kfree(mono);

	return ret;
}

// SPDX-License-Identifier: GPL-2.0-only
/* /dev/fb at 32 and 16 bits: the kernel's emulation, with a few of its habits mended. */

#include <linux/delay.h>

#include <drm/drm_client.h>
#include <drm/drm_print.h>

#include "compat/fbdev.h"
#include "device.h"

static const struct fb_ops *helper_ops(const struct fb_info *info)
{
	const struct drm_fb_helper *helper = info->par;

	return to_ssd_oled(helper->dev)->helper_fb_ops;
}

static void fbdev_destroy(struct fb_info *info)
{
	ssd_oled_compat_fb_destroy(info, helper_ops(info)->fb_destroy);
}

/*
 * A write that stays within one line and ends at its end gets empty damage from
 * the emulation. Copying the line onto itself reports it, on every kernel.
 */
static ssize_t fbdev_write(struct fb_info *info, const char __user *buffer, size_t count,
			   loff_t *position)
{
	const struct fb_ops *ops = helper_ops(info);
	ssize_t written = ops->fb_write(info, buffer, count, position);
	u32 pitch = info->fix.line_length, end = *position;

	if (written > 0 && written <= pitch && !(end % pitch) && end / pitch <= info->var.yres) {
		const struct fb_copyarea line = {
			.sy = end / pitch - 1,
			.dy = end / pitch - 1,
			.width = info->var.xres,
			.height = 1,
		};

		ops->fb_copyarea(info, &line);
	}

	return written;
}

static void fbdev_damage_work(struct work_struct *work)
{
	const struct drm_fb_helper *helper = container_of(work, struct drm_fb_helper, damage_work);

	fsleep(SSD_OLED_SETTLE_US);
	to_ssd_oled(helper->dev)->helper_damage_work(work);
}

void ssd_oled_fbdev_setup(struct ssd_oled *oled, unsigned int bpp)
{
	struct drm_device *drm = &oled->drm;
	struct fb_info *info;
	int ret;

	if (bpp == 1) {
		ret = ssd_oled_fbdev_mono_setup(oled);
		if (ret)
			drm_err(drm, "cannot make the 1-bit framebuffer (%d)\n", ret);
		return;
	}

	info = ssd_oled_compat_fbdev_setup(drm, bpp);
	if (!info)
		return;

	oled->helper_fb_ops = info->fbops;
	oled->fb_ops = *info->fbops;
	oled->fb_ops.fb_write = fbdev_write;
	oled->fb_ops.fb_destroy = fbdev_destroy;
	oled->helper_damage_work = drm->fb_helper->damage_work.func;
	/* The device is public already: the above has to be whole before it can be used. */
	smp_wmb();
	WRITE_ONCE(info->fbops, &oled->fb_ops);
	WRITE_ONCE(drm->fb_helper->damage_work.func, fbdev_damage_work);

	if (SSD_OLED_HAS_OWN_DEFIO && info->fbdefio)
		info->fbdefio->delay = SSD_OLED_MMAP_DELAY;

	/* Only the console would set a mode, and without one a write shows nothing. */
	drm_client_modeset_commit(&drm->fb_helper->client);
}

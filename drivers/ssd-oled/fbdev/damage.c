// SPDX-License-Identifier: GPL-2.0-only
/* What the users of /dev/fb have changed, and its way to the DRM framebuffer. */

#include <linux/console.h>
#include <linux/delay.h>
#include <linux/fs.h>

#include <drm/drm_drv.h>

#include "../kms/damage.h"
#include "../kms/device.h"
#include "fbdev.h"

/* The wait between a write through mmap and its flush. The kernel's emulation has 50 ms. */
#define MMAP_DELAY_MS	5
/*
 * The console scrolls by redrawing each line, and its first stroke starts the
 * flush. Half a scroll is no move that the planner could find, so wait this long.
 */
#define SETTLE_US	1000

static struct drm_rect page_of(const struct ssd_oled_fbdev *fbdev)
{
	return DRM_RECT_INIT(0, 0, fbdev->helper.fb->width, fbdev->helper.fb->height);
}

/* @rect lies in the visible page, and is counted from its top. */
static void copy_rect(struct ssd_oled_fbdev *fbdev, const struct drm_rect *rect)
{
	unsigned int pitch = fbdev->helper.fb->pitches[0], bytes = fbdev->helper.fb->format->cpp[0];
	int x, y;

	lockdep_assert_held(&fbdev->show_lock);
	for (y = rect->y1; y < rect->y2; y++) {
		const u8 *line = ssd_oled_fbdev_line(fbdev->info, fbdev->top + y);
		void *target = fbdev->map.vaddr + y * pitch;

		if (fbdev->depth == 1)
			for (x = rect->x1; x < rect->x2; x++)
				((u32 *)target)[x] = -ssd_oled_fbdev_pixel(line, x, 1);
		else
			memcpy(target + rect->x1 * bytes, line + rect->x1 * bytes,
			       drm_rect_width(rect) * bytes);
	}
}

/* Bring the damage to the canvas. Returns whether the picture changed. */
static bool draw_damage(struct ssd_oled_fbdev *fbdev)
{
	struct ssd_oled *oled = to_ssd_oled(fbdev->helper.dev);
	struct drm_rect damage, page = page_of(fbdev);
	struct drm_clip_rect clip;
	bool changed = false;

	mutex_lock(&fbdev->show_lock);
	spin_lock_irq(&fbdev->damage_lock);
	damage = fbdev->damage;
	fbdev->damage = (struct drm_rect){};
	spin_unlock_irq(&fbdev->damage_lock);

	drm_rect_translate(&damage, 0, -fbdev->top);
	if (drm_rect_intersect(&damage, &page)) {
		copy_rect(fbdev, &damage);
		clip = (struct drm_clip_rect){ damage.x1, damage.y1, damage.x2, damage.y2 };
		/* Pairs with pipe_update(): a commit of ours reads the copy, or is seen here. */
		smp_mb();
		/* A DRM program's commit holds the plane while it waits for the bus. */
		if (READ_ONCE(oled->shows_fbdev))
			changed = ssd_oled_draw_dirty(fbdev->helper.fb, &clip, 1) > 0;
	}
	mutex_unlock(&fbdev->show_lock);

	return changed;
}

static void flush(struct ssd_oled_fbdev *fbdev, enum ssd_oled_progress until)
{
	struct drm_device *drm = fbdev->helper.dev;
	int index;

	if (!drm_dev_enter(drm, &index))
		return;

	if (draw_damage(fbdev)) {
		/* The console takes that lock, and must not wait for the bus. */
		lockdep_assert_not_held(&fbdev->show_lock);
		ssd_oled_panel_send(to_ssd_oled(drm)->panel, until);
	}
	drm_dev_exit(index);
}

static void flush_work_fn(struct work_struct *work)
{
	fsleep(SETTLE_US);
	/* Our users draw on regardless, and a frame that stood in line would grow stale. */
	flush(container_of(work, struct ssd_oled_fbdev, flush), SSD_OLED_SENT);
}

/* Returns NULL if the panel has no /dev/fb. */
static struct ssd_oled_fbdev *fbdev_of(struct ssd_oled *oled)
{
	struct fb_info *info;

	console_lock();
	info = oled->fb;
	console_unlock();

	return info ? to_ssd_oled_fbdev(info->par) : NULL;
}

/* Put what has been written on the canvas now. The worker may be waiting for the bus. */
void ssd_oled_fbdev_flush(struct ssd_oled *oled)
{
	struct ssd_oled_fbdev *fbdev = fbdev_of(oled);

	if (fbdev)
		flush(fbdev, SSD_OLED_ASKED);
}

/* Wait until the worker has passed on all damage so far. The caller is in drm_dev_enter(). */
void ssd_oled_fbdev_drain(struct ssd_oled *oled)
{
	struct ssd_oled_fbdev *fbdev = fbdev_of(oled);

	if (fbdev)
		flush_work(&fbdev->flush);
}

/* A program pans as soon as it has drawn, which is before the flush. */
void ssd_oled_fbdev_show_from(struct ssd_oled_fbdev *fbdev, u32 top)
{
	struct drm_rect page = page_of(fbdev);

	mutex_lock(&fbdev->show_lock);
	fbdev->top = top;
	copy_rect(fbdev, &page);
	/* This fails while a DRM program has the panel. The page shows when that is gone. */
	drm_client_modeset_commit(&fbdev->helper.client);
	mutex_unlock(&fbdev->show_lock);
}

/* Undo a pan, but keep the picture. */
void ssd_oled_fbdev_move_to_top(struct ssd_oled_fbdev *fbdev)
{
	struct fb_info *info = fbdev->info;

	if (!READ_ONCE(fbdev->top))
		return;

	mutex_lock(&fbdev->show_lock);
	memmove(fbdev->pixels, ssd_oled_fbdev_line(info, fbdev->top),
		info->var.yres * info->fix.line_length);
	fbdev->top = 0;
	mutex_unlock(&fbdev->show_lock);
	ssd_oled_fbdev_damage(info, 0, 0, info->var.xres, info->var.yres);
}

/* The rectangle lies within the framebuffer. */
void ssd_oled_fbdev_damage(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
	struct ssd_oled_fbdev *fbdev = to_ssd_oled_fbdev(info->par);
	struct drm_rect *old = &fbdev->damage, new = DRM_RECT_INIT(x, y, width, height);
	unsigned long flags;

	/* A CPU that a panic has stopped may hold the locks. */
	if (oops_in_progress || !drm_rect_visible(&new))
		return;

	spin_lock_irqsave(&fbdev->damage_lock, flags);
	if (drm_rect_visible(old))
		new = (struct drm_rect){ min(old->x1, new.x1), min(old->y1, new.y1),
					 max(old->x2, new.x2), max(old->y2, new.y2) };
	*old = new;
	spin_unlock_irqrestore(&fbdev->damage_lock, flags);

	schedule_work(&fbdev->flush);
}

static void damage_bytes(struct fb_info *info, u32 first, u32 end)
{
	u32 pitch = info->fix.line_length, bits = info->var.bits_per_pixel;
	u32 y1 = first / pitch, y2 = DIV_ROUND_UP(end, pitch);
	u32 x1 = 0, x2 = info->var.xres_virtual;

	if (y2 - y1 == 1) {
		x2 = min(x2, DIV_ROUND_UP(8 * (end - y1 * pitch), bits));
		x1 = min(x2, 8 * (first - y1 * pitch) / bits);
	}

	ssd_oled_fbdev_damage(info, x1, y1, x2 - x1, y2 - y1);
}

static void damage_pages(struct fb_info *info, struct list_head *pages)
{
	const struct fb_deferred_io_pageref *page;

	list_for_each_entry(page, pages, list)
		damage_bytes(info, page->offset, min(page->offset + PAGE_SIZE, info->screen_size));
}

ssize_t ssd_oled_fbdev_read(struct fb_info *info, char __user *buffer, size_t count,
			    loff_t *position)
{
	return simple_read_from_buffer(buffer, count, position, info->screen_buffer,
				       info->screen_size);
}

ssize_t ssd_oled_fbdev_write(struct fb_info *info, const char __user *buffer, size_t count,
			     loff_t *position)
{
	size_t size = info->screen_size;
	ssize_t written;

	if (*position > size)
		return -EFBIG;
	if (*position == size && count)
		return count > size ? -EFBIG : -ENOSPC;

	written = simple_write_to_buffer(info->screen_buffer, size, position, buffer, count);
	if (written > 0)
		damage_bytes(info, *position - written, *position);

	return written;
}

void ssd_oled_fbdev_damage_init(struct ssd_oled_fbdev *fbdev)
{
	fbdev->deferred.delay = max(1, MMAP_DELAY_MS * HZ / 1000);
	fbdev->deferred.deferred_io = damage_pages;
	mutex_init(&fbdev->show_lock);
	spin_lock_init(&fbdev->damage_lock);
	INIT_WORK(&fbdev->flush, flush_work_fn);
}

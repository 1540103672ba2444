// SPDX-License-Identifier: GPL-2.0-only
/*
 * In 6.11 to 6.13, an mmap of the shmem emulation takes the pages' mapping for
 * itself and later clears it. shmem then spins for ever when the buffer is
 * freed. So the buffer is kept over the emulation's end, and its pages mended.
 */

#include <linux/fs.h>
#include <linux/mm.h>

#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_shmem_helper.h>

#include "fbdev.h"

void ssd_oled_compat_fb_destroy(struct fb_info *info, void (*destroy)(struct fb_info *info))
{
	struct drm_fb_helper *helper = info->par;
	struct drm_gem_object *object = helper->fb->obj[0];
	struct drm_gem_shmem_object *shmem = to_drm_gem_shmem_obj(object);
	struct drm_device *drm = helper->dev;
	size_t i;

	/* The emulation holds the pages already, so this only counts. */
	if (WARN_ON(drm_gem_shmem_pin(shmem)))
		return;
	drm_gem_object_get(object);
	drm_dev_get(drm);

	destroy(info);
	for (i = 0; i < object->size >> PAGE_SHIFT; i++)
		page_folio(shmem->pages[i])->mapping = object->filp->f_mapping;

	drm_gem_shmem_unpin(shmem);
	drm_gem_object_put(object);
	drm_dev_put(drm);
}

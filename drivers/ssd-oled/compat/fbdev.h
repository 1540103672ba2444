/* SPDX-License-Identifier: GPL-2.0-only */
/* The fbdev helper and the DRM client API, in the newest kernel's terms. */
#ifndef SSD_OLED_COMPAT_FBDEV_H
#define SSD_OLED_COMPAT_FBDEV_H

#include <linux/fb.h>
#include <linux/mm.h>

#include <drm/drm_client.h>
#include <drm/drm_device.h>
#ifdef HAVE_CLIENTS_FBDEV_HELPER
#include <drm/clients/drm_fbdev_helper.h>
#else
#include <drm/drm_fb_helper.h>
#endif

/* The hook ssd_oled_fbdev_probe() is a member of one struct or the other. */
#if defined(HAVE_HELPER_FB_PROBE) || !defined(CONFIG_DRM_FBDEV_EMULATION)
#define SSD_OLED_FBDEV_HELPER_OPS	.fb_probe = ssd_oled_fbdev_probe
#define SSD_OLED_FBDEV_DRIVER_OPS
#else
#define SSD_OLED_FBDEV_HELPER_OPS
#define SSD_OLED_FBDEV_DRIVER_OPS	.fbdev_probe = ssd_oled_fbdev_probe
#endif

#ifndef HAVE_CLIENT_CREATE_DUMB
#define drm_client_buffer_create_dumb	drm_client_framebuffer_create
#endif
#ifndef HAVE_CLIENT_BUFFER_DELETE
#define drm_client_buffer_delete	drm_client_framebuffer_delete
#endif

#ifdef CONFIG_DRM_FBDEV_EMULATION

#ifndef HAVE_HELPER_UNPREPARE
static inline void ssd_oled_compat_prepare(struct drm_device *drm, struct drm_fb_helper *helper,
					   unsigned int bpp,
					   const struct drm_fb_helper_funcs *funcs)
{
	drm_fb_helper_prepare(drm, helper, funcs);
	helper->preferred_bpp = bpp;
}

static inline int ssd_oled_compat_initial_config(struct drm_fb_helper *helper)
{
	return drm_fb_helper_initial_config(helper, helper->preferred_bpp);
}

static inline void drm_fb_helper_unprepare(struct drm_fb_helper *helper)
{
}

#define drm_fb_helper_prepare		ssd_oled_compat_prepare
#define drm_fb_helper_initial_config	ssd_oled_compat_initial_config
#endif

static inline struct fb_info *ssd_oled_compat_fb_info(struct drm_fb_helper *helper)
{
#if defined(HAVE_HELPER_ALLOC_FBI)
	return drm_fb_helper_alloc_fbi(helper);
#elif defined(HAVE_HELPER_ALLOC_INFO)
	return drm_fb_helper_alloc_info(helper);
#else
	return helper->info;
#endif
}

#ifdef HAVE_CLIENT_RESTORE_FORCE
static inline int ssd_oled_compat_restore(struct drm_client_dev *client, bool force)
{
	return drm_fb_helper_restore_fbdev_mode_unlocked(drm_fb_helper_from_client(client), force);
}
#else
static inline int ssd_oled_compat_restore(struct drm_client_dev *client)
{
	return drm_fb_helper_restore_fbdev_mode_unlocked(drm_fb_helper_from_client(client));
}
#endif

/*
 * In 6.11 to 6.13, deferred I/O marks each page that a program maps, but unmarks only those that
 * were written. A page cannot be freed with the mark on it.
 */
static inline void ssd_oled_compat_defio_forget(struct fb_info *info, size_t size)
{
#ifdef HAVE_DEFIO_LEAVES_MARKS
	size_t offset;

	for (offset = 0; offset < size; offset += PAGE_SIZE)
		vmalloc_to_page(info->screen_buffer + offset)->mapping = NULL;
#endif
}

#endif /* CONFIG_DRM_FBDEV_EMULATION */

#endif

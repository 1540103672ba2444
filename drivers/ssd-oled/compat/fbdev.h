/* SPDX-License-Identifier: GPL-2.0-only */
/* The fbdev emulation and the DRM client API, in the newest kernel's terms. */
#ifndef SSD_OLED_FBDEV_H
#define SSD_OLED_FBDEV_H

#include <drm/drm_client.h>
#include <drm/drm_device.h>
#include <drm/drm_fb_helper.h>

#if defined(HAVE_FBDEV_DRIVER_OPS)
#include <drm/drm_fbdev_shmem.h>
#ifdef HAVE_CLIENTS_FOLDER
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#define ssd_oled_start_emulation	drm_client_setup_with_color_mode
#elif defined(HAVE_FBDEV_SHMEM_SETUP)
#include <drm/drm_fbdev_shmem.h>
#define ssd_oled_start_emulation	drm_fbdev_shmem_setup
#else
#ifdef HAVE_FBDEV_GENERIC_HEADER
#include <drm/drm_fbdev_generic.h>
#endif
#define ssd_oled_start_emulation	drm_fbdev_generic_setup
#endif

#ifdef HAVE_FBDEV_DRIVER_OPS
#define SSD_OLED_FBDEV_DRIVER_OPS	DRM_FBDEV_SHMEM_DRIVER_OPS
#else
/* Another member keeps its place in the initializer. */
#define SSD_OLED_FBDEV_DRIVER_OPS	.minor = 0
#endif

/* On 6.1 all devices share one mmap delay, so it is not ours to change. */
#ifdef HAVE_FB_HELPER_DEFIO
#define SSD_OLED_HAS_OWN_DEFIO		true
#else
#define SSD_OLED_HAS_OWN_DEFIO		false
#endif

#ifdef HAVE_CLIENT_RESTORE_FORCE
#define SSD_OLED_RESTORE_ARGUMENTS	struct drm_client_dev *client, bool force
#else
#define SSD_OLED_RESTORE_ARGUMENTS	struct drm_client_dev *client
#endif

#ifndef HAVE_CLIENT_CREATE_DUMB
#define drm_client_buffer_create_dumb	drm_client_framebuffer_create
#endif
#ifndef HAVE_CLIENT_BUFFER_DELETE
#define drm_client_buffer_delete	drm_client_framebuffer_delete
#endif
#ifndef HAVE_CLIENT_BUFFER_FLUSH
#define drm_client_buffer_flush		drm_client_framebuffer_flush
#endif

#ifdef HAVE_DEFIO_SPOILS_SHMEM
void ssd_oled_compat_fb_destroy(struct fb_info *info, void (*destroy)(struct fb_info *info));
#else
static inline void ssd_oled_compat_fb_destroy(struct fb_info *info,
					      void (*destroy)(struct fb_info *info))
{
	destroy(info);
}
#endif

/* Returns NULL if the emulation is switched off or failed. */
static inline struct fb_info *ssd_oled_compat_fbdev_setup(struct drm_device *drm, unsigned int bpp)
{
	ssd_oled_start_emulation(drm, bpp);
	if (!drm->fb_helper || !drm->fb_helper->fb)
		return NULL;

#ifdef HAVE_FB_HELPER_INFO
	return drm->fb_helper->info;
#else
	return drm->fb_helper->fbdev;
#endif
}

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The kernel's drm_simple_display_pipe where it has one. Elsewhere a stand-in
 * under the same names, with just what this driver uses.
 */
#ifndef SSD_OLED_SIMPLE_PIPE_H
#define SSD_OLED_SIMPLE_PIPE_H

/* It names the kernel's types, so it has to come before they are renamed. */
#include <drm/drm_gem_atomic_helper.h>

#ifdef HAVE_SIMPLE_PIPE

#include <drm/drm_simple_kms_helper.h>

#else

#include <drm/drm_crtc.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#define drm_simple_display_pipe		ssd_oled_simple_pipe
#define drm_simple_display_pipe_funcs	ssd_oled_simple_pipe_funcs
#define drm_simple_display_pipe_init	ssd_oled_simple_pipe_init

/* The stand-in's plane is always a shadow plane. */
#undef DRM_GEM_SIMPLE_DISPLAY_PIPE_SHADOW_PLANE_FUNCS
#define DRM_GEM_SIMPLE_DISPLAY_PIPE_SHADOW_PLANE_FUNCS .shadow_plane = true

struct ssd_oled_simple_pipe {
	struct drm_crtc crtc;
	struct drm_plane plane;
	struct drm_encoder encoder;
	const struct ssd_oled_simple_pipe_funcs *funcs;
};

struct ssd_oled_simple_pipe_funcs {
	enum drm_mode_status (*mode_valid)(struct ssd_oled_simple_pipe *pipe,
					   const struct drm_display_mode *mode);
	void (*enable)(struct ssd_oled_simple_pipe *pipe, struct drm_crtc_state *crtc_state,
		       struct drm_plane_state *plane_state);
	void (*disable)(struct ssd_oled_simple_pipe *pipe);
	void (*update)(struct ssd_oled_simple_pipe *pipe, struct drm_plane_state *old_state);
	bool shadow_plane;
};

int ssd_oled_simple_pipe_init(struct drm_device *drm, struct ssd_oled_simple_pipe *pipe,
			      const struct ssd_oled_simple_pipe_funcs *funcs, const u32 *formats,
			      unsigned int format_count, const u64 *modifiers,
			      struct drm_connector *connector);

#endif

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* A frame's way starts here: what a client has damaged goes to the panel's canvas. */
#ifndef SSD_OLED_DAMAGE_H
#define SSD_OLED_DAMAGE_H

#include <drm/drm_framebuffer.h>

#include "../panel/panel.h"

struct drm_plane_state;

extern const struct drm_framebuffer_funcs ssd_oled_fb_funcs;

bool ssd_oled_draw_commit(struct ssd_oled_panel *panel, struct drm_plane_state *state,
			  struct drm_plane_state *old);
int ssd_oled_draw_dirty(struct drm_framebuffer *fb, const struct drm_clip_rect *clips,
			unsigned int count);

#endif

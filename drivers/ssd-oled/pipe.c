// SPDX-License-Identifier: GPL-2.0-only
/* The display pipe and its connector. They hand pixels and on or off to the panel. */

#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "compat/kernel.h"
#include "device.h"

static const u32 pipe_formats[] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_ARGB8888,
	DRM_FORMAT_RGB565,
	DRM_FORMAT_R8,
};

static const u64 pipe_modifiers[] = {
	DRM_FORMAT_MOD_LINEAR,
	DRM_FORMAT_MOD_INVALID,
};

static struct ssd_oled_panel *panel_of(struct drm_device *drm)
{
	return to_ssd_oled(drm)->panel;
}

/* @damage is in the framebuffer's pixels. Returns whether the picture changed. */
static bool convert_damage(struct ssd_oled_panel *panel, struct drm_plane_state *state,
			   struct drm_rect damage)
{
	const struct drm_framebuffer *fb = state->fb;
	int x = state->src.x1 >> 16, y = state->src.y1 >> 16;
	const struct ssd_oled_source source = {
		.map = &to_drm_shadow_plane_state(state)->data[0],
		.offset = (size_t)y * fb->pitches[0] + x * fb->format->cpp[0],
		.pitch = fb->pitches[0],
		.format = fb->format->format,
	};

	drm_rect_translate(&damage, -x, -y);

	return ssd_oled_convert(&panel->canvas, &source, &damage);
}

/* Take in the damage since @old, or the whole picture if that is NULL. */
static bool convert_plane(struct ssd_oled_panel *panel, struct drm_plane_state *state,
			  struct drm_plane_state *old)
{
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect damage;
	bool changed = false;

	if (!state->fb || !state->visible ||
	    drm_gem_fb_begin_cpu_access(state->fb, DMA_FROM_DEVICE))
		return false;

	if (old) {
		drm_atomic_helper_damage_iter_init(&iter, old, state);
		drm_atomic_for_each_plane_damage(&iter, &damage)
			changed |= convert_damage(panel, state, damage);
	} else {
		drm_rect_init(&damage, 0, 0, state->fb->width, state->fb->height);
		changed = convert_damage(panel, state, damage);
	}

	drm_gem_fb_end_cpu_access(state->fb, DMA_FROM_DEVICE);

	return changed;
}

/* The flip event follows this, so a client can be no more than a frame ahead of the bus. */
static void pipe_update(struct drm_simple_display_pipe *pipe, struct drm_plane_state *old)
{
	struct ssd_oled_panel *panel = panel_of(pipe->crtc.dev);

	mutex_lock(&panel->lock);
	if (!(panel->dark & SSD_OLED_DARK_DISABLED) &&
	    convert_plane(panel, pipe->plane.state, old)) {
		ssd_oled_burn_in_wake(panel);
		ssd_oled_panel_sync(panel);
	}
	mutex_unlock(&panel->lock);
}

static void pipe_enable(struct drm_simple_display_pipe *pipe, struct drm_crtc_state *crtc_state,
			struct drm_plane_state *state)
{
	struct ssd_oled_panel *panel = panel_of(pipe->crtc.dev);

	mutex_lock(&panel->lock);
	convert_plane(panel, state, NULL);
	ssd_oled_burn_in_wake(panel);
	ssd_oled_panel_set_dark(panel, SSD_OLED_DARK_DISABLED, false);
	ssd_oled_panel_sync(panel);
	mutex_unlock(&panel->lock);
}

static void pipe_disable(struct drm_simple_display_pipe *pipe)
{
	struct ssd_oled_panel *panel = panel_of(pipe->crtc.dev);

	mutex_lock(&panel->lock);
	ssd_oled_panel_set_dark(panel, SSD_OLED_DARK_DISABLED, true);
	ssd_oled_panel_sync(panel);
	mutex_unlock(&panel->lock);
}

/* Any timing will do: it is the chip's, whatever the mode says. */
static enum drm_mode_status pipe_mode_valid(struct drm_simple_display_pipe *pipe,
					    const struct drm_display_mode *mode)
{
	const struct ssd_oled_canvas *canvas = &panel_of(pipe->crtc.dev)->canvas;

	if (mode->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN))
		return MODE_BAD;
	if (mode->hdisplay != canvas->width || mode->vdisplay != canvas->height)
		return MODE_ONE_SIZE;

	return MODE_OK;
}

static const struct drm_simple_display_pipe_funcs pipe_funcs = {
	.mode_valid = pipe_mode_valid,
	.enable = pipe_enable,
	.disable = pipe_disable,
	.update = pipe_update,
	DRM_GEM_SIMPLE_DISPLAY_PIPE_SHADOW_PLANE_FUNCS,
};

/* Compositors pace themselves by the mode, so its clock gives the real frame rate. */
static int connector_get_modes(struct drm_connector *connector)
{
	struct ssd_oled_panel *panel = panel_of(connector->dev);
	const struct ssd_oled_config *config = &panel->config;
	u16 width = panel->canvas.width, height = panel->canvas.height;
	bool sideways = ssd_oled_is_sideways(config);
	struct drm_display_mode mode = {
		DRM_SIMPLE_MODE(width, height, sideways ? config->height_mm : config->width_mm,
				sideways ? config->width_mm : config->height_mm),
	};
	u64 millihertz;

	mutex_lock(&panel->lock);
	millihertz = config->chip->frame_millihertz(config, &panel->settings);
	mutex_unlock(&panel->lock);

	mode.clock = DIV_ROUND_CLOSEST_ULL(millihertz * width * height, 1000000) ?: 1;

	return drm_connector_helper_get_modes_fixed(connector, &mode);
}

static const struct drm_connector_helper_funcs connector_helper_funcs = {
	.get_modes = connector_get_modes,
};

static const struct drm_connector_funcs connector_funcs = {
	SSD_OLED_CONNECTOR_NEW_STATE,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_mode_config_funcs mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/*
 * The default tail also waits for a vblank. There is none, and to learn that it
 * reads a CRTC state which the next commit may have freed by then.
 */
static void commit_tail(struct ssd_oled_commit *commit)
{
	struct drm_device *drm = commit->dev;

	drm_atomic_helper_commit_modeset_disables(drm, commit);
	drm_atomic_helper_commit_planes(drm, commit, 0);
	drm_atomic_helper_commit_modeset_enables(drm, commit);
	drm_atomic_helper_fake_vblank(commit);
	drm_atomic_helper_commit_hw_done(commit);
	drm_atomic_helper_cleanup_planes(drm, commit);
}

static const struct drm_mode_config_helper_funcs mode_config_helper_funcs = {
	.atomic_commit_tail = commit_tail,
};

int ssd_oled_pipe_init(struct ssd_oled *oled)
{
	enum ssd_oled_bus_kind bus = oled->panel->link.bus->kind;
	struct drm_device *drm = &oled->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.min_width = oled->panel->canvas.width;
	drm->mode_config.min_height = oled->panel->canvas.height;
	drm->mode_config.max_width = DRM_SHADOW_PLANE_MAX_WIDTH;
	drm->mode_config.max_height = DRM_SHADOW_PLANE_MAX_HEIGHT;
	drm->mode_config.preferred_depth = 24;
	drm->mode_config.funcs = &mode_config_funcs;
	drm->mode_config.helper_private = &mode_config_helper_funcs;

	ret = drm_connector_init(drm, &oled->connector, &connector_funcs,
				 bus == SSD_OLED_SPI4 || bus == SSD_OLED_SPI3 ?
				 DRM_MODE_CONNECTOR_SPI : DRM_MODE_CONNECTOR_Unknown);
	if (ret)
		return ret;
	drm_connector_helper_add(&oled->connector, &connector_helper_funcs);

	ret = drm_simple_display_pipe_init(drm, &oled->pipe, &pipe_funcs, pipe_formats,
					   ARRAY_SIZE(pipe_formats), pipe_modifiers,
					   &oled->connector);
	if (ret)
		return ret;

	ret = drm_plane_create_blend_mode_property(&oled->pipe.plane, BIT(DRM_MODE_BLEND_PREMULTI));
	if (ret)
		return ret;

	drm_plane_enable_fb_damage_clips(&oled->pipe.plane);
	drm_mode_config_reset(drm);

	return 0;
}

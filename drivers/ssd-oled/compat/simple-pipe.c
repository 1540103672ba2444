// SPDX-License-Identifier: GPL-2.0-only
/* One shadow plane, one CRTC and one encoder on the plain atomic helpers. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "kernel.h"
#include "simple-pipe.h"

static struct ssd_oled_simple_pipe *pipe_of_crtc(struct drm_crtc *crtc)
{
	return container_of(crtc, struct ssd_oled_simple_pipe, crtc);
}

static struct ssd_oled_simple_pipe *pipe_of_plane(struct drm_plane *plane)
{
	return container_of(plane, struct ssd_oled_simple_pipe, plane);
}

/* The plane covers the CRTC exactly. */
static int plane_check(struct drm_plane *plane, struct ssd_oled_commit *commit)
{
	struct drm_crtc *crtc = &pipe_of_plane(plane)->crtc;

	return drm_atomic_helper_check_plane_state(drm_atomic_get_new_plane_state(commit, plane),
						   drm_atomic_get_new_crtc_state(commit, crtc),
						   DRM_PLANE_NO_SCALING, DRM_PLANE_NO_SCALING,
						   false, false);
}

static void plane_update(struct drm_plane *plane, struct ssd_oled_commit *commit)
{
	struct ssd_oled_simple_pipe *pipe = pipe_of_plane(plane);

	pipe->funcs->update(pipe, drm_atomic_get_old_plane_state(commit, plane));
}

static const struct drm_plane_helper_funcs plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = plane_check,
	.atomic_update = plane_update,
};

static const struct drm_plane_funcs plane_funcs = {
	DRM_GEM_SHADOW_PLANE_FUNCS,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

static enum drm_mode_status crtc_mode_valid(struct drm_crtc *crtc,
					    const struct drm_display_mode *mode)
{
	return pipe_of_crtc(crtc)->funcs->mode_valid(pipe_of_crtc(crtc), mode);
}

/* Enabling reads the plane, so that joins every commit and gets mapped. */
static int crtc_check(struct drm_crtc *crtc, struct ssd_oled_commit *commit)
{
	const struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);

	if (state->enable && !(state->plane_mask & drm_plane_mask(crtc->primary)))
		return -EINVAL;

	return drm_atomic_add_affected_planes(commit, crtc);
}

static void crtc_enable(struct drm_crtc *crtc, struct ssd_oled_commit *commit)
{
	struct ssd_oled_simple_pipe *pipe = pipe_of_crtc(crtc);

	pipe->funcs->enable(pipe, drm_atomic_get_new_crtc_state(commit, crtc),
			    drm_atomic_get_new_plane_state(commit, &pipe->plane));
}

static void crtc_disable(struct drm_crtc *crtc, struct ssd_oled_commit *commit)
{
	pipe_of_crtc(crtc)->funcs->disable(pipe_of_crtc(crtc));
}

static const struct drm_crtc_helper_funcs crtc_helper_funcs = {
	.mode_valid = crtc_mode_valid,
	.atomic_check = crtc_check,
	.atomic_enable = crtc_enable,
	.atomic_disable = crtc_disable,
};

static const struct drm_crtc_funcs crtc_funcs = {
#ifdef HAVE_CRTC_CREATE_STATE
	.atomic_create_state = drm_atomic_helper_crtc_create_state,
#else
	.reset = drm_atomic_helper_crtc_reset,
#endif
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.destroy = drm_crtc_cleanup,
};

static const struct drm_encoder_funcs encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

int ssd_oled_simple_pipe_init(struct drm_device *drm, struct ssd_oled_simple_pipe *pipe,
			      const struct ssd_oled_simple_pipe_funcs *funcs, const u32 *formats,
			      unsigned int format_count, const u64 *modifiers,
			      struct drm_connector *connector)
{
	int ret;

	pipe->funcs = funcs;

	ret = drm_universal_plane_init(drm, &pipe->plane, 0, &plane_funcs, formats, format_count,
				       modifiers, DRM_PLANE_TYPE_PRIMARY, NULL) ?:
	      drm_crtc_init_with_planes(drm, &pipe->crtc, &pipe->plane, NULL, &crtc_funcs, NULL) ?:
	      drm_encoder_init(drm, &pipe->encoder, &encoder_funcs, DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(&pipe->plane, &plane_helper_funcs);
	drm_crtc_helper_add(&pipe->crtc, &crtc_helper_funcs);
	pipe->encoder.possible_crtcs = drm_crtc_mask(&pipe->crtc);

	return drm_connector_attach_encoder(connector, &pipe->encoder);
}

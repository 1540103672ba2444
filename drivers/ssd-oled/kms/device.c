// SPDX-License-Identifier: GPL-2.0-only
/* The life of the DRM device. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "../compat/framebuffer.h"
#include "../compat/kernel.h"
#include "damage.h"
#include "device.h"

static struct drm_framebuffer *fb_create(struct drm_device *drm, struct drm_file *file,
					 SSD_OLED_FB_REQUEST)
{
	return ssd_oled_compat_fb_create(drm, file, request, &ssd_oled_fb_funcs);
}

/* The pipe lets a plane pass that lies wholly beside the glass, but cannot do without one. */
static int atomic_check(struct drm_device *drm, struct ssd_oled_commit *commit)
{
	const struct drm_plane_state *plane;
	int ret = drm_atomic_helper_check(drm, commit);

	if (ret)
		return ret;
	plane = drm_atomic_get_new_plane_state(commit, &to_ssd_oled(drm)->pipe.plane);

	return plane && plane->fb && !plane->visible ? -EINVAL : 0;
}

static const struct drm_mode_config_funcs mode_config_funcs = {
	.fb_create = fb_create,
	.atomic_check = atomic_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/* The default tail would make every commit wait for a vblank. */
static void commit_tail(struct ssd_oled_commit *commit)
{
	struct drm_device *drm = commit->dev;
	struct drm_crtc_state *crtc;

	drm_atomic_helper_commit_modeset_disables(drm, commit);
	drm_atomic_helper_commit_planes(drm, commit, 0);
	drm_atomic_helper_commit_modeset_enables(drm, commit);

	crtc = drm_atomic_get_new_crtc_state(commit, &to_ssd_oled(drm)->pipe.crtc);
	if (crtc)
		ssd_oled_vblank_finish_commit(crtc);

	drm_atomic_helper_commit_hw_done(commit);
	drm_atomic_helper_cleanup_planes(drm, commit);
	drm_atomic_helper_wait_for_flip_done(drm, commit);
}

static const struct drm_mode_config_helper_funcs mode_config_helper_funcs = {
	.atomic_commit_tail = commit_tail,
};

struct ssd_oled *ssd_oled_kms_create(struct ssd_oled_panel *panel, const struct drm_driver *driver)
{
	const struct ssd_oled_config *config = &panel->config;
	struct drm_mode_config *modes;
	struct ssd_oled *oled;
	int ret;

	oled = devm_drm_dev_alloc(panel->dev, driver, struct ssd_oled, drm);
	if (IS_ERR(oled))
		return oled;
	oled->panel = panel;
	oled->width = ssd_oled_picture_width(config);
	oled->height = ssd_oled_picture_height(config);
	oled->first_millihertz = config->chip->frame_millihertz(config, &config->initial);

	ret = drmm_mode_config_init(&oled->drm);
	if (ret)
		return ERR_PTR(ret);

	modes = &oled->drm.mode_config;
	modes->min_width = 1;
	modes->min_height = 1;
	modes->max_width = DRM_SHADOW_PLANE_MAX_WIDTH;
	modes->max_height = DRM_SHADOW_PLANE_MAX_HEIGHT;
	modes->preferred_depth = 24;
	modes->funcs = &mode_config_funcs;
	modes->helper_private = &mode_config_helper_funcs;

	ret = ssd_oled_connector_init(oled) ?: ssd_oled_pipe_init(oled) ?:
	      ssd_oled_vblank_init(oled);
	if (ret)
		return ERR_PTR(dev_err_probe(panel->dev, ret, "cannot make the DRM device\n"));

	drm_mode_config_reset(&oled->drm);

	return oled;
}

static void last_commit(struct work_struct *work)
{
	drm_atomic_helper_shutdown(&container_of(work, struct ssd_oled, last_commit)->drm);
}

static void unplug(void *data)
{
	struct ssd_oled *oled = data;

	drm_dev_unplug(&oled->drm);

	/* A signal to the unbinding task would cut the commit short. A worker gets none. */
	INIT_WORK(&oled->last_commit, last_commit);
	queue_work(system_long_wq, &oled->last_commit);
	flush_work(&oled->last_commit);
}

int ssd_oled_kms_register(struct ssd_oled *oled)
{
	struct device *dev = oled->drm.dev;
	int ret;

	ret = drm_dev_register(&oled->drm, 0);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the DRM device\n");

	return devm_add_action_or_reset(dev, unplug, oled);
}

void ssd_oled_kms_rate_changed(struct ssd_oled *oled)
{
	ssd_oled_vblank_retime(oled);
	drm_kms_helper_hotplug_event(&oled->drm);
}

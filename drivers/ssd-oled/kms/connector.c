// SPDX-License-Identifier: GPL-2.0-only
/* The connector and its one mode. */

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "../compat/kernel.h"
#include "device.h"

/* Compositors pace themselves by the mode, so its clock gives the real frame rate. */
static int add_mode(struct drm_connector *connector, struct ssd_oled_panel *panel)
{
	const struct ssd_oled_config *config = &panel->config;
	u16 width = ssd_oled_picture_width(config), height = ssd_oled_picture_height(config);
	bool sideways = ssd_oled_is_sideways(config);
	struct drm_display_mode mode = {
		DRM_SIMPLE_MODE(width, height, sideways ? config->height_mm : config->width_mm,
				sideways ? config->width_mm : config->height_mm),
	};
	u64 millihertz = ssd_oled_panel_millihertz(panel);

	mode.clock = DIV_ROUND_CLOSEST_ULL(millihertz * width * height, 1000000) ?: 1;

	return drm_connector_helper_get_modes_fixed(connector, &mode);
}

static int connector_get_modes(struct drm_connector *connector)
{
	int index, count;

	if (!drm_dev_enter(connector->dev, &index))
		return 0;
	count = add_mode(connector, to_ssd_oled(connector->dev)->panel);
	drm_dev_exit(index);

	return count;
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

int ssd_oled_connector_init(struct ssd_oled *oled)
{
	enum ssd_oled_bus_kind bus = oled->panel->bus->kind;

	drm_connector_helper_add(&oled->connector, &connector_helper_funcs);

	return drm_connector_init(&oled->drm, &oled->connector, &connector_funcs,
				  bus == SSD_OLED_SPI4 || bus == SSD_OLED_SPI3 ?
				  DRM_MODE_CONNECTOR_SPI : DRM_MODE_CONNECTOR_Unknown);
}

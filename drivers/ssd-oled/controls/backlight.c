// SPDX-License-Identifier: GPL-2.0-only
/* Contrast as a backlight device. */

#include <linux/backlight.h>

#include "../compat/kernel.h"
#include "attribute.h"

/*
 * Contrast 0 is dim, not dark, so bl_power switches the panel off. The core's
 * blank state is ignored: it follows any framebuffer, and the pipe follows ours.
 * Such calls change nothing, and come under the console's lock, so they do not wait.
 */
static int backlight_update(struct backlight_device *backlight)
{
	ssd_oled_panel_set_backlight(bl_get_data(backlight), backlight->props.brightness,
				     backlight->props.power == BACKLIGHT_POWER_ON);

	return 0;
}

static const struct backlight_ops backlight_ops = {
	.update_status = backlight_update,
};

int ssd_oled_backlight_init(struct ssd_oled_panel *panel)
{
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = panel->config.chip->limits.contrast.max,
		.brightness = panel->config.contrast,
	};
	struct device *dev = panel->dev;
	struct backlight_device *backlight;

	backlight = devm_backlight_device_register(dev, dev_name(dev), dev, panel, &backlight_ops,
						   &properties);
	if (IS_ERR(backlight))
		return dev_err_probe(dev, PTR_ERR(backlight), "cannot register the backlight\n");

	return 0;
}

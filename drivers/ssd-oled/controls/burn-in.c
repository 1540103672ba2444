// SPDX-License-Identifier: GPL-2.0-only
/* The times of the burn-in guard. */

#include "attribute.h"

static struct ssd_oled_control dim_after = {
	SSD_OLED_VALUE(idle_dim, burn_in.dim_after),
	.max = SSD_OLED_MAX_SECONDS,
	.field.changed = ssd_oled_restart_idle,
};

static struct ssd_oled_control off_after = {
	SSD_OLED_VALUE(idle_off, burn_in.off_after),
	.max = SSD_OLED_MAX_SECONDS,
	.field.changed = ssd_oled_restart_idle,
};

static bool brightness_valid(const struct ssd_oled_config *config,
			     const struct ssd_oled_settings *settings, const u32 *value)
{
	return ssd_oled_limit_allows(&config->chip->limits.contrast, *value);
}

static struct ssd_oled_control brightness = {
	SSD_OLED_VALUE(idle_brightness, burn_in.brightness),
	.max = U8_MAX,
	.field.valid = brightness_valid,
};

static struct ssd_oled_control shift_interval = {
	SSD_OLED_VALUE(shift_interval, burn_in.shift_interval),
	.max = SSD_OLED_MAX_SECONDS,
	.field.changed = ssd_oled_restart_shift,
};

static struct attribute *burn_in_attributes[] = {
	&dim_after.attribute.attr,
	&off_after.attribute.attr,
	&brightness.attribute.attr,
	&shift_interval.attribute.attr,
	NULL,
};

const struct attribute_group ssd_oled_burn_in_group = {
	.attrs = burn_in_attributes,
	.is_visible = ssd_oled_control_visible,
};

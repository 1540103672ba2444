// SPDX-License-Identifier: GPL-2.0-only
/* How the glass is driven: segment current, gray pulse widths and frame frequency. */

#include "attribute.h"

static bool current_range_valid(const struct ssd_oled_config *config,
				const struct ssd_oled_settings *settings, const u32 *value)
{
	return ssd_oled_limit_allows(&config->chip->limits.current_range, *value);
}

static struct ssd_oled_control current_range = {
	SSD_OLED_VALUE(current_range, settings.current_range),
	.feature = SSD_OLED_HAS_CURRENT_RANGE,
	.max = SSD_OLED_RANGE_FULL,
	.names = ssd_oled_range_names,
	.field.valid = current_range_valid,
};

static bool gray_table_valid(const struct ssd_oled_config *config,
			     const struct ssd_oled_settings *settings, const u32 *value)
{
	return ssd_oled_gray_is_valid(config, value);
}

static struct ssd_oled_control gray_table = {
	SSD_OLED_VALUE(gray_table, settings.gray),
	.feature = SSD_OLED_HAS_GRAY_TABLE,
	.max = U8_MAX,
	.field.valid = gray_table_valid,
	.new_mode = true,
};

static bool frame_divider_valid(const struct ssd_oled_config *config,
				const struct ssd_oled_settings *settings, const u32 *value)
{
	return ssd_oled_limit_allows(&config->chip->limits.frame_divider, *value);
}

static struct ssd_oled_control frame_divider = {
	SSD_OLED_VALUE(frame_divider, settings.frame_divider),
	.feature = SSD_OLED_HAS_FRAME_DIVIDER,
	.max = U8_MAX,
	.field.valid = frame_divider_valid,
	.new_mode = true,
};

static struct attribute *drive_attributes[] = {
	&current_range.attribute.attr,
	&gray_table.attribute.attr,
	&frame_divider.attribute.attr,
	NULL,
};

const struct attribute_group ssd_oled_drive_group = {
	.attrs = drive_attributes,
	.is_visible = ssd_oled_control_visible,
};

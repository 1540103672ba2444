// SPDX-License-Identifier: GPL-2.0-only
/* Continuous scrolling by the chip itself. */

#include "attribute.h"

static bool direction_valid(const struct ssd_oled_config *config,
			    const struct ssd_oled_settings *settings, const u32 *value)
{
	return *value < SSD_OLED_UP_LEFT ||
	       config->chip->features & SSD_OLED_HAS_MARQUEE_PAGES;
}

static struct ssd_oled_control direction = {
	SSD_OLED_VALUE(marquee, settings.marquee.direction),
	.feature = SSD_OLED_HAS_MARQUEE,
	.max = SSD_OLED_UP_RIGHT,
	.names = (const char * const[]){ "off", "left", "right", "up-left", "up-right" },
	.field.valid = direction_valid,
};

static bool interval_valid(const struct ssd_oled_config *config,
			   const struct ssd_oled_settings *settings, const u32 *value)
{
	return ssd_oled_interval_code(config->chip, *value) >= 0;
}

static struct ssd_oled_control interval = {
	SSD_OLED_VALUE(marquee_interval, settings.marquee.interval),
	.feature = SSD_OLED_HAS_MARQUEE,
	.max = U16_MAX,
	.field.valid = interval_valid,
};

static bool pages_valid(const struct ssd_oled_config *config,
			const struct ssd_oled_settings *settings, const u32 *value)
{
	return value[0] <= value[1] && 8 * value[1] < config->height;
}

static struct ssd_oled_control pages = {
	SSD_OLED_VALUE(marquee_pages, settings.marquee.pages),
	.feature = SSD_OLED_HAS_MARQUEE_PAGES,
	.max = U8_MAX,
	.field.valid = pages_valid,
};

/* SSD1306 table 9-1, the notes to A3h */
static bool area_valid(const struct ssd_oled_config *config,
		       const struct ssd_oled_settings *settings, const u32 *value)
{
	/* A page offset moves the start line, and that turns the rows of the area only. */
	if (config->page_offset && config->height == config->chip->height &&
	    value[1] != config->height)
		return false;

	return value[0] + value[1] <= config->height && settings->marquee.rise < value[1];
}

static struct ssd_oled_control area = {
	SSD_OLED_VALUE(marquee_area, settings.marquee.area),
	.feature = SSD_OLED_HAS_MARQUEE_PAGES,
	.max = U8_MAX,
	.field.valid = area_valid,
};

static bool rise_valid(const struct ssd_oled_config *config,
		       const struct ssd_oled_settings *settings, const u32 *value)
{
	return *value && *value < settings->marquee.area[1];
}

static struct ssd_oled_control rise = {
	SSD_OLED_VALUE(marquee_rise, settings.marquee.rise),
	.feature = SSD_OLED_HAS_MARQUEE_PAGES,
	.max = U8_MAX,
	.field.valid = rise_valid,
};

/* SSD1325 table 19, 26h */
static bool rows_valid(const struct ssd_oled_config *config,
		       const struct ssd_oled_settings *settings, const u32 *value)
{
	return *value >= 2 && *value <= config->height;
}

static struct ssd_oled_control rows = {
	SSD_OLED_VALUE(marquee_rows, settings.marquee.rows),
	.feature = SSD_OLED_HAS_MARQUEE_ROWS,
	.max = U8_MAX,
	.field.valid = rows_valid,
};

static struct attribute *marquee_attributes[] = {
	&direction.attribute.attr,
	&interval.attribute.attr,
	&pages.attribute.attr,
	&area.attribute.attr,
	&rise.attribute.attr,
	&rows.attribute.attr,
	NULL,
};

const struct attribute_group ssd_oled_marquee_group = {
	.attrs = marquee_attributes,
	.is_visible = ssd_oled_control_visible,
};

// SPDX-License-Identifier: GPL-2.0-only
/* The icon row, as a list of lit columns such as "0-3,10". It is off while the list is empty. */

#include "attribute.h"

static struct ssd_oled_control icons;

static ssize_t icons_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	struct ssd_oled_panel *panel = ssd_oled_panel_of(dev);
	DECLARE_BITMAP(lit, SSD_OLED_MAX_ICONS);

	ssd_oled_panel_get(panel, &icons.field, lit);

	return sysfs_emit(text, "%*pbl\n", panel->config.width, lit);
}

static ssize_t icons_store(struct device *dev, struct device_attribute *attribute, const char *text,
			   size_t size)
{
	struct ssd_oled_panel *panel = ssd_oled_panel_of(dev);
	DECLARE_BITMAP(lit, SSD_OLED_MAX_ICONS) = {};

	if (bitmap_parselist(text, lit, panel->config.width))
		return -EINVAL;

	ssd_oled_panel_set(panel, &icons.field, lit);

	return size;
}

static struct ssd_oled_control icons = {
	.attribute = __ATTR_RW(icons),
	.feature = SSD_OLED_HAS_ICONS,
	SSD_OLED_FIELD(settings.icons),
};

static struct attribute *icons_attributes[] = {
	&icons.attribute.attr,
	NULL,
};

const struct attribute_group ssd_oled_icons_group = {
	.attrs = icons_attributes,
	.is_visible = ssd_oled_control_visible,
};

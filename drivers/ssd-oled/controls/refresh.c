// SPDX-License-Identifier: GPL-2.0-only
/* Repaint now, or repair at intervals; and tell how the panel is. */

#include "attribute.h"

static ssize_t refresh_store(struct device *dev, struct device_attribute *attribute,
			     const char *text, size_t size)
{
	if (!sysfs_streq(text, "1"))
		return -EINVAL;

	ssd_oled_panel_repaint(ssd_oled_panel_of(dev));

	return size;
}

static ssize_t status_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	static const char * const names[] = {
		[SSD_OLED_IS_OFF] = "off",
		[SSD_OLED_IS_ON] = "on",
		[SSD_OLED_IS_UNREACHABLE] = "unreachable",
	};

	return sysfs_emit(text, "%s\n", names[ssd_oled_panel_status(ssd_oled_panel_of(dev))]);
}

static ssize_t interval_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	return sysfs_emit(text, "%u\n", ssd_oled_panel_repair_seconds(ssd_oled_panel_of(dev)));
}

static struct ssd_oled_control refresh = { .attribute = __ATTR_WO(refresh) };
static struct ssd_oled_control status = { .attribute = __ATTR_RO(status) };

static struct ssd_oled_control interval = {
	.attribute = __ATTR(refresh_interval, 0644, interval_show, ssd_oled_control_store),
	SSD_OLED_FIELD(repair_interval),
	.max = SSD_OLED_MAX_SECONDS,
	.field.changed = ssd_oled_restart_repair,
};

static struct attribute *refresh_attributes[] = {
	&refresh.attribute.attr,
	&status.attribute.attr,
	&interval.attribute.attr,
	NULL,
};

const struct attribute_group ssd_oled_refresh_group = {
	.attrs = refresh_attributes,
	.is_visible = ssd_oled_control_visible,
};

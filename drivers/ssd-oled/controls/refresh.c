// SPDX-License-Identifier: GPL-2.0-only
/* Mend what no error showed, on demand or at intervals; and tell how the panel is. */

#include "attribute.h"

static ssize_t refresh_store(struct device *dev, struct device_attribute *attribute,
			     const char *text, size_t size)
{
	struct ssd_oled_panel *panel = ssd_oled_panel_of(dev);

	if (!sysfs_streq(text, "1"))
		return -EINVAL;

	mutex_lock(&panel->lock);
	panel->repaint = true;
	mutex_unlock(&panel->lock);
	ssd_oled_panel_send(panel, SSD_OLED_SENT);

	return size;
}

static ssize_t status_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	const struct ssd_oled_sender *sender = &ssd_oled_panel_of(dev)->sender;

	if (READ_ONCE(sender->failures))
		return sysfs_emit(text, "unreachable\n");

	return sysfs_emit(text, "%s\n", READ_ONCE(sender->state) == SSD_OLED_OFF ? "off" : "on");
}

static ssize_t interval_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	struct ssd_oled_panel *panel = ssd_oled_panel_of(dev);
	unsigned int seconds;

	mutex_lock(&panel->lock);
	seconds = ssd_oled_refresh_seconds(panel);
	mutex_unlock(&panel->lock);

	return sysfs_emit(text, "%u\n", seconds);
}

static struct ssd_oled_control refresh = { .attribute = __ATTR_WO(refresh) };
static struct ssd_oled_control status = { .attribute = __ATTR_RO(status) };

static struct ssd_oled_control interval = {
	.attribute = __ATTR(refresh_interval, 0644, interval_show, ssd_oled_control_store),
	.offset = offsetof(struct ssd_oled_panel, refresh_interval),
	.max = SSD_OLED_MAX_SECONDS,
	.changed = ssd_oled_restart_refresh,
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

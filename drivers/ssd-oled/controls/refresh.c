// SPDX-License-Identifier: GPL-2.0-only
/* Mend a reset that no error showed, on demand or at intervals; and tell how the panel is. */

#include "control.h"

static void refresh_now(struct ssd_oled_panel *panel)
{
	ssd_oled_panel_distrust(panel);
	ssd_oled_panel_sync(panel);
}

static void refresh_arm(struct ssd_oled_panel *panel)
{
	if (panel->refresh_interval)
		ssd_oled_panel_schedule(panel, &panel->refresh_work, panel->refresh_interval * HZ);
}

static void refresh_work(struct work_struct *work)
{
	struct ssd_oled_panel *panel = container_of(work, struct ssd_oled_panel, refresh_work.work);

	mutex_lock(&panel->lock);
	if (panel->refresh_interval)
		refresh_now(panel);
	refresh_arm(panel);
	mutex_unlock(&panel->lock);
}

static ssize_t refresh_store(struct device *dev, struct device_attribute *attribute,
			     const char *text, size_t size)
{
	struct ssd_oled_panel *panel = ssd_oled_panel_of(dev);

	if (!sysfs_streq(text, "1"))
		return -EINVAL;

	mutex_lock(&panel->lock);
	refresh_now(panel);
	mutex_unlock(&panel->lock);

	return size;
}

static ssize_t status_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	struct ssd_oled_panel *panel = ssd_oled_panel_of(dev);
	const char *status;

	mutex_lock(&panel->lock);
	if (panel->failures)
		status = "unreachable";
	else
		status = panel->state == SSD_OLED_OFF ? "off" : "on";
	mutex_unlock(&panel->lock);

	return sysfs_emit(text, "%s\n", status);
}

static struct ssd_oled_control refresh = { .attribute = __ATTR_WO(refresh) };
static struct ssd_oled_control status = { .attribute = __ATTR_RO(status) };

static struct ssd_oled_control interval = {
	SSD_OLED_VALUE(refresh_interval, refresh_interval),
	.max = SSD_OLED_MAX_SECONDS,
	.changed = refresh_arm,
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

void ssd_oled_refresh_init(struct ssd_oled_panel *panel)
{
	INIT_DELAYED_WORK(&panel->refresh_work, refresh_work);
}

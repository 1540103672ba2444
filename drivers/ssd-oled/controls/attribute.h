/* SPDX-License-Identifier: GPL-2.0-only */
/* A sysfs file of a panel. */
#ifndef SSD_OLED_ATTRIBUTE_H
#define SSD_OLED_ATTRIBUTE_H

#include <linux/device.h>

#include "../panel/panel.h"
#include "controls.h"

/**
 * struct ssd_oled_control - one file
 * @attribute: the file
 * @feature: if not 0, only chips with it have the file
 * @field: the value, which is one u32 or an array of them
 * @max: the highest number
 * @names: optional: words that stand for 0 to @max
 * @new_mode: the value bears on the frame rate
 */
struct ssd_oled_control {
	struct device_attribute attribute;
	unsigned int feature;
	struct ssd_oled_field field;
	u32 max;
	const char * const *names;
	bool new_mode;
};

#define SSD_OLED_FIELD(_member...) \
	.field.offset = offsetof(struct ssd_oled_panel, _member), \
	.field.size = sizeof_field(struct ssd_oled_panel, _member)

/* Members for a file that holds numbers or a word. */
#define SSD_OLED_VALUE(_name, _member) \
	.attribute = __ATTR(_name, 0644, ssd_oled_control_show, ssd_oled_control_store), \
	SSD_OLED_FIELD(_member)

/* The longest time that a control takes, a day, in seconds. */
#define SSD_OLED_MAX_SECONDS	86400

struct ssd_oled_panel *ssd_oled_panel_of(struct device *dev);
ssize_t ssd_oled_control_show(struct device *dev, struct device_attribute *attribute, char *text);
ssize_t ssd_oled_control_store(struct device *dev, struct device_attribute *attribute,
			       const char *text, size_t size);
umode_t ssd_oled_control_visible(struct kobject *kobject, struct attribute *attribute, int index);

extern const struct attribute_group ssd_oled_burn_in_group;
extern const struct attribute_group ssd_oled_console_group;
extern const struct attribute_group ssd_oled_dither_group;
extern const struct attribute_group ssd_oled_drive_group;
extern const struct attribute_group ssd_oled_icons_group;
extern const struct attribute_group ssd_oled_invert_group;
extern const struct attribute_group ssd_oled_marquee_group;
extern const struct attribute_group ssd_oled_refresh_group;

#endif

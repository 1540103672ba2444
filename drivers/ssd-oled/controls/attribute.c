// SPDX-License-Identifier: GPL-2.0-only
/* What all controls share: parsing, checking, and storing only a value that passed. */

#include <linux/export.h>
#include <linux/string.h>

#include "../kms/device.h"
#include "attribute.h"

#define CONTROL_MAX_NUMBERS	SSD_OLED_GRAY_WIDTHS

const struct attribute_group *ssd_oled_groups[] = {
	&ssd_oled_burn_in_group,
	&ssd_oled_console_group,
	&ssd_oled_dither_group,
	&ssd_oled_drive_group,
	&ssd_oled_icons_group,
	&ssd_oled_invert_group,
	&ssd_oled_marquee_group,
	&ssd_oled_refresh_group,
	NULL,
};
EXPORT_SYMBOL_GPL(ssd_oled_groups);

struct ssd_oled_panel *ssd_oled_panel_of(struct device *dev)
{
	struct ssd_oled *oled = dev_get_drvdata(dev);

	return oled->panel;
}

static const struct ssd_oled_control *to_control(struct attribute *attribute)
{
	return container_of(attribute, struct ssd_oled_control, attribute.attr);
}

static unsigned int count_of(const struct ssd_oled_control *control)
{
	return control->field.size / sizeof(u32);
}

umode_t ssd_oled_control_visible(struct kobject *kobject, struct attribute *attribute, int index)
{
	const struct ssd_oled_chip *chip = ssd_oled_panel_of(kobj_to_dev(kobject))->config.chip;

	return to_control(attribute)->feature & ~chip->features ? 0 : attribute->mode;
}

ssize_t ssd_oled_control_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	const struct ssd_oled_control *control = to_control(&attribute->attr);
	u32 value[CONTROL_MAX_NUMBERS];
	unsigned int i;
	int length;

	ssd_oled_panel_get(ssd_oled_panel_of(dev), &control->field, value);
	if (control->names)
		length = sysfs_emit(text, "%s", control->names[value[0]]);
	else
		length = sysfs_emit(text, "%u", value[0]);
	for (i = 1; i < count_of(control); i++)
		length += sysfs_emit_at(text, length, " %u", value[i]);

	return length + sysfs_emit_at(text, length, "\n");
}

static bool parse_numbers(u32 *value, unsigned int count, u32 max, const char *text)
{
	while (count--) {
		char word[12];
		size_t length;

		text = skip_spaces(text);
		length = strcspn(text, " \t\n");
		if (length >= sizeof(word))
			return false;

		strscpy(word, text, length + 1);
		if (kstrtou32(word, 10, value) || *value++ > max)
			return false;
		text += length;
	}

	return !*skip_spaces(text);
}

static bool parse(u32 *value, const struct ssd_oled_control *control, const char *text)
{
	if (!control->names)
		return parse_numbers(value, count_of(control), control->max, text);

	*value = __sysfs_match_string(control->names, control->max + 1, text);

	return *value <= control->max;
}

ssize_t ssd_oled_control_store(struct device *dev, struct device_attribute *attribute,
			       const char *text, size_t size)
{
	const struct ssd_oled_control *control = to_control(&attribute->attr);
	struct ssd_oled *oled = dev_get_drvdata(dev);
	u32 value[CONTROL_MAX_NUMBERS];
	int ret;

	if (!parse(value, control, text))
		return -EINVAL;

	ret = ssd_oled_panel_set(oled->panel, &control->field, value);
	if (ret > 0 && control->new_mode)
		ssd_oled_kms_rate_changed(oled);

	return ret < 0 ? ret : size;
}

// SPDX-License-Identifier: GPL-2.0-only
/* What probe learnt of the device. */

#include "../config/parameters.h"
#include "../config/warnings.h"
#include "attribute.h"

static ssize_t label_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	return sysfs_emit(text, "%s\n", ssd_oled_panel_of(dev)->config.label);
}

static ssize_t warnings_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	/* Each warning ends its own line. */
	return sysfs_emit_at(text, 0, "%s", ssd_oled_warnings(dev));
}

static ssize_t parameters_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	return ssd_oled_parameters_print(text, &ssd_oled_panel_of(dev)->config);
}

static DEVICE_ATTR_RO(label);
static DEVICE_ATTR_RO(warnings);
static DEVICE_ATTR_RO(parameters);

static struct attribute *identity_attributes[] = {
	&dev_attr_label.attr,
	&dev_attr_warnings.attr,
	&dev_attr_parameters.attr,
	NULL,
};

static const struct attribute_group identity_group = {
	.attrs = identity_attributes,
};

/* udev reads the label when /dev/fb appears, and a driver's other files come only after probe. */
int ssd_oled_identity_init(struct ssd_oled_panel *panel)
{
	return devm_device_add_group(panel->dev, &identity_group);
}

// SPDX-License-Identifier: GPL-2.0-only
/* Keeping the console off a picture. KD_GRAPHICS would need the right to the console's tty. */

#include "../fbdev/fbdev.h"
#include "../kms/device.h"
#include "attribute.h"

static ssize_t console_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	struct ssd_oled *oled = dev_get_drvdata(dev);

	return sysfs_emit(text, "%d\n", !READ_ONCE(oled->no_console));
}

static ssize_t console_store(struct device *dev, struct device_attribute *attribute,
			     const char *text, size_t size)
{
	unsigned int allowed;

	if (kstrtouint(text, 10, &allowed) || allowed > 1)
		return -EINVAL;
	ssd_oled_fbdev_allow_console(dev_get_drvdata(dev), allowed);

	return size;
}

static DEVICE_ATTR_RW(console);

static struct attribute *console_attributes[] = {
	&dev_attr_console.attr,
	NULL,
};

const struct attribute_group ssd_oled_console_group = {
	.attrs = console_attributes,
};

// SPDX-License-Identifier: GPL-2.0-only
/* The module's parameters: settings for a device that has no node, or a node that is not ours. */

#define pr_fmt(fmt) "ssd-oled: " fmt

#include <linux/device.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "parameters.h"

/* Static, since a built-in driver gets its parameters before there is a heap. They fill a page. */
#define MAX_ENTRIES	16
#define ENTRY_SIZE	255
#define LABEL_SIGNS	"abcdefghijklmnopqrstuvwxyz0123456789_-"

/* The kernel's lock for parameters guards both. An entry is "DEVICE,NAME=VALUE,...". */
static char entries[MAX_ENTRIES][ENTRY_SIZE];
static unsigned int fbdev_bpp = 32;

static bool is_depth(u32 bits)
{
	return bits == 32 || bits == 16 || bits == 1;
}

static int fbdev_bpp_set(const char *text, const struct kernel_param *param)
{
	unsigned int bpp;

	if (kstrtouint(text, 0, &bpp) || !is_depth(bpp)) {
		pr_err("fbdev_bpp must be 32, 16 or 1\n");
		return -EINVAL;
	}
	fbdev_bpp = bpp;

	return 0;
}

static const struct kernel_param_ops fbdev_bpp_ops = {
	.set = fbdev_bpp_set,
	.get = param_get_uint,
};
module_param_cb(fbdev_bpp, &fbdev_bpp_ops, &fbdev_bpp, 0644);
MODULE_PARM_DESC(fbdev_bpp, "Bits a pixel of /dev/fb for panels bound from now on: 32, 16 or 1");

/* Returns NULL, or what the value should have been. The chip's limits are checked at probe. */
static const char *parse_value(u32 *value, const struct ssd_oled_property *property,
			       const char *text)
{
	bool on = true;

	if (property->traits & SWITCH) {
		if (text && kstrtobool(text, &on))
			return "must be on or off";
		*value = on;
	} else if (!text || kstrtou32(text, 0, value)) {
		return "needs a number";
	}

	if (!strcmp(property->parameter, "depth") && !is_depth(*value))
		return "must be 32, 16 or 1";
	if (!strcmp(property->parameter, "rotate") && (*value % 90 || *value > 270))
		return "must be 0, 90, 180 or 270";

	return NULL;
}

/* Returns the place for the property's value, which now counts as given. */
static u32 *give(struct ssd_oled_override *override, const struct ssd_oled_property *property)
{
	size_t row = property - ssd_oled_properties;

	__set_bit(row, override->given);

	return &override->values[row];
}

static const char *parse_setting(struct ssd_oled_override *override, const char *name,
				 const char *text)
{
	const struct ssd_oled_property *property = ssd_oled_parameter_named(name);

	if (property)
		return parse_value(give(override, property), property, text);
	if (strcmp(name, "label"))
		return "is no setting";
	if (!text || text[strspn(text, LABEL_SIGNS)] ||
	    strscpy(override->label, text, sizeof(override->label)) <= 0)
		return "needs up to 24 lower-case letters, digits, - and _";

	return NULL;
}

static int parse_entry(struct ssd_oled_override *override, const char *entry)
{
	char copy[ENTRY_SIZE], *rest = copy, *device, *value;

	strscpy(copy, entry, sizeof(copy));
	device = strsep(&rest, ",");
	if (!*device || strpbrk(device, "= \t\n")) {
		pr_err("panel=%s must start with a device, such as 1-003c\n", entry);
		return -EINVAL;
	}

	while ((value = strsep(&rest, ","))) {
		const char *name = strsep(&value, "=");
		const char *fault = parse_setting(override, name, value);

		if (fault) {
			pr_err("panel=%s: '%s' %s\n", device, name, fault);
			return -EINVAL;
		}
	}

	return 0;
}

/* @device ends at a comma, if it has one. The empty name finds a free entry. */
static char *find_entry(const char *device)
{
	size_t length = strcspn(device, ",");
	unsigned int i;

	for (i = 0; i < MAX_ENTRIES; i++)
		if (strcspn(entries[i], ",") == length && !strncmp(entries[i], device, length))
			return entries[i];

	return NULL;
}

/* An entry replaces the device's last one, and a device alone takes that away. */
static int panel_set(const char *text, const struct kernel_param *param)
{
	struct ssd_oled_override trial = {};
	char copy[ENTRY_SIZE], *entry, *place;

	if (strscpy(copy, text, sizeof(copy)) < 0) {
		pr_err("panel is longer than %d characters\n", ENTRY_SIZE - 1);
		return -EINVAL;
	}
	entry = strim(copy);
	if (parse_entry(&trial, entry))
		return -EINVAL;

	place = find_entry(entry);
	if (!strchr(entry, ',')) {
		if (place)
			*place = '\0';
		return 0;
	}

	place = place ?: find_entry("");
	if (!place) {
		pr_err("panel holds no more than %d devices\n", MAX_ENTRIES);
		return -ENOSPC;
	}
	strscpy(place, entry, ENTRY_SIZE);

	return 0;
}

static int panel_get(char *text, const struct kernel_param *param)
{
	int i, length = 0;

	for (i = 0; i < MAX_ENTRIES; i++)
		if (*entries[i])
			length += scnprintf(text + length, PAGE_SIZE - length, "%s\n", entries[i]);

	return length;
}

static const struct kernel_param_ops panel_ops = {
	.set = panel_set,
	.get = panel_get,
};
module_param_cb(panel, &panel_ops, NULL, 0644);
MODULE_PARM_DESC(panel, "DEVICE,NAME=VALUE,...: settings of one device, from its next bind");

static void take_entry(struct ssd_oled_override *override, const char *device)
{
	const char *entry = *device && !strchr(device, ',') ? find_entry(device) : NULL;

	if (entry)
		parse_entry(override, entry);
}

/* The depth is always given. A device's name wins over its node's path, and that over its label. */
void ssd_oled_override_find(struct ssd_oled_override *override, struct device *dev)
{
	char path[ENTRY_SIZE] = "";
	const char *label = "";

	*override = (struct ssd_oled_override){};
	device_property_read_string(dev, "label", &label);
	if (dev_of_node(dev))
		snprintf(path, sizeof(path), "%pOF", dev_of_node(dev));

	kernel_param_lock(THIS_MODULE);
	*give(override, ssd_oled_parameter_named("depth")) = fbdev_bpp;
	take_entry(override, label);
	take_entry(override, path);
	take_entry(override, dev_name(dev));
	kernel_param_unlock(THIS_MODULE);
}

/* Print every parameter's value for sysfs, in the form that an entry takes. */
int ssd_oled_parameters_print(char *text, const struct ssd_oled_config *config)
{
	const struct ssd_oled_property *property;
	int length = 0;

	for (property = ssd_oled_properties; property < SSD_OLED_PROPERTIES_END; property++) {
		const u32 *value = (const void *)config + property->value;

		if (property->parameter)
			length += sysfs_emit_at(text, length, "%s%s=%u", length ? "," : "",
						property->parameter, *value);
	}

	return length + sysfs_emit_at(text, length, "\n");
}

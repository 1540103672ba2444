// SPDX-License-Identifier: GPL-2.0-only
/* A node that the driver takes, but that cannot work as its author meant, gets a warning. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/property.h>

#include "chips/chip.h"
#include "doubts.h"

/* Zephyr's binding has no prefix, and fbtft can run a sequence of the node's own. */
static const char * const foreign_properties[] = {
	"com-invdir", "com-sequential", "data-cmd-gpios", "data_cmd-gpios", "display-offset",
	"init", "inversion-on", "page-offset", "prechargep", "segment-offset", "segment-remap",
	"use-internal-iref",
};

/* The Raspberry Pi's SH1106 overlay has these, though no driver ever read them. */
static bool is_unmet(struct device *dev, const struct ssd_oled_config *config, const char *name)
{
	u32 value;

	if (device_property_read_u32(dev, name, &value))
		return true;

	return !((!strcmp(name, "sinowealth,width") && value == config->width) ||
		 (!strcmp(name, "sinowealth,height") && value == config->height) ||
		 (!strcmp(name, "sinowealth,page-offset") && value == config->page_offset));
}

static bool is_ignored(struct device *dev, const struct ssd_oled_config *config, const char *name)
{
	u32 value;

	if (str_has_prefix(name, "sinowealth,"))
		return is_unmet(dev, config, name);
	if (str_has_prefix(name, "solomon,"))
		return !ssd_oled_config_knows(config->chip, name);

	/* An offset of 0 asks for nothing. */
	return match_string(foreign_properties, ARRAY_SIZE(foreign_properties), name) >= 0 &&
	       (device_property_count_u32(dev, name) != 1 ||
		device_property_read_u32(dev, name, &value) || value);
}

/* The log may have moved on when someone asks, so sysfs keeps the line too. */
void ssd_oled_doubt(struct device *dev, struct ssd_oled_bus *bus, const char *format, ...)
{
	va_list arguments;
	struct va_format line = { format, &arguments };

	va_start(arguments, format);
	dev_warn(dev, "%pV\n", &line);
	bus->doubts = devm_kasprintf(dev, GFP_KERNEL, "%s%s%pV", bus->doubts ?: "",
				     bus->doubts ? "\n" : "", &line) ?: bus->doubts;
	va_end(arguments);
}
EXPORT_SYMBOL_GPL(ssd_oled_doubt);

/* The flag is honoured, since a board may invert the line. */
void ssd_oled_doubt_polarity(struct device *dev, struct ssd_oled_bus *bus, const char *name,
			     struct gpio_desc *line, bool active_low)
{
	if (line && gpiod_is_active_low(line) != active_low)
		ssd_oled_doubt(dev, bus,
			       "%s-gpios is active %s, unlike the chip's pin: unless the board inverts it, the panel stays dark",
			       name, active_low ? "high" : "low");
}
EXPORT_SYMBOL_GPL(ssd_oled_doubt_polarity);

/* Other drivers count such a chip's columns as it does. Its glass lies near the middle. */
static void doubt_offset(struct device *dev, struct ssd_oled_bus *bus,
			 const struct ssd_oled_config *config)
{
	const struct ssd_oled_chip *chip = config->chip;
	u32 unit = chip->column_bytes * ssd_oled_column_width(chip);
	u32 meant = config->col_offset * unit;

	if (meant && meant + ssd_oled_segments(config) <= chip->width)
		ssd_oled_doubt(dev, bus,
			       "solomon,col-offset is %u and counts pixels: if that was in columns of %u, it should be %u",
			       config->col_offset, unit, meant);
}

void ssd_oled_doubt_properties(struct device *dev, struct ssd_oled_bus *bus,
			       const struct ssd_oled_config *config)
{
	const struct device_node *node = dev_of_node(dev);
	const struct property *property;
	char names[160];
	int length = 0;

	for (property = node ? node->properties : NULL; property; property = property->next)
		if (is_ignored(dev, config, property->name))
			length += scnprintf(names + length, sizeof(names) - length, " %s",
					    property->name);

	if (length)
		ssd_oled_doubt(dev, bus, "not in this driver's binding, and so ignored:%s", names);
	doubt_offset(dev, bus, config);
}

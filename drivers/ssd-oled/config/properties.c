// SPDX-License-Identifier: GPL-2.0-only
/* Look a property up, and give each its default. */

#include <linux/property.h>
#include <linux/string.h>

#include "properties.h"

const struct ssd_oled_property ssd_oled_properties[SSD_OLED_PROPERTIES] = {
#define SSD_OLED_PROPERTY(member, name, parameter, traits) \
	{ name, parameter, traits, offsetof(struct ssd_oled_config, member) }
#include "../chips/properties.h"
};

const char * const ssd_oled_range_names[] = { "none", "quarter", "half", "full" };

const struct ssd_oled_limit *ssd_oled_limit_of(const struct ssd_oled_chip *chip,
					       const struct ssd_oled_property *property)
{
	static const struct ssd_oled_limit any = { 0, U16_MAX };
	const struct ssd_oled_limit *limits = (const void *)&chip->limits;

	return property->traits & EVERY_CHIP ? &any : &limits[property - ssd_oled_properties];
}

/* If not, the property is ignored with a warning. Any other that a chip lacks is refused. */
bool ssd_oled_chip_reads(const struct ssd_oled_chip *chip, const struct ssd_oled_property *property)
{
	return !(property->traits & COLOUR) || chip->lookup_pulses.max;
}

/* Returns NULL if no property has this name in a node. */
const struct ssd_oled_property *ssd_oled_property_named(const char *name)
{
	const struct ssd_oled_property *property;

	for (property = ssd_oled_properties; property < SSD_OLED_PROPERTIES_END; property++)
		if (property->name && !strcmp(property->name, name))
			return property;

	return NULL;
}

/* Returns NULL if no property has this name in the module's parameter. */
const struct ssd_oled_property *ssd_oled_parameter_named(const char *name)
{
	const struct ssd_oled_property *property;

	for (property = ssd_oled_properties; property < SSD_OLED_PROPERTIES_END; property++)
		if (property->parameter && !strcmp(property->parameter, name))
			return property;

	return NULL;
}

/* Returns how many of the wiring properties the device has. */
unsigned int ssd_oled_count_wiring(struct device *dev)
{
	const struct ssd_oled_property *property;
	unsigned int count = 0;

	for (property = ssd_oled_properties; property < SSD_OLED_PROPERTIES_END; property++)
		if (property->traits & WIRING && device_property_present(dev, property->name))
			count++;

	return count;
}

/* These properties are the first values of settings that can change later. */
void ssd_oled_config_set_initial(struct ssd_oled_config *config)
{
	config->initial.contrast = config->contrast;
	config->initial.current_range = config->current_range;
	config->initial.frame_divider = config->frame_divider;
}

/* The chip's reset values, and the whole of its RAM as glass. */
void ssd_oled_config_defaults(struct ssd_oled_config *config, const struct ssd_oled_chip *chip)
{
	const struct ssd_oled_property *property;

	*config = (struct ssd_oled_config){ .chip = chip };
	for (property = ssd_oled_properties; property < SSD_OLED_PROPERTIES_END; property++)
		*ssd_oled_value_of(config, property) = ssd_oled_limit_of(chip, property)->initial;

	config->width = chip->width;
	ssd_oled_config_set_initial(config);
	ssd_oled_gray_linear(chip, config->initial.gray);
	memset(config->lookup_table, chip->lookup_pulses.max, sizeof(config->lookup_table));
	config->lookup_table[0] = chip->lookup_pulses.initial;
}

/* SPDX-License-Identifier: GPL-2.0-only */
/* The list in chips/properties.h, as a table. */
#ifndef SSD_OLED_PROPERTIES_H
#define SSD_OLED_PROPERTIES_H

#include "../chips/chip.h"

struct device;

/**
 * enum ssd_oled_trait - how a property differs from a number within the chip's limits
 * @SWITCH: it has no value, and its member is 1 if the node has it
 * @EVERY_CHIP: no descriptor gives it a limit
 * @WIRING: a node with none of these gets its chip's usual wiring
 * @COLOUR: it is the SSD1305's. The kernel's drivers take it for any chip, so others ignore it
 * @OWN_READER: a function of its own in read.c reads it
 */
enum ssd_oled_trait {
	SWITCH		= BIT(0),
	EVERY_CHIP	= BIT(1),
	WIRING		= BIT(2),
	COLOUR		= BIT(3),
	OWN_READER	= BIT(4),
};

struct ssd_oled_property {
	const char *name;
	const char *parameter;
	unsigned int traits;
	size_t value;	/* the offset in struct ssd_oled_config */
};

/* The limits hold one member for each row, and nothing else. */
#define SSD_OLED_PROPERTIES	(sizeof(struct ssd_oled_limits) / sizeof(struct ssd_oled_limit))

extern const struct ssd_oled_property ssd_oled_properties[SSD_OLED_PROPERTIES];

#define SSD_OLED_PROPERTIES_END	(ssd_oled_properties + SSD_OLED_PROPERTIES)

static inline u32 *ssd_oled_value_of(struct ssd_oled_config *config,
				     const struct ssd_oled_property *property)
{
	return (void *)config + property->value;
}

const struct ssd_oled_limit *ssd_oled_limit_of(const struct ssd_oled_chip *chip,
					       const struct ssd_oled_property *property);
bool ssd_oled_chip_reads(const struct ssd_oled_chip *chip,
			 const struct ssd_oled_property *property);
const struct ssd_oled_property *ssd_oled_property_named(const char *name);
const struct ssd_oled_property *ssd_oled_parameter_named(const char *name);
unsigned int ssd_oled_count_wiring(struct device *dev);
void ssd_oled_config_defaults(struct ssd_oled_config *config, const struct ssd_oled_chip *chip);
void ssd_oled_config_set_initial(struct ssd_oled_config *config);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* What the module parameter "panel" says of one device. It wins over the device's node. */
#ifndef SSD_OLED_PARAMETERS_H
#define SSD_OLED_PARAMETERS_H

#include "properties.h"

struct device;

#define SSD_OLED_LONGEST_LABEL	24

/* @given and @values have a place for each row of ssd_oled_properties[]. */
struct ssd_oled_override {
	DECLARE_BITMAP(given, SSD_OLED_PROPERTIES);
	u32 values[SSD_OLED_PROPERTIES];
	char label[SSD_OLED_LONGEST_LABEL + 1];
};

/* Returns whether the property is given. If not, *@value stays as it is. */
static inline bool ssd_oled_override_get(const struct ssd_oled_override *override,
					 const struct ssd_oled_property *property, u32 *value)
{
	size_t row = property - ssd_oled_properties;

	if (test_bit(row, override->given))
		*value = override->values[row];

	return test_bit(row, override->given);
}

void ssd_oled_override_find(struct ssd_oled_override *override, struct device *dev);
int ssd_oled_parameters_print(char *text, const struct ssd_oled_config *config);

#endif

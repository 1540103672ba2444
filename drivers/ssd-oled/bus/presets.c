// SPDX-License-Identifier: GPL-2.0-only
/* The properties of each module. */

#include <linux/kernel.h>
#include <linux/property.h>
#include <linux/string.h>

#include "presets.h"

#define PRESET_ARRAY(name, ...)	PROPERTY_ENTRY_U32_ARRAY(name, ((const u32[]){ __VA_ARGS__ }))

struct preset {
	const char *name;
	const struct property_entry *properties;
};

#include "preset-table.h"

/* One wiring property keeps the usual wiring away, which leaves ssd1307fb's A1h and C0h. */
static const struct property_entry sh1107fb[] = {
	PROPERTY_ENTRY_U32("solomon,com-offset", 0),
	{ }
};

/* Returns NULL if no module has the name. */
const struct property_entry *ssd_oled_preset(const char *name)
{
	unsigned int i;

	if (!strcmp(name, "sh1107fb"))
		return sh1107fb;

	for (i = 0; i < ARRAY_SIZE(presets); i++)
		if (!strcmp(presets[i].name, name))
			return presets[i].properties;

	return NULL;
}

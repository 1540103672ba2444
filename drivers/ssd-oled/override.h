/* SPDX-License-Identifier: GPL-2.0-only */
/* What the module parameter "panel" says of one device. It wins over the device's node. */
#ifndef SSD_OLED_OVERRIDE_H
#define SSD_OLED_OVERRIDE_H

#include <linux/bits.h>
#include <linux/types.h>

struct device;

/* The names are those of the overlays' parameters. The switches come last. */
enum ssd_oled_key {
	SSD_OLED_KEY_DEPTH,
	SSD_OLED_KEY_ROTATE,
	SSD_OLED_KEY_WIDTH,
	SSD_OLED_KEY_HEIGHT,
	SSD_OLED_KEY_COL_OFFSET,
	SSD_OLED_KEY_COM_OFFSET,
	SSD_OLED_KEY_OFFSET,
	SSD_OLED_KEY_BRIGHTNESS,
	SSD_OLED_KEY_NORMAL,
	SSD_OLED_KEY_INVERTED,
	SSD_OLED_KEY_SEQUENTIAL,
	SSD_OLED_KEY_REMAPPED,
	SSD_OLED_KEY_EXTERNAL_VCC,
	SSD_OLED_KEY_PLAIN,
	SSD_OLED_KEY_SEG_SEQUENTIAL,
	SSD_OLED_KEY_SEG_REMAPPED,
	SSD_OLED_KEY_INTERNAL_IREF,
	SSD_OLED_KEY_PRECHARGE_CAP,
	SSD_OLED_KEY_CONTENT_SCROLL,
	SSD_OLED_KEY_CONVERTER_SWITCH,
	SSD_OLED_KEYS,
};

#define SSD_OLED_FIRST_SWITCH	SSD_OLED_KEY_NORMAL
#define SSD_OLED_LONGEST_LABEL	24

struct ssd_oled_override {
	u32 given;	/* a bit for each key */
	u32 values[SSD_OLED_KEYS];
	char label[SSD_OLED_LONGEST_LABEL + 1];
};

extern const char * const ssd_oled_key_names[SSD_OLED_KEYS];

/* Returns whether the key is given. If not, *@value stays as it is. */
static inline bool ssd_oled_override_get(const struct ssd_oled_override *override,
					 enum ssd_oled_key key, u32 *value)
{
	if (override->given & BIT(key))
		*value = override->values[key];

	return override->given & BIT(key);
}

void ssd_oled_override_find(struct ssd_oled_override *override, struct device *dev);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* What the firmware says of a panel, and what its user may change. */
#ifndef SSD_OLED_CONFIG_H
#define SSD_OLED_CONFIG_H

#include <linux/bitmap.h>
#include <linux/types.h>

struct ssd_oled_chip;

/* A chip with an icon row has no more columns than this. */
#define SSD_OLED_MAX_ICONS	256
#define SSD_OLED_GRAY_WIDTHS	15
#define SSD_OLED_NARROWEST_GLASS 16

enum ssd_oled_current_range {
	SSD_OLED_RANGE_NONE,
	SSD_OLED_RANGE_QUARTER,
	SSD_OLED_RANGE_HALF,
	SSD_OLED_RANGE_FULL,
};

/* Directions are those of the glass, before any rotation. */
enum ssd_oled_direction {
	SSD_OLED_STILL,
	SSD_OLED_LEFT,
	SSD_OLED_RIGHT,
	SSD_OLED_UP_LEFT,
	SSD_OLED_UP_RIGHT,
};

struct ssd_oled_marquee {
	u32 direction;
	u32 interval;	/* frames between steps */
	u32 pages[2];	/* first and last page that move sideways */
	u32 area[2];	/* fixed rows on top, then the rows that rise */
	u32 rise;	/* rows a step */
	u32 rows;	/* on chips without pages: how many move, from the top */
};

/* The chip's registers that can change while the panel is in use. */
struct ssd_oled_settings {
	u32 contrast;
	u32 invert;
	u32 lamp_test;
	u32 current_range;
	u32 frame_divider;
	u32 gray[SSD_OLED_GRAY_WIDTHS];	/* pulse widths of GS1 to GS15 */
	struct ssd_oled_marquee marquee;
	DECLARE_BITMAP(icons, SSD_OLED_MAX_ICONS);
};

/* Fixed after probe. */
struct ssd_oled_config {
	const struct ssd_oled_chip *chip;
#define SSD_OLED_PROPERTY(member, ...) member
	u32
#include "properties.h"
	;
	u8 lookup_table[4];
	const char *label;
	struct ssd_oled_settings initial;
};

extern const char * const ssd_oled_range_names[SSD_OLED_RANGE_FULL + 1];

static inline bool ssd_oled_is_sideways(const struct ssd_oled_config *config)
{
	return config->rotation % 180;
}

/* The pixels of RAM that a row of the glass takes */
static inline u32 ssd_oled_segments(const struct ssd_oled_config *config)
{
	return config->width << config->seg_dual;
}

/* Of the picture that clients draw. */
static inline u32 ssd_oled_picture_width(const struct ssd_oled_config *config)
{
	return ssd_oled_is_sideways(config) ? config->height : config->width;
}

static inline u32 ssd_oled_picture_height(const struct ssd_oled_config *config)
{
	return ssd_oled_is_sideways(config) ? config->width : config->height;
}

#endif

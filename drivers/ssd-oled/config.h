/* SPDX-License-Identifier: GPL-2.0-only */
/* What the firmware says of a panel, and what its user may change. */
#ifndef SSD_OLED_CONFIG_H
#define SSD_OLED_CONFIG_H

#include <linux/bitmap.h>
#include <linux/types.h>

struct device;
struct ssd_oled_chip;
struct ssd_oled_override;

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

/* Fixed after probe. The binding gives each meaning; flags are 0 or 1. */
struct ssd_oled_config {
	const struct ssd_oled_chip *chip;
	u32 width, height;
	u32 width_mm, height_mm;
	u32 rotation;
	u32 depth;	/* of /dev/fb */
	const char *label;
	u32 col_offset, com_offset, page_offset;
	u32 segment_no_remap, com_invdir, com_seq, com_lrremap;
	u32 com_dual, seg_seq, seg_lrremap, seg_dual;
	u32 external_vcc, converter_switch, internal_iref, vsl_unconnected, external_vsl;
	u32 phase1, phase2, phase3, dclk_div, dclk_frq, row_period;
	u32 vcomh, precharge_voltage, precharge_compensation, precharge_capacitor;
	u32 area_color, low_power;
	u8 lookup_table[4];
	u32 draw_time_us, content_scroll;
	u32 no_hardware_scroll, plain_addressing;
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

void ssd_oled_config_defaults(struct ssd_oled_config *config, const struct ssd_oled_chip *chip);
int ssd_oled_config_read(struct ssd_oled_config *config, const struct ssd_oled_chip *chip,
			 struct device *dev, const struct ssd_oled_override *override);
bool ssd_oled_config_knows(const struct ssd_oled_chip *chip, const char *name);

#endif

// SPDX-License-Identifier: GPL-2.0-only
/* SSD1306B: where rev 1.1, table 8-1 differs from the SSD1306. */

#include <linux/string.h>

#include "chip.h"

#define OSCILLATOR_HZ	370000	/* AC characteristics */
#define DRIVE_CLOCKS	50	/* 7.3 */

#define REG_CLOCK	0xd5
#define REG_PHASES	0xd9

/* Bit 7 of the end column is free, so the SSD1306's FFh stays valid. */
static void horizontal_scroll(struct oled_model *m, const u8 *cmd)
{
	u8 kept[7];

	memcpy(kept, cmd, sizeof(kept));
	if (kept[6] == 0xff)
		kept[6] = 0x7f;
	oled_check_bits(m, kept, 1, 0xff, 0x00);
	oled_set_up_scroll(m, kept, kept[0] == 0x26);
	oled_set_up_columns(m, kept, 5);
}

static void content_scroll(struct oled_model *m, const u8 *cmd)
{
	oled_content_scroll(m, cmd, 5);
}

/* Brightness is not modelled, so fading shows in the fingerprint alone. */
static void fade(struct oled_model *m, const u8 *cmd)
{
	if (cmd[1] > 0x3f || (cmd[1] & 0x30) == 0x10)
		oled_bad_argument(m, cmd, 1);
}

static void charge_pump(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0x7a, 0x10);
	oled_switch_pump(m, cmd[1] & BIT(2));
}

static void zoom(struct oled_model *m, const u8 *cmd)
{
	m->view.zoomed = oled_number(m, cmd, 1, 0, 1);
	if (m->view.zoomed && !m->view.com_split)
		oled_model_complain(m, OLED_RULE_MODE, "D6h zooms with sequential COM pins");
}

static void deselect_level(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xcf, 0x00);
}

static const struct oled_command commands[] = {
	{ 0x23, 0x23, 1, fade, .analog = true },
	{ 0x26, 0x27, 6, horizontal_scroll },
	{ 0x2c, 0x2d, 6, content_scroll },
	{ 0x81, 0x81, 1, oled_cmd_nonzero_contrast, .reset = 0x7f },
	{ 0x8d, 0x8d, 1, charge_pump, .reset = 0x10, .analog = true },
	{ 0xd6, 0xd6, 1, zoom },
	{ 0xdb, 0xdb, 1, deselect_level, .reset = 0x20, .analog = true },
	{ }
};

static u32 display_clock(const struct oled_model *m)
{
	return oled_divided_clock(m, REG_CLOCK, OSCILLATOR_HZ);
}

static u32 row_period(const struct oled_model *m)
{
	return oled_phase_clocks(m, REG_PHASES) + DRIVE_CLOCKS;
}

static const u16 scroll_intervals[] = { 6, 32, 64, 128, 3, 4, 5, 2 };

const struct oled_chip oled_ssd1306b = {
	.name = "ssd1306b",
	.segs = 128,
	.coms = 64,
	.buses = OLED_ALL_BUSES,
	.max_spi_hz = 10000000,
	.panel_supply = OLED_VCC,
	.order = { .before_reset = BIT(OLED_VBAT), .vbat_outlasts_pump = true },	/* 7.9.2 */
	.has_pump = true,
	.scroll_intervals = scroll_intervals,
	.commands = commands,
	.base = &oled_ssd1306,
	.reset = oled_reset_modes,
	.write = oled_write_in_mode,
	.status = oled_display_status,
	.display_clock = display_clock,
	.row_period = row_period,
};

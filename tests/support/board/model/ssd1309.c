// SPDX-License-Identifier: GPL-2.0-only
/* SSD1309: where rev 1.1, tables 9-1 to 9-5 differ from the SSD1306. */

#include "chip.h"

#define OSCILLATOR_HZ	450000	/* AC characteristics */
#define DRIVE_CLOCKS	65	/* 8.3 */

#define REG_CLOCK	0xd5
#define REG_PHASES	0xd9

static void horizontal_scroll(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xff, 0x00);
	oled_set_up_scroll(m, cmd, cmd[0] == 0x26);
	oled_check_bits(m, cmd, 5, 0xff, 0x00);
	oled_set_up_columns(m, cmd, 6);
}

static void content_scroll(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 5, 0xff, 0x00);
	oled_content_scroll(m, cmd, 6);
}

static void deselect_level(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xc3, 0x00);
}

static const struct oled_command commands[] = {
	{ 0x26, 0x27, 7, horizontal_scroll },
	{ 0x29, 0x2a, 7, oled_cmd_ranged_diagonal },
	{ 0x2c, 0x2d, 7, content_scroll },
	{ 0x8d, 0x8d, 0, NULL },
	{ 0xad, 0xad, 0, NULL },
	{ 0xd5, 0xd5, 1, oled_cmd_accept, .reset = 0x70, .analog = true },
	{ 0xdb, 0xdb, 1, deselect_level, .reset = 0x34, .analog = true },
	/* A module may switch its VCC converter with this pin. */
	{ 0xdc, 0xdc, 1, oled_cmd_number, .reset = 0x02, .max = 3, .analog = true },
	{ OLED_LOCK_OPCODE, OLED_LOCK_OPCODE, 1, oled_cmd_lock, .reset = 0x12 },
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

static const u16 scroll_intervals[] = { 5, 64, 128, 256, 2, 3, 4, 1 };

const struct oled_chip oled_ssd1309 = {
	.name = "ssd1309",
	.segs = 128,
	.coms = 64,
	.buses = OLED_ALL_BUSES,
	.max_spi_hz = 10000000,
	.panel_supply = OLED_VCC,
	.scroll_intervals = scroll_intervals,
	.commands = commands,
	.base = &oled_ssd1306,
	.reset = oled_reset_modes,
	.write = oled_write_in_mode,
	.status = oled_display_status,
	.display_clock = display_clock,
	.row_period = row_period,
};

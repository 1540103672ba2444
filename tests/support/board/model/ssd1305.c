// SPDX-License-Identifier: GPL-2.0-only
/* SSD1305: 132x64. Where rev 1.9, table 9-1 differs from the SSD1306. */

#include "chip.h"

#define OSCILLATOR_HZ	360000	/* table 13-1 */

#define REG_WIDTHS	0x91
#define REG_CLOCK	0xd5
#define REG_PHASES	0xd9

static void horizontal_scroll(struct oled_model *m, const u8 *cmd)
{
	oled_set_up_scroll(m, cmd, cmd[0] == 0x26 || cmd[0] == 0x29);
	m->scroll.shift *= oled_number(m, cmd, 1, 0, 4);
	if (cmd[3] == 7)
		oled_bad_argument(m, cmd, 3);
}

static void diagonal_scroll(struct oled_model *m, const u8 *cmd)
{
	horizontal_scroll(m, cmd);
	oled_set_up_rise(m, cmd);
}

static void pulse_widths(struct oled_model *m, const u8 *cmd)
{
	unsigned int i;

	for (i = 1; i <= 4; i++)
		oled_number(m, cmd, i, 31, 63);
}

static void dim_setting(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xff, 0x00);
}

static void master_configuration(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xff, 0x8e);
}

/* Each of the two modes is a pair of bits that must agree. */
static void color_and_power(struct oled_model *m, const u8 *cmd)
{
	if (cmd[1] != 0x00 && cmd[1] != 0x05 && cmd[1] != 0x30 && cmd[1] != 0x35)
		oled_bad_argument(m, cmd, 1);
}

static void deselect_level(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xc3, 0x00);
}

static const struct oled_command commands[] = {
	{ 0x21, 0x21, 2, oled_cmd_mode_cols, .reset = 0x83 },
	{ 0x26, 0x27, 4, horizontal_scroll },
	{ 0x29, 0x2a, 5, diagonal_scroll },
	{ 0x81, 0x81, 1, oled_cmd_contrast, .reset = 0x80 },
	{ 0x82, 0x82, 1, oled_cmd_accept, .reset = 0x80, .analog = true },
	{ 0x8d, 0x8d, 0, NULL },
	{ 0x91, 0x91, 4, pulse_widths, .reset = 0x313f3f3f, .analog = true },
	/* These act only in area colour mode and after ACh. */
	{ 0x92, 0x93, 4, oled_cmd_accept },
	{ 0xab, 0xab, 3, dim_setting },
	{ 0xac, 0xac, 0, oled_cmd_display },
	{ 0xad, 0xad, 1, master_configuration, .reset = 0x8e, .analog = true },
	{ 0xd5, 0xd5, 1, oled_cmd_accept, .reset = 0x70, .analog = true },
	{ 0xd8, 0xd8, 1, color_and_power, .analog = true },
	{ 0xdb, 0xdb, 1, deselect_level, .reset = 0x34, .analog = true },
	{ 0xe0, 0xe0, 0, oled_cmd_begin_modify },
	{ 0xee, 0xee, 0, oled_cmd_end_modify },
	{ }
};

static u32 display_clock(const struct oled_model *m)
{
	return oled_divided_clock(m, REG_CLOCK, OSCILLATOR_HZ);
}

/* 8.3: the phases and the pulse width of BANK0 */
static u32 row_period(const struct oled_model *m)
{
	return oled_phase_clocks(m, REG_PHASES) + (m->args[REG_WIDTHS] >> 24 & 0x3f) + 1;
}

static const u16 scroll_intervals[] = { 6, 32, 64, 128, 3, 4, 2, 0 };

const struct oled_chip oled_ssd1305 = {
	.name = "ssd1305",
	.segs = 132,
	.coms = 64,
	.buses = BIT(OLED_BUS_I2C) | BIT(OLED_BUS_SPI4) | OLED_PARALLEL_BUSES,
	.max_spi_hz = 4000000,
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

// SPDX-License-Identifier: GPL-2.0-only
/* SSD1306: 128x64 in three addressing modes. Commands: rev 1.1, table 9-1. */

#include "chip.h"

#define OSCILLATOR_HZ	370000	/* table 13-1, at setting 8 */
#define DRIVE_CLOCKS	50	/* 8.3 */

#define REG_CLOCK	0xd5
#define REG_PHASES	0xd9

static void horizontal_scroll(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xff, 0x00);
	oled_set_up_scroll(m, cmd, cmd[0] == 0x26);
	oled_check_bits(m, cmd, 5, 0xff, 0x00);
	oled_check_bits(m, cmd, 6, 0xff, 0xff);
}

static void diagonal_scroll(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xff, 0x00);
	oled_set_up_scroll(m, cmd, cmd[0] == 0x29);
	oled_set_up_rise(m, cmd);
}

/* Application note, 2.1 */
static void charge_pump(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0x3b, 0x10);
	oled_switch_pump(m, cmd[1] & BIT(2));
}

/* Not in rev 1.1: the SSD1306B has it, and 72x40 modules need it. */
static void current_reference(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xcf, 0x00);
	m->view.internal_iref = cmd[1] & BIT(4);
}

static void com_pins(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xcf, 0x02);
	m->view.com_split = cmd[1] & BIT(4);
	m->view.com_swap = cmd[1] & BIT(5);
}

/* The table names three levels, but modules are specified with others too. */
static void deselect_level(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0x8f, 0x00);
}

static const struct oled_command commands[] = {
	{ 0x00, 0x1f, 0, oled_cmd_mode_nibble },
	{ 0x20, 0x20, 1, oled_cmd_addressing, .reset = 0x02 },
	{ 0x21, 0x21, 2, oled_cmd_mode_cols, .reset = 0x7f },
	{ 0x22, 0x22, 2, oled_cmd_mode_pages, .reset = 0x07 },
	{ 0x26, 0x27, 6, horizontal_scroll },
	{ 0x29, 0x2a, 5, diagonal_scroll },
	{ 0x2e, 0x2e, 0, oled_cmd_stop_scroll },
	{ 0x2f, 0x2f, 0, oled_cmd_start_scroll },
	{ 0x40, 0x7f, 0, oled_cmd_start_line },
	{ 0x81, 0x81, 1, oled_cmd_contrast, .reset = 0x7f },
	{ 0x8d, 0x8d, 1, charge_pump, .reset = 0x10 },
	{ 0xa0, 0xa1, 0, oled_cmd_seg_remap },
	{ 0xa3, 0xa3, 2, oled_cmd_scroll_area, .reset = 0x40 },
	{ 0xa4, 0xa5, 0, oled_cmd_entire_on },
	{ 0xa6, 0xa7, 0, oled_cmd_invert },
	{ 0xa8, 0xa8, 1, oled_cmd_mux, .reset = 0x3f },
	{ 0xad, 0xad, 1, current_reference, .analog = true },
	{ 0xae, 0xaf, 0, oled_cmd_display },
	{ 0xb0, 0xb7, 0, oled_cmd_mode_page },
	{ 0xc0, 0xc0, 0, oled_cmd_com_remap },
	{ 0xc8, 0xc8, 0, oled_cmd_com_remap },
	{ 0xd3, 0xd3, 1, oled_cmd_offset },
	{ 0xd5, 0xd5, 1, oled_cmd_accept, .reset = 0x80, .analog = true },
	{ 0xd9, 0xd9, 1, oled_cmd_phases, .reset = 0x22, .analog = true },
	{ 0xda, 0xda, 1, com_pins, .reset = 0x12 },
	{ 0xdb, 0xdb, 1, deselect_level, .reset = 0x20, .analog = true },
	{ 0xe3, 0xe3, 0, oled_cmd_accept },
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

static const u16 scroll_intervals[] = { 5, 64, 128, 256, 3, 4, 25, 2 };

const struct oled_chip oled_ssd1306 = {
	.name = "ssd1306",
	.segs = 128,
	.coms = 64,
	.buses = OLED_ALL_BUSES,
	.max_spi_hz = 10000000,
	.panel_supply = OLED_VCC,
	.has_pump = true,
	.scroll_intervals = scroll_intervals,
	.commands = commands,
	.reset = oled_reset_modes,
	.write = oled_write_in_mode,
	.status = oled_display_status,
	.display_clock = display_clock,
	.row_period = row_period,
};

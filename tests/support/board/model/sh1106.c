// SPDX-License-Identifier: GPL-2.0-only
/* SH1106: 132x64, page addressing only. Commands: v2.2, pages 19 to 31. */

#include "chip.h"

#define OSCILLATOR_HZ	360000	/* page 36, at setting 5 */
#define DRIVE_CLOCKS	50	/* 54 a row after reset */

#define REG_CONVERTER	0xad
#define REG_CLOCK	0xd5
#define REG_PHASES	0xd9

static void converter(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xfe, 0x8a);
	oled_switch_pump(m, m->view.on && cmd[1] & 1);
}

static void converter_voltage(struct oled_model *m, const u8 *cmd)
{
	m->view.pump_level = cmd[0] & 3;
}

/* The converter is enabled after reset, but runs only with the display. */
static void display(struct oled_model *m, const u8 *cmd)
{
	oled_cmd_display(m, cmd);
	oled_set_pump(m, m->view.on && m->reg[REG_CONVERTER] & 1);
}

/* There is no left/right swap. */
static void com_pins(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xef, 0x02);
	m->view.com_split = cmd[1] & BIT(4);
}

/* Real glass blinks at a group of commands with AFh, D9h and DBh in it. No report says at which. */
static const struct oled_command commands[] = {
	{ 0x00, 0x1f, 0, oled_cmd_column_nibble },
	{ 0x30, 0x33, 0, converter_voltage },
	{ 0x40, 0x7f, 0, oled_cmd_start_line },
	{ 0x81, 0x81, 1, oled_cmd_contrast, .reset = 0x80 },
	{ 0xa0, 0xa1, 0, oled_cmd_seg_remap },
	{ 0xa4, 0xa5, 0, oled_cmd_entire_on },
	{ 0xa6, 0xa7, 0, oled_cmd_invert },
	{ 0xa8, 0xa8, 1, oled_cmd_any_mux, .reset = 0x3f },
	{ 0xad, 0xad, 1, converter, .reset = 0x8b, .analog = true, .needs_off = true },
	{ 0xae, 0xaf, 0, display, .blinks = true },
	{ 0xb0, 0xb7, 0, oled_cmd_page },
	{ 0xc0, 0xcf, 0, oled_cmd_com_remap },
	{ 0xd3, 0xd3, 1, oled_cmd_offset },
	{ 0xd5, 0xd5, 1, oled_cmd_accept, .reset = 0x50, .analog = true },
	{ 0xd9, 0xd9, 1, oled_cmd_phases, .reset = 0x22, .analog = true, .blinks = true },
	{ 0xda, 0xda, 1, com_pins, .reset = 0x12 },
	{ 0xdb, 0xdb, 1, oled_cmd_accept, .reset = 0x35, .analog = true, .blinks = true },
	{ 0xe0, 0xe0, 0, oled_cmd_begin_modify },
	{ 0xe3, 0xe3, 0, oled_cmd_accept },
	{ 0xee, 0xee, 0, oled_cmd_end_modify },
	{ }
};

static void reset(struct oled_model *m)
{
	m->pointer.mode = OLED_PAGED;
	m->view.pump_level = 2;
	m->view.com_split = true;
}

/* Command 23 leaves bit 3 open. Real modules give it both ways. */
static u8 status(const struct oled_model *m)
{
	return m->power.in_reset << 7 | oled_display_status(m) | BIT(3);
}

static u32 display_clock(const struct oled_model *m)
{
	return oled_linear_clock(m, REG_CLOCK, OSCILLATOR_HZ);
}

static u32 row_period(const struct oled_model *m)
{
	return oled_phase_clocks(m, REG_PHASES) + DRIVE_CLOCKS;
}

const struct oled_chip oled_sh1106 = {
	.name = "sh1106",
	.segs = 132,
	.coms = 64,
	.buses = OLED_ALL_BUSES,
	.max_spi_hz = 4000000,	/* page 41, from 2.4 V up */
	.panel_supply = OLED_VCC,
	/* Pages 32 to 34 */
	.order = {
		.pulse = 10,
		.recovery = 2,
		.panel_settle = 100000,
		.before_reset = BIT(OLED_VBAT),
		.vbat_outlasts_pump = true,
	},
	.has_pump = true,
	.has_i2c_status = true,
	.i2c_reads_ram = true,
	.page_keeps_column = true,	/* page 15 */
	.commands = commands,
	.reset = reset,
	.write = oled_write_up_to_edge,
	.status = status,
	.display_clock = display_clock,
	.row_period = row_period,
};

// SPDX-License-Identifier: GPL-2.0-only
/* SSD1301: 132x64 and an icon row, page addressing only. Commands: table 2. */

#include "chip.h"

#define OSCILLATOR_HZ	40000	/* table 7 */

#define REG_FRAME	0xaa

/* Display clocks a row for a value of AAh, or 0 if table 2 does not list it. */
static u32 clocks_a_row(u8 setting)
{
	switch (setting & 0x7f) {
	case 0x41:
		return 4;
	case 0x5f:
		return 6;
	case 0x43:
		return 8;
	default:
		return 0;
	}
}

static void frame_frequency(struct oled_model *m, const u8 *cmd)
{
	if (!clocks_a_row(cmd[1]))
		oled_bad_argument(m, cmd, 1);
}

static void no_such_page(struct oled_model *m, const u8 *cmd)
{
	oled_model_complain(m, OLED_RULE_ARGUMENT, "%02Xh is past the icon page", cmd[0]);
}

static void icon_mode(struct oled_model *m, const u8 *cmd)
{
	m->view.icon_mode = cmd[0] & 1;
}

static void current_mode(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0x11, 0x10);
	m->view.current_range = cmd[1] >> 1 & 1;
}

/* E2h is no full reset: contrast, multiplex, remap and on/off survive it. */
static void software_reset(struct oled_model *m, const u8 *cmd)
{
	m->pointer = (struct oled_pointer){ .mode = OLED_PAGED };
	m->view.start_line = 0;
	m->view.com_remap = false;
	m->counts.soft_resets++;
}

static const struct oled_command commands[] = {
	{ 0x00, 0x1f, 0, oled_cmd_column_nibble },
	{ 0x40, 0x7f, 0, oled_cmd_start_line },
	/* The section on the reset circuit says 20h. */
	{ 0x81, 0x81, 1, oled_cmd_contrast, .reset = 0x80 },
	{ 0xa0, 0xa1, 0, oled_cmd_seg_remap },
	{ 0xa4, 0xa5, 0, oled_cmd_entire_on },
	{ 0xa6, 0xa7, 0, oled_cmd_invert },
	{ 0xa8, 0xa8, 1, oled_cmd_any_mux, .reset = 0x3f },
	{ 0xaa, 0xaa, 1, frame_frequency, .reset = 0x5f, .analog = true },
	{ 0xae, 0xaf, 0, oled_cmd_display },
	{ 0xb0, 0xb8, 0, oled_cmd_page },
	{ 0xb9, 0xbf, 0, no_such_page },
	{ 0xc0, 0xcf, 0, oled_cmd_com_remap },
	{ 0xd0, 0xd1, 0, icon_mode },
	{ 0xda, 0xda, 1, current_mode, .reset = 0x10 },
	{ 0xe0, 0xe0, 0, oled_cmd_begin_modify },
	{ 0xe2, 0xe2, 0, software_reset },
	{ 0xe3, 0xe3, 0, oled_cmd_accept },
	{ 0xee, 0xee, 0, oled_cmd_end_modify },
	{ }
};

static void reset(struct oled_model *m)
{
	m->pointer.mode = OLED_PAGED;
}

/* Table 3 */
static u8 status(const struct oled_model *m)
{
	return !m->view.seg_remap << 6 | !m->view.on << 5 | m->power.in_reset << 4;
}

static u32 display_clock(const struct oled_model *m)
{
	return OSCILLATOR_HZ;
}

static u32 row_period(const struct oled_model *m)
{
	return clocks_a_row(m->reg[REG_FRAME]) ?: 6;
}

const struct oled_chip oled_ssd1301 = {
	.name = "ssd1301",
	.segs = 132,
	.coms = 64,
	.buses = BIT(OLED_BUS_I2C) | BIT(OLED_BUS_SPI4) | OLED_PARALLEL_BUSES,
	.max_spi_hz = 4000000,
	.panel_supply = OLED_VEE,
	.has_icons = true,
	.has_i2c_status = true,
	.sleeps_by_entire_on = true,
	.commands = commands,
	.reset = reset,
	.write = oled_write_up_to_edge,
	.status = status,
	.display_clock = display_clock,
	.row_period = row_period,
};

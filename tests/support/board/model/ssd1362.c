// SPDX-License-Identifier: GPL-2.0-only
/* SSD1362: 256x64 in 16 grays. Commands: rev 1.0, table 8-1. */

#include "chip.h"

#define COLS		128	/* of two pixels */
#define ROWS		64

#define OSCILLATOR_HZ	1400000	/* table 12-1 */
#define MAX_SHIFT	8

#define REG_PHASES	0xb1
#define REG_CLOCK	0xb3

static void remap(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0x28, 0x00);
	oled_take_remap(m, cmd[1]);
	m->view.seg_split = cmd[1] & BIT(6);
	m->view.seg_swap = cmd[1] & BIT(7);
}

static void mux(struct oled_model *m, const u8 *cmd)
{
	m->view.mux = oled_number(m, cmd, 1, 3, ROWS - 1) + 1;
}

static void current_reference(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xef, 0x8e);
	m->view.internal_iref = cmd[1] & BIT(4);
}

static void clock_setting(struct oled_model *m, const u8 *cmd)
{
	if ((cmd[1] & 0x0f) > MAX_SHIFT)
		oled_bad_argument(m, cmd, 1);
}

static void gray_table(struct oled_model *m, const u8 *cmd)
{
	oled_take_grays(m, cmd, m->view.gray, 1, 255);
	if (cmd[OLED_GRAY_WIDTHS] <= 140)
		oled_bad_argument(m, cmd, OLED_GRAY_WIDTHS);
}

static void linear_grays(struct oled_model *m, const u8 *cmd)
{
	oled_linear_grays(m->view.gray, 12, 12);
}

static const struct oled_command commands[] = {
	{ 0x15, 0x15, 2, oled_cmd_byte_cols, .reset = 0x7f },
	{ 0x23, 0x23, 1, oled_cmd_number, .max = 0x3f, .analog = true },
	{ 0x75, 0x75, 2, oled_cmd_rows, .reset = 0x3f },
	{ 0x81, 0x81, 1, oled_cmd_nonzero_contrast, .reset = 0x7f },	/* 9.1.3 */
	{ 0xa0, 0xa0, 1, remap, .reset = 0x40 },
	{ 0xa1, 0xa1, 1, oled_cmd_long_start_line },
	{ 0xa2, 0xa2, 1, oled_cmd_offset },
	{ 0xa3, 0xa3, 2, oled_cmd_scroll_area, .reset = 0x40 },
	{ 0xa4, 0xa7, 0, oled_cmd_display_mode },
	{ 0xa8, 0xa8, 1, mux, .reset = 0x3f },
	{ 0xab, 0xab, 1, oled_cmd_regulator, .reset = 0x01 },
	{ 0xad, 0xad, 1, current_reference, .reset = 0x8e },
	{ 0xae, 0xaf, 0, oled_cmd_display },
	{ 0xb1, 0xb1, 1, oled_cmd_phases, .reset = 0x82, .analog = true },
	{ 0xb3, 0xb3, 1, clock_setting, .reset = 0xa1, .analog = true },
	{ 0xb5, 0xb5, 1, oled_cmd_number, .reset = 0x0a, .max = 0x0f, .analog = true },
	{ 0xb6, 0xb6, 1, oled_cmd_number, .reset = 0x04, .min = 1, .max = 0x0f, .analog = true },
	{ 0xb8, 0xb8, 15, gray_table, .reset = 180 },
	{ 0xb9, 0xb9, 0, linear_grays },
	{ 0xbc, 0xbc, 1, oled_cmd_number, .reset = 0x04, .max = 0x1f, .analog = true },
	{ 0xbd, 0xbd, 1, oled_cmd_number, .max = 0x01, .analog = true },
	{ 0xbe, 0xbe, 1, oled_cmd_number, .reset = 0x05, .max = 0x07, .analog = true },
	{ OLED_LOCK_OPCODE, OLED_LOCK_OPCODE, 1, oled_cmd_lock, .reset = 0x12 },
	{ }
};

static void reset(struct oled_model *m)
{
	m->pointer.last_col = COLS - 1;
	m->pointer.last_row = ROWS - 1;
	m->view.seg_split = true;
	linear_grays(m, NULL);
}

static u32 display_clock(const struct oled_model *m)
{
	return oled_shifted_clock(m, REG_CLOCK, OSCILLATOR_HZ, MAX_SHIFT);
}

/* 7.3 */
static u32 row_period(const struct oled_model *m)
{
	return 2 * oled_phase_clocks(m, REG_PHASES) + 15 + m->view.gray[OLED_GRAY_WIDTHS - 1];
}

const struct oled_chip oled_ssd1362 = {
	.name = "ssd1362",
	.segs = 2 * COLS,
	.coms = ROWS,
	.buses = OLED_ALL_BUSES,
	.max_spi_hz = 10000000,
	.panel_supply = OLED_VCC,
	.order = { .settle = 1000, .wake = 50000, .pulse = 100 },	/* 7.9 */
	.has_grays = true,
	.commands = commands,
	.reset = reset,
	.write = oled_write_nibbles,
	.display_clock = display_clock,
	.row_period = row_period,
};

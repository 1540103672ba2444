// SPDX-License-Identifier: GPL-2.0-only
/* SSD1327: 128x128 in 16 grays. Commands: rev 1.8, table 8-1. */

#include "chip.h"

#define COLS		64	/* of two pixels */
#define ROWS		128

#define OSCILLATOR_HZ	595000	/* table 12-1 */

#define REG_PHASES	0xb1
#define REG_CLOCK	0xb3

#define GPIO_HIGH	0x03

/* The area is in columns of two pixels, but a step is one pixel (figure 9-16). */
static void horizontal_scroll(struct oled_model *m, const u8 *cmd)
{
	static const u16 intervals[] = { 6, 32, 64, 256, 3, 4, 5, 2 };
	struct oled_scroll s = { .shift = cmd[0] == 0x26 ? 1 : -1 };

	oled_check_not_scrolling(m, cmd);
	oled_check_bits(m, cmd, 1, 0xff, 0x00);
	s.first_row = oled_number(m, cmd, 2, 0, ROWS - 1);
	s.interval = intervals[oled_number(m, cmd, 3, 0, 7)];
	s.last_row = oled_number(m, cmd, 4, 0, ROWS - 1);
	s.first_col = 2 * oled_number(m, cmd, 5, 0, COLS - 1);
	s.last_col = 2 * oled_number(m, cmd, 6, 0, COLS - 1) + 1;
	oled_check_bits(m, cmd, 7, 0xff, 0x00);
	oled_check_order(m, cmd, s.first_row, s.last_row);
	oled_check_order(m, cmd, s.first_col / 2, s.last_col / 2);
	m->scroll = s;
}

static void remap(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xa8, 0x00);
	oled_take_remap(m, cmd[1]);
	m->view.com_split = cmd[1] & BIT(6);
}

static void gray_table(struct oled_model *m, const u8 *cmd)
{
	oled_take_grays(m, cmd, m->view.gray, 1, 63);
}

static void linear_grays(struct oled_model *m, const u8 *cmd)
{
	oled_linear_grays(m->view.gray, 0, 2);
}

static void gpio(struct oled_model *m, const u8 *cmd)
{
	bool high = oled_number(m, cmd, 1, 0, GPIO_HIGH) == GPIO_HIGH;

	if (m->wiring.converter_on_gpio)
		oled_model_set_supply(m, OLED_VCC, high);
}

static const struct oled_command commands[] = {
	{ 0x15, 0x15, 2, oled_cmd_byte_cols, .reset = 0x3f },
	{ 0x26, 0x27, 7, horizontal_scroll },
	{ 0x2e, 0x2e, 0, oled_cmd_stop_scroll },
	{ 0x2f, 0x2f, 0, oled_cmd_start_scroll },
	{ 0x75, 0x75, 2, oled_cmd_rows, .reset = 0x7f },
	{ 0x81, 0x81, 1, oled_cmd_contrast, .reset = 0x7f },
	{ 0x84, 0x86, 0, oled_cmd_accept },
	{ 0xa0, 0xa0, 1, remap },
	{ 0xa1, 0xa1, 1, oled_cmd_long_start_line },
	{ 0xa2, 0xa2, 1, oled_cmd_offset },
	{ 0xa4, 0xa7, 0, oled_cmd_display_mode },
	{ 0xa8, 0xa8, 1, oled_cmd_mux, .reset = 0x7f },
	{ 0xab, 0xab, 1, oled_cmd_regulator, .reset = 0x01 },
	{ 0xae, 0xaf, 0, oled_cmd_display },
	{ 0xb1, 0xb1, 1, oled_cmd_phases, .reset = 0x74, .analog = true },
	{ 0xb2, 0xb2, 0, oled_cmd_accept },
	{ 0xb3, 0xb3, 1, oled_cmd_accept, .analog = true },
	{ 0xb5, 0xb5, 1, gpio, .reset = 0x02, .analog = true },
	{ 0xb6, 0xb6, 1, oled_cmd_number, .reset = 0x04, .min = 1, .max = 0x0f, .analog = true },
	{ 0xb8, 0xb8, 15, gray_table, .reset = 28 },
	{ 0xb9, 0xb9, 0, linear_grays },
	{ 0xbb, 0xbb, 0, oled_cmd_accept },
	{ 0xbc, 0xbc, 1, oled_cmd_number, .reset = 0x05, .max = 0x0f, .analog = true },
	{ 0xbe, 0xbe, 1, oled_cmd_number, .reset = 0x05, .max = 0x07, .analog = true },
	{ 0xd5, 0xd5, 1, oled_cmd_number, .reset = 0x60, .min = 0x60, .max = 0x63, .analog = true },
	{ OLED_LOCK_OPCODE, OLED_LOCK_OPCODE, 1, oled_cmd_lock, .reset = 0x12 },
	{ }
};

static void reset(struct oled_model *m)
{
	m->pointer.last_col = COLS - 1;
	m->pointer.last_row = ROWS - 1;
	linear_grays(m, NULL);
	if (m->wiring.converter_on_gpio)
		m->power.on[OLED_VCC] = false;
}

static u32 display_clock(const struct oled_model *m)
{
	return oled_divided_clock(m, REG_CLOCK, OSCILLATOR_HZ);
}

/* 7.3 */
static u32 row_period(const struct oled_model *m)
{
	return oled_phase_clocks(m, REG_PHASES) + 2 + m->view.gray[OLED_GRAY_WIDTHS - 1];
}

/* Note 2 on B1h */
static void check_white_width(struct oled_model *m)
{
	u32 phases = oled_phase_clocks(m, REG_PHASES);
	u8 white = m->view.gray[OLED_GRAY_WIDTHS - 1];

	if (white <= phases)
		oled_model_complain(m, OLED_RULE_TIMING, "GS15 takes %u clocks, the phases %u",
				    white, phases);
}

const struct oled_chip oled_ssd1327 = {
	.name = "ssd1327",
	.segs = 2 * COLS,
	.coms = ROWS,
	.buses = OLED_ALL_BUSES,
	.max_spi_hz = 6250000,		/* table 12-4, from 2.1 V up */
	.max_spi3_hz = 10000000,	/* table 12-5 */
	.panel_supply = OLED_VCC,
	.order = { .settle = 1000, .wake = 300000, .pulse = 100 },	/* 7.9 */
	.has_grays = true,
	.commands = commands,
	.reset = reset,
	.write = oled_write_nibbles,
	.display_clock = display_clock,
	.row_period = row_period,
	.check_settings = check_white_width,
};

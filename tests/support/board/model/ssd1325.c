// SPDX-License-Identifier: GPL-2.0-only
/* SSD1325: 128x80 in 16 grays. Commands: rev 2.3, tables 18 and 19. */

#include <linux/kernel.h>

#include "chip.h"

#define COLS		64	/* of two pixels */
#define ROWS		80

#define OSCILLATOR_HZ	630000	/* table 24 */

#define REG_OPTIONS	0x23
#define REG_MASTER	0xad
#define REG_PHASES	0xb1
#define REG_ROW_PERIOD	0xb2
#define REG_CLOCK	0xb3

#define OPTION_FILL	BIT(0)
#define OPTION_WRAP	BIT(1)
#define OPTION_REVERSE	BIT(4)

struct area {
	u8 left, top, right, bottom;
};

/* Takes the corners of 24h or 25h. What either does to the pointer is not given. */
static struct area begin_drawing(struct oled_model *m, const u8 *cmd)
{
	struct area a;

	a.left = oled_number(m, cmd, 1, 0, COLS - 1);
	a.top = oled_number(m, cmd, 2, 0, ROWS - 1);
	a.right = oled_number(m, cmd, 3, 0, COLS - 1);
	a.bottom = oled_number(m, cmd, 4, 0, ROWS - 1);
	if (a.left >= a.right || a.top >= a.bottom)
		oled_model_complain(m, OLED_RULE_ARGUMENT,
				    "%02Xh needs its start below its end on both axes", cmd[0]);
	oled_check_not_scrolling(m, cmd);
	m->pointer.doubts = OLED_DOUBT_UNSET;
	m->decoder.busy_until = m->now + m->busy_ns;
	return a;
}

static void rectangle(struct oled_model *m, const u8 *cmd)
{
	/* 10.2.2 puts the left pixel in the high nibble, unlike table 11. */
	u8 pattern = cmd[5] << 4 | cmd[5] >> 4;
	bool fill = m->reg[REG_OPTIONS] & OPTION_FILL;
	struct area a = begin_drawing(m, cmd);
	unsigned int col, row;

	for (row = a.top; row <= a.bottom; row++)
		for (col = a.left; col <= a.right; col++)
			if (fill || row == a.top || row == a.bottom ||
			    col == a.left || col == a.right)
				oled_store_nibbles(m, col, row, pattern);
	m->counts.fills++;
}

/* Returns true if it overwrote a part of @a that is still to be copied. */
static bool copy_row(struct oled_model *m, const struct area *a, unsigned int row,
		     unsigned int to_col, unsigned int to_row)
{
	u8 flip = m->reg[REG_OPTIONS] & OPTION_REVERSE ? OLED_WHITE : 0;
	bool clobbered = false;
	unsigned int col;

	for (col = a->left; col <= a->right && to_col < COLS; col++) {
		const u8 *from = oled_cells_at(m, col, row);
		u8 *to = oled_cells_at(m, to_col, to_row);

		to[0] = from[0] ^ flip;
		to[1] = from[1] ^ flip;
		if (to_col >= a->left && to_col <= a->right && to_row <= a->bottom &&
		    to_row * COLS + to_col > row * COLS + col)
			clobbered = true;
		if (++to_col == COLS && m->reg[REG_OPTIONS] & OPTION_WRAP)
			to_col = 0;
	}
	return clobbered;
}

/* 10.2.3 allows overlap but gives no order. Raster order is assumed. */
static void copy(struct oled_model *m, const u8 *cmd)
{
	struct area a = begin_drawing(m, cmd);
	unsigned int to_col = oled_number(m, cmd, 5, 0, COLS - 1);
	unsigned int to_row = oled_number(m, cmd, 6, 0, ROWS - 1);
	bool clobbered = false;
	unsigned int row;

	for (row = a.top; row <= a.bottom && to_row < ROWS; row++)
		clobbered |= copy_row(m, &a, row, to_col, to_row++);
	if (clobbered)
		oled_model_complain(m, OLED_RULE_ARGUMENT, "25h overwrites its own source");
	m->counts.copies++;
}

/* Figure 33 moves left. It does not give its remap, so that is taken as off. */
static void horizontal_scroll(struct oled_model *m, const u8 *cmd)
{
	static const u16 intervals[] = { 12, 64, 128, 256 };
	u8 cols = oled_number(m, cmd, 1, 0, COLS - 1);
	u8 rows = oled_number(m, cmd, 2, 2, ROWS);
	u8 speed = oled_number(m, cmd, 3, 0, 3);

	oled_check_not_scrolling(m, cmd);
	m->scroll = (struct oled_scroll){
		.last_col = 2 * COLS - 1,
		.last_row = rows ? rows - 1 : 0,
		.shift = -2 * cols,
		.interval = intervals[speed],
	};
}

/* Table 19 has wrapping off after reset and 10.2.1 has it on: it must be set. */
static void start_scroll(struct oled_model *m, const u8 *cmd)
{
	if (!(m->reg[REG_OPTIONS] & OPTION_WRAP))
		oled_model_complain(m, OLED_RULE_SCROLL, "2Fh without wrapping enabled by 23h");
	oled_cmd_start_scroll(m, cmd);
}

static void contrast(struct oled_model *m, const u8 *cmd)
{
	m->view.contrast = oled_number(m, cmd, 1, 0, 127);
}

static void current_range(struct oled_model *m, const u8 *cmd)
{
	m->view.current_range = cmd[0] & 3;
}

static void remap(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, BIT(3) | BIT(5), 0);
	oled_take_remap(m, cmd[1]);
	m->view.com_split = cmd[1] & BIT(6);
}

static void master_configuration(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0x03, 0x02);
}

static u32 row_period(const struct oled_model *m)
{
	return m->reg[REG_ROW_PERIOD];
}

/* 10.1.15 */
static void check_row_period(struct oled_model *m)
{
	u32 needed = oled_phase_clocks(m, REG_PHASES) + m->view.gray[OLED_GRAY_WIDTHS - 1];

	if (row_period(m) < needed)
		oled_model_complain(m, OLED_RULE_TIMING, "row period %u is below the %u needed",
				    row_period(m), needed);
}

/* ADh takes effect at AFh (10.1.10). */
static void display_on(struct oled_model *m, const u8 *cmd)
{
	m->view.misconfigured = (m->reg[REG_MASTER] & 0x03) != 0x02;
	if (m->view.misconfigured)
		oled_model_complain(m, OLED_RULE_POWER, "AFh before ADh selects the external vcc");
	oled_cmd_display(m, cmd);
}

static void compensation(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0x1f, 0x08);
}

/* Table 17: GS1 is its field, and each later level adds its field plus one. */
static void gray_table(struct oled_model *m, const u8 *cmd)
{
	u8 *gray = m->view.gray;
	unsigned int i;

	gray[0] = oled_number(m, cmd, 1, 0, 7);
	for (i = 1; i < 8; i++) {
		oled_check_bits(m, cmd, i + 1, 0x88, 0x00);
		gray[2 * i - 1] = gray[2 * i - 2] + (cmd[i + 1] & 7) + 1;
		gray[2 * i] = gray[2 * i - 1] + (cmd[i + 1] >> 4 & 7) + 1;
	}
}

static void precharge_voltage(struct oled_model *m, const u8 *cmd)
{
	if ((cmd[1] & 0xc0) == 0x40)
		oled_bad_argument(m, cmd, 1);
}

static void segment_low_voltage(struct oled_model *m, const u8 *cmd)
{
	if ((cmd[1] & 0x0f) != 0x02 && (cmd[1] & 0x0f) != 0x0e)
		oled_bad_argument(m, cmd, 1);
}

static const struct oled_command commands[] = {
	{ 0x15, 0x15, 2, oled_cmd_byte_cols, .reset = 0x3f },
	{ 0x23, 0x23, 1, oled_cmd_accept, .reset = OPTION_FILL },
	{ 0x24, 0x24, 5, rectangle },
	{ 0x25, 0x25, 6, copy },
	{ 0x26, 0x26, 3, horizontal_scroll },
	{ 0x2e, 0x2e, 0, oled_cmd_stop_scroll },
	{ 0x2f, 0x2f, 0, start_scroll },
	{ 0x75, 0x75, 2, oled_cmd_rows, .reset = 0x4f },
	{ 0x81, 0x81, 1, contrast, .reset = 0x40 },
	{ 0x84, 0x86, 0, current_range },
	{ 0xa0, 0xa0, 1, remap },
	{ 0xa1, 0xa1, 1, oled_cmd_long_start_line },
	{ 0xa2, 0xa2, 1, oled_cmd_offset },
	{ 0xa4, 0xa7, 0, oled_cmd_display_mode },
	{ 0xa8, 0xa8, 1, oled_cmd_mux, .reset = 0x4f },
	{ 0xad, 0xad, 1, master_configuration, .reset = 0x03, .analog = true },
	{ 0xae, 0xae, 0, oled_cmd_display },
	{ 0xaf, 0xaf, 0, display_on },
	{ 0xb0, 0xb0, 1, compensation, .reset = 0x08, .analog = true },
	{ 0xb1, 0xb1, 1, oled_cmd_phases, .reset = 0x53, .analog = true },
	/* The range in 10.1.15 is too short for the widest gray table. */
	{ 0xb2, 0xb2, 1, oled_cmd_number, .reset = 0x25, .min = 2, .max = 158, .analog = true },
	{ 0xb3, 0xb3, 1, oled_cmd_accept, .reset = 0x41, .analog = true },
	{ 0xb4, 0xb4, 1, oled_cmd_number, .max = 7, .analog = true },
	{ 0xb8, 0xb8, 8, gray_table, .reset = 0x11 },
	{ 0xbc, 0xbc, 1, precharge_voltage, .reset = 0x18, .analog = true },
	{ 0xbe, 0xbe, 1, oled_cmd_number, .reset = 0x11, .max = 0x1f, .analog = true },
	{ 0xbf, 0xbf, 1, segment_low_voltage, .reset = 0x0e, .analog = true },
	{ 0xe3, 0xe3, 0, oled_cmd_accept },
	{ }
};

static void reset(struct oled_model *m)
{
	m->pointer.last_col = COLS - 1;
	m->pointer.last_row = ROWS - 1;
	oled_linear_grays(m->view.gray, 1, 2);
}

/* The nibbles are as in table 18 and 8.3; 10.1.16 has them the other way round. */
static u32 display_clock(const struct oled_model *m)
{
	return oled_divided_clock(m, REG_CLOCK, OSCILLATOR_HZ);
}

const struct oled_chip oled_ssd1325 = {
	.name = "ssd1325",
	.segs = 2 * COLS,
	.coms = ROWS,
	.buses = BIT(OLED_BUS_SPI4) | OLED_PARALLEL_BUSES,
	.max_spi_hz = 4000000,
	.panel_supply = OLED_VCC,
	.order = { .recovery = 2 },	/* table 24 */
	.has_grays = true,
	/* The datasheet shows remap at 80 rows only; this fits the known modules. */
	.remaps_all_coms = true,
	.commands = commands,
	.reset = reset,
	.write = oled_write_nibbles,
	.status = oled_display_status,
	.display_clock = display_clock,
	.row_period = row_period,
	.check_settings = check_row_period,
};

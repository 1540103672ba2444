// SPDX-License-Identifier: GPL-2.0-only
/*
 * SSD1306: 128x64 in three addressing modes. Commands: rev 1.1, table 9-1.
 *
 * The SSD1309 and SSD1315 are modelled without their datasheets, as differences
 * that public drivers show. Their clocks and limits are the SSD1306's.
 */

#include "chip.h"

#define COLS		128
#define PAGES		8

#define OSCILLATOR_HZ	370000	/* table 13-1, at setting 8 */
#define DRIVE_CLOCKS	50	/* 8.3 */

#define REG_CLOCK	0xd5
#define REG_PHASES	0xd9

static bool is_paged(enum oled_addressing mode)
{
	return mode == OLED_PAGED;
}

/* Real chips obey in the wrong mode too, and drivers rely on that. */
static void check_mode(struct oled_model *m, const u8 *cmd, bool paged)
{
	if (is_paged(m->pointer.mode) != paged)
		oled_model_complain(m, OLED_RULE_MODE, "%02Xh %s page addressing", cmd[0],
				    paged ? "outside" : "in");
}

/*
 * Table 9-1 has the nibble go to a start register, 10.1.3 to the pointer.
 * Both are kept, and the address is in doubt while they differ.
 */
static void column_nibble(struct oled_model *m, const u8 *cmd)
{
	struct oled_pointer *p = &m->pointer;

	check_mode(m, cmd, true);
	if (cmd[0] > 0x17)
		oled_model_complain(m, OLED_RULE_ARGUMENT, "%02Xh is past the last column", cmd[0]);

	p->col = oled_with_nibble(p->col, cmd[0]) % COLS;
	p->paged_col = oled_with_nibble(p->paged_col, cmd[0]) % COLS;
	p->doubts &= ~(cmd[0] & 0x10 ? OLED_DOUBT_COL_HIGH : OLED_DOUBT_COL_LOW);
	p->doubts &= ~(OLED_DOUBT_NIBBLE | OLED_DOUBT_END);
	if (p->col != p->paged_col)
		p->doubts |= OLED_DOUBT_NIBBLE;
}

static void page(struct oled_model *m, const u8 *cmd)
{
	check_mode(m, cmd, true);
	oled_cmd_page(m, cmd);
}

static void addressing(struct oled_model *m, const u8 *cmd)
{
	static const enum oled_addressing modes[] = {
		OLED_HORIZONTAL, OLED_VERTICAL, OLED_PAGED
	};
	enum oled_addressing mode = modes[oled_number(m, cmd, 1, 0, 2)];
	struct oled_pointer *p = &m->pointer;

	if (is_paged(mode) != is_paged(p->mode))
		p->doubts = OLED_DOUBT_UNSET;
	p->mode = mode;
}

static void window_cols(struct oled_model *m, const u8 *cmd)
{
	check_mode(m, cmd, false);
	oled_set_window_cols(m, cmd, COLS - 1);
}

static void window_pages(struct oled_model *m, const u8 *cmd)
{
	check_mode(m, cmd, false);
	oled_set_window_rows(m, cmd, PAGES - 1);
}

/* Arguments 2 to 4, which all four set-up commands share. */
static void set_up_scroll(struct oled_model *m, const u8 *cmd, bool right)
{
	static const u16 intervals[] = { 5, 64, 128, 256, 3, 4, 25, 2 };
	u8 first = oled_number(m, cmd, 2, 0, PAGES - 1);
	u8 speed = oled_number(m, cmd, 3, 0, 7);
	u8 last = oled_number(m, cmd, 4, 0, PAGES - 1);

	oled_check_not_scrolling(m, cmd);
	oled_check_order(m, cmd, first, last);
	m->scroll = (struct oled_scroll){
		.last_col = COLS - 1,
		.first_row = first * 8,
		.last_row = last * 8 + 7,
		.shift = right ? 1 : -1,
		.interval = intervals[speed],
	};
}

static void set_up_rise(struct oled_model *m, const u8 *cmd)
{
	m->scroll.rise = oled_number(m, cmd, 5, 0, 63);
	if (m->scroll.rise && m->scroll.rise >= m->view.area_rows)
		oled_bad_argument(m, cmd, 5);
}

static void horizontal_scroll(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xff, 0x00);
	set_up_scroll(m, cmd, cmd[0] == 0x26);
	oled_check_bits(m, cmd, 5, 0xff, 0x00);
	oled_check_bits(m, cmd, 6, 0xff, 0xff);
}

static void diagonal_scroll(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xff, 0x00);
	set_up_scroll(m, cmd, cmd[0] == 0x29);
	set_up_rise(m, cmd);
}

/* The reset value breaks the table's own limit below 64 rows, so it is exempt. */
static void scroll_area(struct oled_model *m, const u8 *cmd)
{
	struct oled_view *view = &m->view;

	oled_check_not_scrolling(m, cmd);
	view->area_top = oled_number(m, cmd, 1, 0, 63);
	view->area_rows = oled_number(m, cmd, 2, 0, 64);
	if (view->area_top + view->area_rows > view->mux && (cmd[1] || cmd[2] != 64))
		oled_model_complain(m, OLED_RULE_ARGUMENT, "A3h reaches past the %u rows driven",
				    view->mux);
}

/* Application note, 2.1 */
static void charge_pump(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0x3b, 0x10);
	m->view.pump_late |= m->view.on && !m->view.pump && (cmd[1] & BIT(2));
	oled_set_pump(m, cmd[1] & BIT(2));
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

static const struct oled_command ssd1306_commands[] = {
	{ 0x00, 0x1f, 0, column_nibble },
	{ 0x20, 0x20, 1, addressing, .reset = 0x02 },
	{ 0x21, 0x21, 2, window_cols, .reset = 0x7f },
	{ 0x22, 0x22, 2, window_pages, .reset = 0x07 },
	{ 0x26, 0x27, 6, horizontal_scroll },
	{ 0x29, 0x2a, 5, diagonal_scroll },
	{ 0x2e, 0x2e, 0, oled_cmd_stop_scroll },
	{ 0x2f, 0x2f, 0, oled_cmd_start_scroll },
	{ 0x40, 0x7f, 0, oled_cmd_start_line },
	{ 0x81, 0x81, 1, oled_cmd_contrast, .reset = 0x7f },
	{ 0x8d, 0x8d, 1, charge_pump, .reset = 0x10 },
	{ 0xa0, 0xa1, 0, oled_cmd_seg_remap },
	{ 0xa3, 0xa3, 2, scroll_area, .reset = 0x40 },
	{ 0xa4, 0xa5, 0, oled_cmd_entire_on },
	{ 0xa6, 0xa7, 0, oled_cmd_invert },
	{ 0xa8, 0xa8, 1, oled_cmd_mux, .reset = 0x3f },
	{ 0xad, 0xad, 1, current_reference, .analog = true },
	{ 0xae, 0xaf, 0, oled_cmd_display },
	{ 0xb0, 0xb7, 0, page },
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

static void set_up_scroll_columns(struct oled_model *m, const u8 *cmd)
{
	m->scroll.first_col = oled_number(m, cmd, 6, 0, COLS - 1);
	m->scroll.last_col = oled_number(m, cmd, 7, 0, COLS - 1);
	oled_check_order(m, cmd, m->scroll.first_col, m->scroll.last_col);
}

static void ssd1309_horizontal_scroll(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xff, 0x00);
	set_up_scroll(m, cmd, !(cmd[0] & 1));
	oled_check_bits(m, cmd, 5, 0xff, 0x00);
	set_up_scroll_columns(m, cmd);
}

static void ssd1309_diagonal_scroll(struct oled_model *m, const u8 *cmd)
{
	set_up_scroll(m, cmd, cmd[0] == 0x29);
	m->scroll.shift *= oled_number(m, cmd, 1, 0, 1);
	set_up_rise(m, cmd);
	set_up_scroll_columns(m, cmd);
}

static void ssd1309_scroll_one_column(struct oled_model *m, const u8 *cmd)
{
	struct oled_scroll continuous = m->scroll;

	ssd1309_horizontal_scroll(m, cmd);
	oled_scroll_steps(m, 1);
	m->scroll = continuous;
}

static void ssd1309_deselect_level(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xc3, 0x00);
}

static void ssd1309_gpio(struct oled_model *m, const u8 *cmd)
{
	oled_number(m, cmd, 1, 0, 3);
}

static void ssd1309_lock(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xfb, 0x12);
	m->decoder.locked = cmd[1] & BIT(2);
}

static const struct oled_command ssd1309_commands[] = {
	{ 0x26, 0x27, 7, ssd1309_horizontal_scroll },
	{ 0x29, 0x2a, 7, ssd1309_diagonal_scroll },
	{ 0x2c, 0x2d, 7, ssd1309_scroll_one_column },
	{ 0x8d, 0x8d, 0, NULL },
	{ 0xad, 0xad, 0, NULL },
	{ 0xdb, 0xdb, 1, ssd1309_deselect_level, .reset = 0x34, .analog = true },
	{ 0xdc, 0xdc, 1, ssd1309_gpio },
	{ OLED_LOCK_OPCODE, OLED_LOCK_OPCODE, 1, ssd1309_lock, .reset = 0x12 },
	{ }
};

/* Fading and zoom are kept as registers; the glass does not show them. */
static const struct oled_command ssd1315_commands[] = {
	{ 0x23, 0x23, 1, oled_cmd_accept, .analog = true },
	{ 0xd6, 0xd6, 1, oled_cmd_accept, .analog = true },
	{ }
};

static void reset(struct oled_model *m)
{
	m->pointer.mode = OLED_PAGED;
	m->pointer.last_col = COLS - 1;
	m->pointer.last_row = PAGES - 1;
	m->view.contrast = 0x7f;
	m->view.com_split = true;
}

/*
 * 10.1.3 wraps from the column end to the column start, and does not say
 * whether those are the ones that 21h set. Where it matters, that is a doubt.
 */
static void step_in_page(struct oled_pointer *p)
{
	bool at_edge = p->col == COLS - 1;
	bool at_end = p->col == p->last_col;

	if (at_edge != at_end || (at_edge && p->paged_col != p->first_col))
		p->doubts |= OLED_DOUBT_END;
	p->col = at_edge ? p->paged_col : p->col + 1;
}

static void write(struct oled_model *m, u8 byte)
{
	oled_store_page_byte(m, byte);
	if (is_paged(m->pointer.mode))
		step_in_page(&m->pointer);
	else
		oled_step_in_window(m, COLS, PAGES);
}

/* Table 9-2 */
static u8 status(const struct oled_model *m)
{
	return m->view.on ? 0 : BIT(6);
}

static u32 display_clock(const struct oled_model *m)
{
	u8 clock = m->reg[REG_CLOCK];

	return oled_oscillator(OSCILLATOR_HZ, (clock >> 4) - 8) / ((clock & 0x0f) + 1);
}

static u32 row_period(const struct oled_model *m)
{
	return (m->reg[REG_PHASES] & 0x0f) + (m->reg[REG_PHASES] >> 4) + DRIVE_CLOCKS;
}

#define SSD1306_FAMILY								\
	.segs = COLS,								\
	.coms = PAGES * 8,							\
	.buses = BIT(OLED_BUS_I2C) | BIT(OLED_BUS_SPI4) | BIT(OLED_BUS_SPI3) |	\
		 OLED_PARALLEL_BUSES,						\
	.max_spi_hz = 10000000,							\
	.panel_supply = OLED_VCC,						\
	.reset = reset,								\
	.write = write,								\
	.status = status,							\
	.display_clock = display_clock,						\
	.row_period = row_period

const struct oled_chip oled_ssd1306 = {
	SSD1306_FAMILY,
	.name = "ssd1306",
	.has_pump = true,
	.commands = ssd1306_commands,
};

const struct oled_chip oled_ssd1309 = {
	SSD1306_FAMILY,
	.name = "ssd1309",
	.commands = ssd1309_commands,
	.inherited = ssd1306_commands,
};

const struct oled_chip oled_ssd1315 = {
	SSD1306_FAMILY,
	.name = "ssd1315",
	.has_pump = true,
	.commands = ssd1315_commands,
	.inherited = ssd1306_commands,
};

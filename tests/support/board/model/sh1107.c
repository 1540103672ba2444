// SPDX-License-Identifier: GPL-2.0-only
/*
 * SH1107: 128x128. Where v2.1, pages 23 to 42 differ from the SH1106.
 *
 * A column of RAM is a COM line and a page is eight SEG lines (figure 10).
 * D3h moves as on the other chips. Page 32 reads as the other way round, but
 * glass of 64 lines needs 60h, which centres it only this way.
 */

#include "chip.h"

#define COLS		128
#define PAGES		16

#define OSCILLATOR_HZ	720000	/* page 47 */
#define DRIVE_CLOCKS	50	/* 54 a row after reset */

#define REG_CLOCK	0xd5
#define REG_PHASES	0xd9

static void addressing(struct oled_model *m, const u8 *cmd)
{
	m->pointer.mode = cmd[0] & 1 ? OLED_VERTICAL : OLED_PAGED;
}

static void converter(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xf0, 0x80);
	oled_switch_pump(m, m->view.on && cmd[1] & 1);
}

/* The pre-charge may be left out (page 36). */
static void phases(struct oled_model *m, const u8 *cmd)
{
	oled_number(m, cmd, 1, 0x10, 0xff);
}

static const struct oled_command commands[] = {
	{ 0x20, 0x21, 0, addressing },
	{ 0x30, 0x7f, 0, NULL },
	{ 0xa8, 0xa8, 1, oled_cmd_any_mux, .reset = 0x7f },
	{ 0xad, 0xad, 1, converter, .reset = 0x81, .analog = true, .needs_off = true },
	{ 0xb0, 0xbf, 0, oled_cmd_page },
	{ 0xd9, 0xd9, 1, phases, .reset = 0x22, .analog = true, .blinks = true },
	{ 0xda, 0xda, 0, NULL },
	{ 0xdc, 0xdc, 1, oled_cmd_long_start_line },
	{ }
};

static void reset(struct oled_model *m)
{
	m->pointer.mode = OLED_PAGED;
}

/*
 * Each mode wraps to a "start address" and leaves the other axis alone (pages
 * 24 and 26). u8g2 relies on column 0; the page stays in doubt.
 */
static void write(struct oled_model *m, u8 byte)
{
	struct oled_pointer *p = &m->pointer;
	unsigned int bit, seg;

	p->col %= COLS;
	for (bit = 0; bit < 8; bit++) {
		seg = p->row * 8 + bit;
		if (m->view.seg_remap)
			seg = m->chip->segs - 1 - seg;
		m->ram[p->col][seg] = byte & BIT(bit) ? OLED_WHITE : 0;
	}
	if (p->mode == OLED_PAGED) {
		p->col = (p->col + 1) % COLS;
	} else if (++p->row == PAGES) {
		p->row = 0;
		p->doubts |= OLED_DOUBT_ROW;
	}
}

/* Page 40 */
static u8 status(const struct oled_model *m)
{
	return m->power.in_reset << 7 | oled_display_status(m) | 0x07;
}

static u32 display_clock(const struct oled_model *m)
{
	return oled_linear_clock(m, REG_CLOCK, OSCILLATOR_HZ);
}

/* Without a pre-charge the drive is two clocks longer (page 36). */
static u32 row_period(const struct oled_model *m)
{
	u32 extra = m->reg[REG_PHASES] & 0x0f ? 0 : 2;

	return oled_phase_clocks(m, REG_PHASES) + DRIVE_CLOCKS + extra;
}

const struct oled_chip oled_sh1107 = {
	.name = "sh1107",
	.segs = PAGES * 8,
	.coms = COLS,
	.buses = OLED_ALL_BUSES,
	.max_spi_hz = 4000000,	/* pages 52 and 53, from 2.4 V up */
	.panel_supply = OLED_VCC,
	/* Pages 43 to 45 and 55 */
	.order = { .pulse = 10, .recovery = 2, .before_reset = BIT(OLED_VBAT) | BIT(OLED_VCC) },
	.has_pump = true,
	.has_i2c_status = true,
	.i2c_reads_ram = true,
	.page_keeps_column = true,	/* page 17 */
	.commands = commands,
	.base = &oled_sh1106,
	.reset = reset,
	.write = write,
	.status = status,
	.display_clock = display_clock,
	.row_period = row_period,
};

// SPDX-License-Identifier: GPL-2.0-only
/* SSD1315: where rev 1.1, appendix IV, table 1-1 differs from the SSD1306B. */

#include "chip.h"

#define OSCILLATOR_HZ	688000	/* AC characteristics */

#define REG_CLOCK	0xd5
#define REG_PHASES	0xd9

static void horizontal_scroll(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xff, 0x00);
	oled_set_up_scroll(m, cmd, cmd[0] == 0x26);
	oled_set_up_columns(m, cmd, 5);
}

/* It has no 6 V setting. */
static void charge_pump(struct oled_model *m, const u8 *cmd)
{
	if ((cmd[1] & 0x7a) != 0x10 || (cmd[1] & 0x81) == 0x01)
		oled_bad_argument(m, cmd, 1);
	oled_switch_pump(m, cmd[1] & BIT(2));
}

static const struct oled_command commands[] = {
	{ 0x26, 0x27, 6, horizontal_scroll },
	{ 0x29, 0x2a, 7, oled_cmd_ranged_diagonal },
	{ 0x8d, 0x8d, 1, charge_pump, .reset = 0x10, .analog = true },
	{ }
};

/* Unlike the other datasheets, 1.2.3 does not say that page mode wraps. */
static void write(struct oled_model *m, u8 byte)
{
	if (m->pointer.mode == OLED_PAGED && m->pointer.col == m->chip->segs - 1)
		m->pointer.doubts |= OLED_DOUBT_END;
	oled_write_in_mode(m, byte);
}

static u32 display_clock(const struct oled_model *m)
{
	return oled_divided_clock(m, REG_CLOCK, OSCILLATOR_HZ);
}

/* Table 1-1 has two clocks for each step of D9h, and 6.3 has 103 in all after reset. */
static u32 row_period(const struct oled_model *m)
{
	return 2 * oled_phase_clocks(m, REG_PHASES) + 95;
}

static const u16 scroll_intervals[] = { 6, 32, 64, 128, 3, 4, 5, 2 };

const struct oled_chip oled_ssd1315 = {
	.name = "ssd1315",
	.segs = 128,
	.coms = 64,
	.buses = OLED_ALL_BUSES,
	.max_spi_hz = 10000000,
	.panel_supply = OLED_VCC,
	/* 6.9 */
	.order = { .settle = 20000, .before_reset = BIT(OLED_VBAT), .vbat_outlasts_pump = true },
	.has_pump = true,
	.scroll_intervals = scroll_intervals,
	.commands = commands,
	.base = &oled_ssd1306b,
	.reset = oled_reset_modes,
	.write = write,
	.status = oled_display_status,
	.display_clock = display_clock,
	.row_period = row_period,
};

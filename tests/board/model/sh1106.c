// SPDX-License-Identifier: GPL-2.0-only
/*
 * SH1106: 132x64, page addressing only.
 *
 * It is modelled without its datasheet, from public drivers and command
 * summaries. The clocks are assumptions: the SSD1306's frame timing, and the
 * lower of the SPI limits that the other chips have.
 */

#include "chip.h"

#define OSCILLATOR_HZ	370000	/* at setting 5 */
#define DRIVE_CLOCKS	50

#define REG_CONVERTER	0xad
#define REG_CLOCK	0xd5
#define REG_PHASES	0xd9

/* The converter is enabled after reset, but runs only with the display. */
static void update_converter(struct oled_model *m)
{
	oled_set_pump(m, m->view.on && m->reg[REG_CONVERTER] & 1);
}

static void converter(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xfe, 0x8a);
	update_converter(m);
}

static void display(struct oled_model *m, const u8 *cmd)
{
	oled_cmd_display(m, cmd);
	update_converter(m);
}

/* There is no left/right swap. */
static void com_pins(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xef, 0x02);
	m->view.com_split = cmd[1] & BIT(4);
}

static const struct oled_command commands[] = {
	{ 0x00, 0x1f, 0, oled_cmd_column_nibble },
	{ 0x30, 0x33, 0, oled_cmd_accept },	/* the converter's voltage */
	{ 0x40, 0x7f, 0, oled_cmd_start_line },
	{ 0x81, 0x81, 1, oled_cmd_contrast, .reset = 0x80 },
	{ 0xa0, 0xa1, 0, oled_cmd_seg_remap },
	{ 0xa4, 0xa5, 0, oled_cmd_entire_on },
	{ 0xa6, 0xa7, 0, oled_cmd_invert },
	{ 0xa8, 0xa8, 1, oled_cmd_any_mux, .reset = 0x3f },
	{ 0xad, 0xad, 1, converter, .reset = 0x8b },
	{ 0xae, 0xaf, 0, display },
	{ 0xb0, 0xb7, 0, oled_cmd_page },
	{ 0xc0, 0xcf, 0, oled_cmd_com_remap },
	{ 0xd3, 0xd3, 1, oled_cmd_offset },
	{ 0xd5, 0xd5, 1, oled_cmd_accept, .reset = 0x50, .analog = true },
	{ 0xd9, 0xd9, 1, oled_cmd_phases, .reset = 0x22, .analog = true },
	{ 0xda, 0xda, 1, com_pins, .reset = 0x12 },
	{ 0xdb, 0xdb, 1, oled_cmd_accept, .reset = 0x35, .analog = true },
	{ 0xe0, 0xe0, 0, oled_cmd_begin_modify },
	{ 0xe3, 0xe3, 0, oled_cmd_accept },
	{ 0xee, 0xee, 0, oled_cmd_end_modify },
	{ }
};

static void reset(struct oled_model *m)
{
	m->pointer.mode = OLED_PAGED;
	m->view.contrast = 0x80;
	m->view.com_split = true;
}

static u8 status(const struct oled_model *m)
{
	return m->view.on ? 0 : BIT(6);
}

static u32 display_clock(const struct oled_model *m)
{
	u8 clock = m->reg[REG_CLOCK];

	return oled_oscillator(OSCILLATOR_HZ, (clock >> 4) - 5) / ((clock & 0x0f) + 1);
}

static u32 row_period(const struct oled_model *m)
{
	return (m->reg[REG_PHASES] & 0x0f) + (m->reg[REG_PHASES] >> 4) + DRIVE_CLOCKS;
}

const struct oled_chip oled_sh1106 = {
	.name = "sh1106",
	.segs = 132,
	.coms = 64,
	.buses = BIT(OLED_BUS_I2C) | BIT(OLED_BUS_SPI4) | BIT(OLED_BUS_SPI3) | OLED_PARALLEL_BUSES,
	.max_spi_hz = 4000000,
	.panel_supply = OLED_VCC,
	.has_pump = true,
	.has_i2c_status = true,
	.commands = commands,
	.reset = reset,
	.write = oled_write_up_to_edge,
	.status = status,
	.display_clock = display_clock,
	.row_period = row_period,
};

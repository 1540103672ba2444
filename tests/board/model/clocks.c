// SPDX-License-Identifier: GPL-2.0-only
/* The limit of the bus clock, and the way from the oscillator to the frame rate. */

#include <linux/export.h>
#include <linux/kernel.h>

#include "chip.h"

#define MAX_I2C_HZ	400000

u32 oled_model_max_clock(const struct oled_model *m)
{
	return m->wiring.bus == OLED_BUS_I2C ? MAX_I2C_HZ : m->chip->max_spi_hz;
}
EXPORT_SYMBOL_GPL(oled_model_max_clock);

/*
 * By the high nibble of a register. Of Solomon's chips only the SSD1325 gives
 * a step size (table 18, B3h); it serves for all.
 */
u32 oled_oscillator(const struct oled_model *m, u8 opcode, u32 reset_hz)
{
	int steps = (m->reg[opcode] >> 4) - (oled_find_command(m->chip, opcode)->reset >> 4);
	u32 hz = reset_hz;

	for (; steps > 0; steps--)
		hz = hz * 105 / 100;
	for (; steps < 0; steps++)
		hz = hz * 100 / 105;
	return hz;
}

u32 oled_divided_clock(const struct oled_model *m, u8 opcode, u32 reset_hz)
{
	return oled_oscillator(m, opcode, reset_hz) / ((m->reg[opcode] & 0x0f) + 1);
}

u32 oled_phase_clocks(const struct oled_model *m, u8 opcode)
{
	return (m->reg[opcode] & 0x0f) + (m->reg[opcode] >> 4);
}

u32 oled_model_row_period(const struct oled_model *m)
{
	return m->chip->row_period(m);
}
EXPORT_SYMBOL_GPL(oled_model_row_period);

u32 oled_model_frame_mhz(const struct oled_model *m)
{
	u32 clocks = oled_model_row_period(m) * (m->view.mux + m->chip->has_icons);

	return m->chip->display_clock(m) * 1000 / max(clocks, 1U);
}
EXPORT_SYMBOL_GPL(oled_model_frame_mhz);

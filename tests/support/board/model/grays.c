// SPDX-License-Identifier: GPL-2.0-only
/* What the chips with 16 grays have in common. */

#include "chip.h"

/* The two cells of a column, lower SEG pin first (SSD1325 tables 11 and 13). */
u8 *oled_cells_at(struct oled_model *m, unsigned int col, unsigned int row)
{
	return &m->ram[row][m->view.seg_remap ? m->chip->segs - 2 - 2 * col : 2 * col];
}

void oled_store_nibbles(struct oled_model *m, unsigned int col, unsigned int row, u8 byte)
{
	u8 *cells = oled_cells_at(m, col, row);

	cells[m->view.nibble_remap] = byte & 0x0f;
	cells[!m->view.nibble_remap] = byte >> 4;
}

void oled_write_nibbles(struct oled_model *m, u8 byte)
{
	oled_store_nibbles(m, m->pointer.col, m->pointer.row, byte);
	oled_step_in_window(m, m->chip->segs / 2, m->chip->coms);
}

/* The bits of A0h on which the SSD1325, SSD1327 and SSD1362 agree */
void oled_take_remap(struct oled_model *m, u8 bits)
{
	m->view.seg_remap = bits & BIT(0);
	m->view.nibble_remap = bits & BIT(1);
	m->pointer.mode = bits & BIT(2) ? OLED_VERTICAL : OLED_HORIZONTAL;
	m->view.com_remap = bits & BIT(4);
}

void oled_linear_grays(u8 *gray, u8 first, u8 step)
{
	unsigned int i;

	for (i = 0; i < OLED_GRAY_WIDTHS; i++)
		gray[i] = first + i * step;
}

/* B8h with fifteen widths, each above the one before */
void oled_take_grays(struct oled_model *m, const u8 *cmd, u8 *gray, u8 min, u8 max)
{
	unsigned int i;

	for (i = 0; i < OLED_GRAY_WIDTHS; i++) {
		gray[i] = oled_number(m, cmd, i + 1, min, max);
		if (i && cmd[i + 1] <= cmd[i])
			oled_bad_argument(m, cmd, i + 1);
	}
}

void oled_cmd_byte_cols(struct oled_model *m, const u8 *cmd)
{
	oled_set_window_cols(m, cmd, m->chip->segs / 2 - 1);
}

void oled_cmd_rows(struct oled_model *m, const u8 *cmd)
{
	oled_set_window_rows(m, cmd, m->chip->coms - 1);
}

void oled_cmd_display_mode(struct oled_model *m, const u8 *cmd)
{
	m->view.entire_on = cmd[0] == 0xa5;
	m->view.entire_off = cmd[0] == 0xa6;
	m->view.inverted = cmd[0] == 0xa7;
}

/* The module is taken to have no other source for its core. */
void oled_cmd_regulator(struct oled_model *m, const u8 *cmd)
{
	m->view.regulator_off = !oled_number(m, cmd, 1, 0, 1);
}

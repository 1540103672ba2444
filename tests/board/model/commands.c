// SPDX-License-Identifier: GPL-2.0-only
/* Commands that mean the same in more than one chip family. */

#include "chip.h"

/* For NOP, and for registers in which every value is valid. */
void oled_cmd_accept(struct oled_model *m, const u8 *cmd)
{
}

void oled_cmd_display(struct oled_model *m, const u8 *cmd)
{
	m->view.on = cmd[0] & 1;
	m->view.pump_late = false;
	if (!m->view.on)
		return;
	oled_check_power_for_display(m);
	if (oled_shows_stale_ram(m))
		oled_model_complain(m, OLED_RULE_GARBAGE, "AFh shows RAM that was not written");
}

void oled_cmd_contrast(struct oled_model *m, const u8 *cmd)
{
	m->view.contrast = cmd[1];
}

void oled_cmd_seg_remap(struct oled_model *m, const u8 *cmd)
{
	m->view.seg_remap = cmd[0] & 1;
}

void oled_cmd_com_remap(struct oled_model *m, const u8 *cmd)
{
	m->view.com_remap = cmd[0] & BIT(3);
}

void oled_cmd_entire_on(struct oled_model *m, const u8 *cmd)
{
	m->view.entire_on = cmd[0] & 1;
}

void oled_cmd_invert(struct oled_model *m, const u8 *cmd)
{
	m->view.inverted = cmd[0] & 1;
}

/* Nothing says that 2Eh undoes a vertical scroll, so only this command does. */
void oled_cmd_start_line(struct oled_model *m, const u8 *cmd)
{
	struct oled_view *view = &m->view;

	view->start_line = cmd[0] & 0x3f;
	view->scrolled_rows = 0;
	if (view->start_line && view->start_line >= view->area_rows)
		oled_model_complain(m, OLED_RULE_ARGUMENT,
				    "start line %u is outside a scroll area of %u rows",
				    view->start_line, view->area_rows);
}

void oled_cmd_offset(struct oled_model *m, const u8 *cmd)
{
	m->view.offset = oled_number(m, cmd, 1, 0, m->chip->coms - 1);
}

void oled_cmd_mux(struct oled_model *m, const u8 *cmd)
{
	m->view.mux = oled_number(m, cmd, 1, 15, m->chip->coms - 1) + 1;
}

/* For the chips that can drive fewer than 16 rows. */
void oled_cmd_any_mux(struct oled_model *m, const u8 *cmd)
{
	m->view.mux = oled_number(m, cmd, 1, 0, m->chip->coms - 1) + 1;
}

void oled_cmd_phases(struct oled_model *m, const u8 *cmd)
{
	if (!(cmd[1] & 0x0f) || !(cmd[1] & 0xf0))
		oled_bad_argument(m, cmd, 1);
}

/* The sequence is 8Dh, then AFh (SSD1306 application note, 2.1). */
void oled_cmd_pump(struct oled_model *m, const u8 *cmd)
{
	m->view.pump_late |= m->view.on && !m->view.pump && (cmd[1] & BIT(2));
	oled_set_pump(m, cmd[1] & BIT(2));
}

void oled_cmd_lock(struct oled_model *m, const u8 *cmd)
{
	oled_check_bits(m, cmd, 1, 0xfb, 0x12);
	m->decoder.locked = cmd[1] & BIT(2);
}

/* Page-only chips have one column register, and no start register beside it. */
void oled_cmd_column_nibble(struct oled_model *m, const u8 *cmd)
{
	struct oled_pointer *p = &m->pointer;

	oled_take_nibble(m, cmd);
	p->doubts &= ~OLED_DOUBT_END;
	if (p->col >= m->chip->segs)
		p->doubts |= OLED_DOUBT_END;
}

void oled_cmd_page(struct oled_model *m, const u8 *cmd)
{
	m->pointer.row = cmd[0] & 0x0f;
	m->pointer.given |= OLED_GIVEN_PAGE;
	m->pointer.doubts &= ~OLED_DOUBT_ROW;
}

void oled_cmd_begin_modify(struct oled_model *m, const u8 *cmd)
{
	m->pointer.saved_col = m->pointer.col;
	m->pointer.modifying = true;
}

void oled_cmd_end_modify(struct oled_model *m, const u8 *cmd)
{
	struct oled_pointer *p = &m->pointer;

	if (!p->modifying) {
		oled_model_complain(m, OLED_RULE_MODE, "EEh outside read-modify-write");
		return;
	}
	p->modifying = false;
	p->col = p->saved_col;
	p->doubts = p->col < m->chip->segs ? 0 : OLED_DOUBT_END;
}

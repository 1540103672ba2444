// SPDX-License-Identifier: GPL-2.0-only
/* From a pixel of the glass back to RAM: pin, COM signal, scan row, RAM row. */

#include <linux/export.h>
#include <linux/string.h>

#include "chip.h"

/* SSD1306 table 10-3, SSD1325 figures 22 and 23 */
static unsigned int com_signal(const struct oled_model *m, unsigned int pin)
{
	unsigned int half = m->chip->coms / 2;

	if (m->view.com_swap)
		pin = (pin + half) % m->chip->coms;
	return m->view.com_split ? pin % half * 2 + pin / half : pin;
}

/* SSD1306 tables 10-1 and 10-2, SSD1325 table 14 and figure 25 */
static unsigned int scan_row(const struct oled_model *m, unsigned int signal)
{
	const struct oled_view *view = &m->view;
	unsigned int coms = m->chip->coms;
	unsigned int mirrored = m->chip->remaps_all_coms ? coms : view->mux;

	if (view->com_remap)
		signal = coms + mirrored - 1 - signal;
	return (signal + view->offset) % coms;
}

/* Note 3b on SSD1306 A3h ties the start line to the vertical scroll area. */
static unsigned int ram_row(const struct oled_model *m, unsigned int row)
{
	const struct oled_view *view = &m->view;
	unsigned int shift = view->start_line + view->scrolled_rows;

	if (row < view->area_top || row >= view->area_top + view->area_rows)
		return row;
	return (view->area_top + (row - view->area_top + shift) % view->area_rows) % m->chip->coms;
}

/* NULL if the multiplex ratio leaves this row of the glass undriven. */
static const u8 *cells_of_row(const struct oled_model *m, unsigned int y)
{
	unsigned int row = scan_row(m, com_signal(m, m->glass.com_pins[y]));

	if (row >= m->view.mux)
		return NULL;
	/* SSD1315 appendix IV, 1.4.2 */
	return m->ram[ram_row(m, m->view.zoomed ? row / 2 : row)];
}

static unsigned int seg_pin(const struct oled_model *m, unsigned int x)
{
	return m->glass.seg_first + m->glass.seg_step * x;
}

static u8 level(const struct oled_view *view, u8 cell, bool inverted)
{
	if (view->entire_on)
		return OLED_WHITE;
	if (view->entire_off)
		return 0;
	return (inverted ? ~cell : cell) & OLED_WHITE;
}

void oled_model_render(const struct oled_model *m, u8 *out)
{
	unsigned int x, y;

	memset(out, 0, m->glass.width * m->glass.height);
	if (!oled_model_lit(m))
		return;

	for (y = 0; y < m->glass.height; y++, out += m->glass.width) {
		const u8 *cells = cells_of_row(m, y);

		for (x = 0; cells && x < m->glass.width; x++)
			out[x] = level(&m->view, cells[seg_pin(m, x)], m->view.inverted);
	}
}
EXPORT_SYMBOL_GPL(oled_model_render);

/* Icons run in the direction of the glass's columns. A7h leaves them alone. */
void oled_model_render_icons(const struct oled_model *m, u8 *out)
{
	unsigned int x;

	memset(out, 0, OLED_MAX_SEGS);
	if (!m->chip->has_icons || !oled_model_lit(m) || !(m->view.icon_mode || m->view.entire_on))
		return;

	for (x = 0; x < OLED_MAX_SEGS; x++) {
		unsigned int seg = m->glass.seg_step > 0 ? x : OLED_MAX_SEGS - 1 - x;

		out[x] = level(&m->view, m->ram[OLED_ICON_ROW][seg], false);
	}
}
EXPORT_SYMBOL_GPL(oled_model_render_icons);

static bool row_is_stale(const struct oled_model *m, const u8 *cells)
{
	unsigned int x;

	for (x = 0; cells && x < m->glass.width; x++)
		if (cells[seg_pin(m, x)] & OLED_STALE)
			return true;
	return false;
}

bool oled_shows_stale_ram(const struct oled_model *m)
{
	unsigned int y;

	if (m->view.entire_on || m->view.entire_off)
		return false;
	for (y = 0; y < m->glass.height; y++)
		if (row_is_stale(m, cells_of_row(m, y)))
			return true;
	return m->view.icon_mode && row_is_stale(m, m->ram[OLED_ICON_ROW]);
}

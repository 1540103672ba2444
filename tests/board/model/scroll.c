// SPDX-License-Identifier: GPL-2.0-only
/* Continuous scrolling, which moves RAM itself (section 10.2 of both datasheets). */

#include <linux/export.h>
#include <linux/string.h>

#include "chip.h"

void oled_check_not_scrolling(struct oled_model *m, const u8 *cmd)
{
	if (m->view.scrolling)
		oled_model_complain(m, OLED_RULE_SCROLL, "%02Xh while scrolling", cmd[0]);
}

void oled_cmd_start_scroll(struct oled_model *m, const u8 *cmd)
{
	if (!m->scroll.interval)
		oled_model_complain(m, OLED_RULE_SCROLL, "2Fh before any scroll set-up");
	/* SSD1306 table 9-1, notes 3a and 3b, in whichever order they were set. */
	if (m->scroll.rise && (m->scroll.rise >= m->view.area_rows ||
			       m->view.start_line >= m->view.area_rows))
		oled_model_complain(m, OLED_RULE_SCROLL, "2Fh with too small a scroll area");
	m->view.scrolling = true;
}

void oled_cmd_stop_scroll(struct oled_model *m, const u8 *cmd)
{
	unsigned int row, seg;

	if (!m->view.scrolling)
		return;

	m->view.scrolling = false;
	m->scroll.frames = 0;
	for (row = 0; row < OLED_MAX_COMS; row++)
		for (seg = 0; seg < OLED_MAX_SEGS; seg++)
			m->ram[row][seg] |= OLED_STALE;
}

static void rotate(u8 *cells, unsigned int width, unsigned int by)
{
	u8 old[OLED_MAX_SEGS];

	memcpy(old, cells, width);
	memcpy(cells + by, old, width - by);
	memcpy(cells, old + width - by, by);
}

/*
 * Libraries send A1h and 26h for "right" on real glass, so the direction
 * follows column addresses. SSD1306 figure 10-7 shows the case without remap.
 */
static void move_sideways(struct oled_model *m, unsigned int steps)
{
	const struct oled_scroll *s = &m->scroll;
	int width = s->last_col - s->first_col + 1;
	unsigned int seg = s->first_col;
	unsigned int row;
	int by;

	if (width <= 0)
		return;

	by = (int)(steps % width) * s->shift % width;
	if (m->view.seg_remap) {
		seg = m->chip->segs - 1 - s->last_col;
		by = -by;
	}
	for (row = s->first_row; row <= s->last_row; row++)
		rotate(&m->ram[row][seg], width, (by + width) % width);
}

static void move_up(struct oled_model *m, unsigned int steps)
{
	struct oled_view *view = &m->view;
	unsigned int rows = view->area_rows;

	if (rows)
		view->scrolled_rows = (view->scrolled_rows + steps % rows * m->scroll.rise) % rows;
}

void oled_scroll_steps(struct oled_model *m, unsigned int steps)
{
	move_sideways(m, steps);
	move_up(m, steps);
}

void oled_model_pass_frames(struct oled_model *m, unsigned int frames)
{
	struct oled_scroll *s = &m->scroll;
	unsigned int steps;

	if (!m->view.on || !m->view.scrolling || !s->interval)
		return;

	s->frames += frames % s->interval;
	steps = frames / s->interval + s->frames / s->interval;
	s->frames %= s->interval;
	oled_scroll_steps(m, steps);
}
EXPORT_SYMBOL_GPL(oled_model_pass_frames);

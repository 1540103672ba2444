// SPDX-License-Identifier: GPL-2.0-only
/* What the model reports: complaints, events and counts. */

#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "chip.h"

static const char *const rule_names[] = {
	[OLED_RULE_OPCODE] = "opcode",
	[OLED_RULE_ARGUMENT] = "argument",
	[OLED_RULE_MODE] = "mode",
	[OLED_RULE_POINTER] = "pointer",
	[OLED_RULE_FRAMING] = "framing",
	[OLED_RULE_CLOCK] = "clock",
	[OLED_RULE_POWER] = "power",
	[OLED_RULE_SCROLL] = "scroll",
	[OLED_RULE_GARBAGE] = "garbage",
	[OLED_RULE_TIMING] = "timing",
};

void oled_model_complain(struct oled_model *m, enum oled_rule rule, const char *fmt, ...)
{
	char line[OLED_COMPLAINT_SIZE];
	va_list args;
	int len;

	if (m->power.unplugged || m->glitching)
		return;

	len = scnprintf(line, sizeof(line), "%s: ", rule_names[rule]);
	va_start(args, fmt);
	vsnprintf(line + len, sizeof(line) - len, fmt, args);
	va_end(args);

	if (m->log.count < OLED_KEPT_COMPLAINTS)
		strscpy(m->log.lines[m->log.count], line, OLED_COMPLAINT_SIZE);
	m->log.count++;
	if (m->trace)
		m->trace(m, line);
}
EXPORT_SYMBOL_GPL(oled_model_complain);

/* For a fault that every byte of a burst repeats, and that would fill the log. */
void oled_complain_once(struct oled_model *m, enum oled_rule rule, const char *text)
{
	if (!(m->log.muted & BIT(rule)))
		oled_model_complain(m, rule, "%s", text);
	m->log.muted |= BIT(rule);
}

unsigned int oled_model_complaints(const struct oled_model *m)
{
	return m->log.count;
}
EXPORT_SYMBOL_GPL(oled_model_complaints);

const char *oled_model_complaint(const struct oled_model *m, unsigned int index)
{
	return index < m->log.count && index < OLED_KEPT_COMPLAINTS ? m->log.lines[index] : "";
}
EXPORT_SYMBOL_GPL(oled_model_complaint);

void oled_model_clear_complaints(struct oled_model *m)
{
	m->log.count = 0;
	m->log.muted = 0;
}
EXPORT_SYMBOL_GPL(oled_model_clear_complaints);

void oled_trace(struct oled_model *m, const char *what, const char *state)
{
	char event[32];

	if (!m->trace)
		return;
	snprintf(event, sizeof(event), "%s %s", what, state);
	m->trace(m, event);
}

void oled_note_changes(struct oled_model *m, const struct oled_view *old, bool disturbed)
{
	const struct oled_view *view = &m->view;

	m->counts.disturbances += disturbed;
	if (view->on != old->on) {
		m->counts.display_ons += view->on;
		m->counts.display_offs += old->on;
		oled_trace(m, "display", view->on ? "on" : "off");
	}
	if (view->pump != old->pump) {
		m->counts.pump_enables += view->pump;
		oled_trace(m, "pump", view->pump ? "on" : "off");
	}
}

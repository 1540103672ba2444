// SPDX-License-Identifier: GPL-2.0-only
/* The chip's end of the bus: transfers into command and data bytes. */

#include <linux/export.h>

#include "chip.h"

/* SSD1306 8.1.5.2, SSD1301 appendix I */
#define CONTROL_ONE_BYTE	BIT(7)
#define CONTROL_DATA		BIT(6)

/* SSD1306 8.1.4 */
#define WORD_BITS		9
#define WORD_DATA		BIT(8)

/* Seen on real SSD1306 modules, which give 3 to 7 */
#define UNDOCUMENTED_STATUS	0x06

/* Call this for traffic only: it complains if the chip has no power. */
bool oled_model_listens(struct oled_model *m)
{
	if (!m->power.on[OLED_VDD])
		oled_complain_once(m, OLED_RULE_POWER, "bus traffic with vdd off");
	return oled_running(m);
}
EXPORT_SYMBOL_GPL(oled_model_listens);

void oled_model_check_clock(struct oled_model *m, u32 hz)
{
	if (hz > oled_model_max_clock(m))
		oled_model_complain(m, OLED_RULE_CLOCK, "%u Hz is above the limit of %u Hz",
				    hz, oled_model_max_clock(m));
}
EXPORT_SYMBOL_GPL(oled_model_check_clock);

static void take(struct oled_model *m, bool data, u8 byte)
{
	if (data)
		oled_model_data(m, byte);
	else
		oled_model_command(m, byte);
}

/* Clocks the low @bits of @word into the 3-wire interface, highest first. */
void oled_model_shift(struct oled_model *m, unsigned int word, unsigned int bits)
{
	struct oled_decoder *d = &m->decoder;

	if (!oled_model_listens(m))
		return;

	d->shifter = d->shifter << bits | (word & (BIT(bits) - 1));
	d->shifted += bits;
	while (d->shifted >= WORD_BITS) {
		d->shifted -= WORD_BITS;
		word = d->shifter >> d->shifted;
		take(m, word & WORD_DATA, word);
	}
}
EXPORT_SYMBOL_GPL(oled_model_shift);

void oled_model_i2c_message(struct oled_model *m, const u8 *buf, size_t len)
{
	size_t i = 0;

	while (i < len && oled_model_listens(m)) {
		u8 control = buf[i++];
		size_t end = control & CONTROL_ONE_BYTE && i < len ? i + 1 : len;

		if (control & ~(CONTROL_ONE_BYTE | CONTROL_DATA))
			oled_model_complain(m, OLED_RULE_FRAMING, "%02Xh is no control byte",
					    control);
		m->decoder.i2c_commands = !(control & CONTROL_DATA);
		while (i < end)
			take(m, control & CONTROL_DATA, buf[i++]);
	}
	oled_model_end_transfer(m);
}
EXPORT_SYMBOL_GPL(oled_model_i2c_message);

static void deselect(struct oled_model *m)
{
	m->decoder.shifted = 0;
	m->log.muted = 0;
}

/* Ends a transfer that the bus cut short, which is not the driver's fault. */
void oled_model_abort_transfer(struct oled_model *m)
{
	m->decoder.cut = true;
	deselect(m);
}
EXPORT_SYMBOL_GPL(oled_model_abort_transfer);

/* CS# rises, or I2C stops. A command still waits for its arguments after it. */
void oled_model_end_transfer(struct oled_model *m)
{
	if (m->decoder.shifted)
		oled_model_complain(m, OLED_RULE_FRAMING, "%u bits left over when CS# rose",
				    m->decoder.shifted);
	if (m->view.on && m->chip->check_settings)
		m->chip->check_settings(m);
	deselect(m);
}
EXPORT_SYMBOL_GPL(oled_model_end_transfer);

/* SSD1306 table 9-2, SSD1325 table 20 */
u8 oled_display_status(const struct oled_model *m)
{
	return m->view.on ? 0 : BIT(6);
}

u8 oled_model_read_status(struct oled_model *m)
{
	enum oled_bus bus = m->wiring.bus;

	if (!m->chip->status) {
		oled_model_complain(m, OLED_RULE_OPCODE, "the %s defines no status", m->chip->name);
		return 0xff;
	}
	/* The first read of RAM is a dummy (SH1106, "Read Display Data"), and moves the column. */
	if (bus == OLED_BUS_I2C && m->chip->i2c_reads_ram && !m->decoder.i2c_commands) {
		m->pointer.doubts |= OLED_DOUBT_COL_LOW;
		return oled_random(m, 256);
	}
	if (BIT(bus) & OLED_PARALLEL_BUSES || (bus == OLED_BUS_I2C && m->chip->has_i2c_status))
		return m->chip->status(m);

	oled_model_complain(m, OLED_RULE_OPCODE, "the %s cannot be read on this bus",
			    m->chip->name);
	return bus == OLED_BUS_I2C ? m->chip->status(m) | UNDOCUMENTED_STATUS : 0xff;
}
EXPORT_SYMBOL_GPL(oled_model_read_status);

// SPDX-License-Identifier: GPL-2.0-only
/* SH1106: 132 columns, page addressing only, no scrolling. Datasheet V2.2. */

#include <linux/export.h>

#include "common.h"

#define SH1106_PUMP_8V		0x32
#define SH1106_CONVERTER	0xad
#define SH1106_CONVERTER_OFF	0x8a
#define SH1106_CONVERTER_ON	0x8b

/* Command 10. The converter then runs only while the display is on. */
static void sh1106_setup_dark(struct ssd_oled_commands *out, const struct ssd_oled_config *config)
{
	ssd_oled_emit(out, SH1106_CONVERTER,
		      config->external_vcc ? SH1106_CONVERTER_OFF : SH1106_CONVERTER_ON);
}

static void sh1106_setup(struct ssd_oled_commands *out, const struct ssd_oled_config *config)
{
	ssd_oled_end_modify(out);
	ssd1306_setup_scan(out, config);
	ssd_oled_emit(out, SH1106_PUMP_8V);
}

/* fbtft refuses more than 128 columns, so wider glass starts at the first. */
static void sh1106_wire_as_fbtft(struct ssd_oled_config *config)
{
	ssd1306_wire_as_fbtft(config);
	config->col_offset = config->width <= 128 ? 2 : 0;
}

const struct ssd_oled_chip ssd_oled_sh1106 = {
	SSD1306_ROWS,
	SH1106_BLINKS,
	.name = "SH1106",
	.width = 132,
	.buses = SSD_OLED_EVERY_BUS,
	.addressings = BIT(SSD_OLED_BY_LINE),
	.features = SSD_OLED_HAS_THRESHOLD | SSD_OLED_HAS_LONE_PAGE | SSD_OLED_HAS_LINEAR_CLOCK,
	.spi_max_hz = 4000000,
	.oscillator_hz = 360000,
	.drive_clocks = 50,
	.most_arguments = 1,
	/* "Power On and Initialization": VDD2 comes with VDD1, and an external VPP later. */
	.power.before_reset = 1,
	.power.rise_ms = 100,
	.power.discharge_ms = 100,
	.limits.dclk_frq = { 0, 15, 5 },
	.limits.vcomh = { 0x00, 0xff, 0x35 },
	.limits.contrast = { 0, 255, 0x7f },
	.fbtft = { 128, 64, sh1106_wire_as_fbtft },
	.setup_dark = sh1106_setup_dark,
	.setup = sh1106_setup,
	.seek = ssd_oled_seek_line,
	.display = ssd_oled_plain_display,
	.frame_millihertz = ssd1306_frame_millihertz,
};
EXPORT_SYMBOL_GPL(ssd_oled_sh1106);

// SPDX-License-Identifier: GPL-2.0-only
/* SH1106: 132 columns, page addressing only, no scrolling, and its own converter command. */

#include <linux/export.h>

#include "common.h"

#define SH1106_PUMP_8V		0x32
#define SH1106_CONVERTER	0xad
#define SH1106_CONVERTER_OFF	0x8a
#define SH1106_CONVERTER_ON	0x8b

static void sh1106_setup(struct ssd_oled_commands *out, const struct ssd_oled_config *config)
{
	ssd1306_setup_scan(out, config);
	ssd_oled_emit(out, SH1106_PUMP_8V);
	ssd_oled_emit(out, SH1106_CONVERTER,
		      config->external_vcc ? SH1106_CONVERTER_OFF : SH1106_CONVERTER_ON);
}

static void sh1106_display(struct ssd_oled_commands *out, const struct ssd_oled_config *config,
			   bool on)
{
	ssd_oled_plain_display(out, config, on);
	if (!on)
		ssd_oled_emit(out, SH1106_CONVERTER, SH1106_CONVERTER_OFF);
}

static u32 sh1106_frame_millihertz(const struct ssd_oled_config *config,
				   const struct ssd_oled_settings *settings)
{
	return ssd_oled_scan_millihertz(config, 360000, config->phase1 + config->phase2 + 50);
}

const struct ssd_oled_chip ssd_oled_sh1106 = {
	SSD1306_FAMILY,
	.name = "SH1106",
	.width = 132,
	.addressings = BIT(SSD_OLED_BY_LINE),
	.features = SSD_OLED_HAS_THRESHOLD,
	.spi_max_hz = 4000000,
	.supplies = { "vbat", "vcc" },
	.limits.dclk_frq = { 0, 15, 5 },
	.limits.vcomh = { 0x00, 0xff, 0x35 },
	.setup = sh1106_setup,
	.seek = ssd_oled_seek_line,
	.display = sh1106_display,
	.frame_millihertz = sh1106_frame_millihertz,
};
EXPORT_SYMBOL_GPL(ssd_oled_sh1106);

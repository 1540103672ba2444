// SPDX-License-Identifier: GPL-2.0-only
/*
 * SSD1315: it takes the SSD1306's commands, but its oscillator and rows are
 * timed differently. Its scroll set-up differs too, so it gets no marquee.
 */

#include <linux/export.h>

#include "common.h"

static u32 ssd1315_frame_millihertz(const struct ssd_oled_config *config,
				    const struct ssd_oled_settings *settings)
{
	return ssd_oled_scan_millihertz(config, 688000, config->phase1 + config->phase2 + 99);
}

const struct ssd_oled_chip ssd_oled_ssd1315 = {
	SSD1306_FAMILY,
	.name = "SSD1315",
	.width = 128,
	.addressings = BIT(SSD_OLED_BY_LINE) | BIT(SSD_OLED_BY_BOX),
	.features = SSD_OLED_HAS_THRESHOLD,
	.spi_max_hz = 10000000,
	.supplies = { "vbat", "vcc" },
	.limits.com_lrremap = SSD_OLED_FLAG,
	.limits.internal_iref = SSD_OLED_FLAG,
	.limits.dclk_frq = { 0, 15, 8 },
	.limits.vcomh = { 0x00, 0x30, 0x20, BIT_ULL(0x00) | BIT_ULL(0x20) | BIT_ULL(0x30) },
	.setup = ssd1306_setup,
	.seek = ssd1306_seek,
	.display = ssd1306_display,
	.frame_millihertz = ssd1315_frame_millihertz,
};
EXPORT_SYMBOL_GPL(ssd_oled_ssd1315);

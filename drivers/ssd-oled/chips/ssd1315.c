// SPDX-License-Identifier: GPL-2.0-only
/*
 * SSD1315: it takes the SSD1306's commands, but its oscillator and rows are
 * timed differently. Its scroll set-up differs too, so it gets no marquee.
 */

#include <linux/export.h>

#include "common.h"

const struct ssd_oled_chip ssd_oled_ssd1315 = {
	SSD1306_ADDRESSED,
	.name = "SSD1315",
	.features = SSD_OLED_HAS_THRESHOLD,
	.spi_max_hz = 10000000,
	.oscillator_hz = 688000,
	.drive_clocks = 99,
	.limits.internal_iref = SSD_OLED_FLAG,
	.limits.dclk_frq = { 0, 15, 8 },
	.limits.vcomh = { 0x00, 0x30, 0x20, BIT_ULL(0x00) | BIT_ULL(0x20) | BIT_ULL(0x30) },
	.setup = ssd1306_setup,
	.display = ssd1306_display,
};
EXPORT_SYMBOL_GPL(ssd_oled_ssd1315);

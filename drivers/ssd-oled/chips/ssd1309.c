// SPDX-License-Identifier: GPL-2.0-only
/*
 * SSD1309: an SSD1306 with no charge pump and with a command lock. Its scroll
 * set-up differs, so it gets no marquee.
 */

#include <linux/export.h>

#include "common.h"

#define SSD1309_LOCK		0xfd
#define SSD1309_UNLOCKED	0x12

static void ssd1309_setup(struct ssd_oled_commands *out, const struct ssd_oled_config *config)
{
	ssd_oled_emit(out, SSD1309_LOCK, SSD1309_UNLOCKED);
	ssd1306_setup_unscrolled(out, config);
}

const struct ssd_oled_chip ssd_oled_ssd1309 = {
	SSD1306_ADDRESSED,
	.name = "SSD1309",
	.features = SSD_OLED_HAS_THRESHOLD,
	.spi_max_hz = 10000000,
	.oscillator_hz = 450000,
	.drive_clocks = 65,
	.limits.dclk_frq = { 0, 15, 7 },
	/* Bits 5 to 2 hold the level. */
	.limits.vcomh = { 0x00, 0x3c, 0x34, 0x1111111111111111ULL },
	.setup = ssd1309_setup,
	.display = ssd_oled_plain_display,
};
EXPORT_SYMBOL_GPL(ssd_oled_ssd1309);

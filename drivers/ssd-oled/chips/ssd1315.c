// SPDX-License-Identifier: GPL-2.0-only
/* SSD1315: the SSD1306B's commands, with other timing. Datasheet rev 1.1. */

#include <linux/export.h>

#include "common.h"

/* Table 1-1 of the appendix */
static void ssd1315_marquee(struct ssd_oled_commands *out, const struct ssd_oled_config *config,
			    const struct ssd_oled_marquee *marquee)
{
	ssd1306_begin_marquee(out, config, marquee, ssd_oled_marquee_rises(marquee));
	ssd_oled_emit(out, 0, config->chip->width - 1);
	ssd_oled_emit(out, SSD_OLED_SCROLL_START);
}

const struct ssd_oled_chip ssd_oled_ssd1315 = {
	SSD1306_KIN,
	.name = "SSD1315",
	.features = SSD1306_FEATURES | SSD_OLED_HAS_FR,
	.oscillator_hz = 688000,
	/* The table has two clocks for each step of a phase, and 6.3 has 103 in a row at reset. */
	.drive_clocks = 95,
	.phase_clocks = 2,
	.least_contrast = 1,
	SSD1315_POWER_ORDER,
	.marquee_intervals = (const u16[]){ 6, 32, 64, 128, 3, 4, 5, 2, 0 },
	.limits.internal_iref = SSD_OLED_FLAG,
	.limits.dclk_frq = { 0, 15, 8 },
	/* Bits 5 and 4 hold the level. */
	.limits.vcomh = { 0x00, 0x30, 0x20, 0x0001000100010001ULL },
	.setup = ssd1306b_setup,
	.display = ssd1306_display,
	.marquee = ssd1315_marquee,
	.draw = ssd1306b_draw,
};
EXPORT_SYMBOL_GPL(ssd_oled_ssd1315);

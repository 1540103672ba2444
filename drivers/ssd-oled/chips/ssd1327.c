// SPDX-License-Identifier: GPL-2.0-only
/* SSD1327: 128x128, 4 bits. The commands are in table 8-1 of datasheet rev 1.8. */

#include <linux/export.h>

#include "gray.h"

#define SSD1327_SCROLL_RIGHT	0x26
#define SSD1327_SCROLL_LEFT	0x27
#define SSD1327_NOP		0xb2
#define SSD1327_GPIO_LOW	0x02
#define SSD1327_GPIO_HIGH	0x03
#define SSD1327_FUNCTION_B	0xd5
#define SSD1327_FUNCTION_FIXED	0x60
#define SSD1327_SECOND_AT_RESET	4

static void ssd1327_idle(struct ssd_oled_commands *out, unsigned int count)
{
	while (count--)
		ssd_oled_emit(out, SSD1327_NOP);
}

static void ssd1327_setup(struct ssd_oled_commands *out, const struct ssd_oled_config *config)
{
	ssd_oled_emit(out, SSD_OLED_LOCK, SSD_OLED_UNLOCKED);
	ssd_oled_emit(out, SSD_OLED_SCROLL_STOP);
	ssd_oled_emit(out, GRAY_REGULATOR, GRAY_REGULATOR_ON);
	ssd_oled_gray_setup_scan(out, config, config->com_seq ? 0 : GRAY_REMAP_SPLIT);
	ssd_oled_emit(out, GRAY_CLOCK, config->dclk_frq << 4 | (config->dclk_div - 1));
	ssd_oled_emit(out, GRAY_PHASES, config->phase2 << 4 | config->phase1);
	ssd_oled_emit(out, GRAY_SECOND_PRECHARGE, config->phase3 ?: SSD1327_SECOND_AT_RESET);
	ssd_oled_emit(out, SSD1327_FUNCTION_B,
		      SSD1327_FUNCTION_FIXED | !!config->phase3 << 1 | config->external_vsl);
	ssd_oled_emit(out, GRAY_PRECHARGE, config->precharge_voltage);
	ssd_oled_emit(out, GRAY_VCOMH, config->vcomh);
	/* VCC then settles while RAM is written. */
	ssd_oled_emit(out, GRAY_GPIO,
		      config->converter_switch ? SSD1327_GPIO_HIGH : SSD1327_GPIO_LOW);
}

/* 7.9: VCC goes off after the display. */
static void ssd1327_display(struct ssd_oled_commands *out, const struct ssd_oled_config *config,
			    bool on)
{
	ssd_oled_plain_display(out, config, on);
	if (!on && config->converter_switch)
		ssd_oled_emit(out, GRAY_GPIO, SSD1327_GPIO_LOW);
}

static void ssd1327_marquee(struct ssd_oled_commands *out, const struct ssd_oled_config *config,
			    const struct ssd_oled_marquee *marquee)
{
	bool left = marquee->direction == SSD_OLED_LEFT;

	ssd_oled_emit(out, left ? SSD1327_SCROLL_LEFT : SSD1327_SCROLL_RIGHT, 0x00, 0,
		      ssd_oled_interval_code(config->chip, marquee->interval), marquee->rows - 1,
		      0, ssd_oled_columns(config->chip) - 1, 0x00);
	ssd_oled_emit(out, SSD_OLED_SCROLL_START);
}

const struct ssd_oled_chip ssd_oled_ssd1327 = {
	GRAY_FAMILY,
	.name = "SSD1327",
	.width = 128,
	.height = 128,
	.buses = SSD_OLED_EVERY_BUS,
	.features = SSD_OLED_HAS_GRAY_TABLE | SSD_OLED_HAS_MARQUEE | SSD_OLED_HAS_MARQUEE_ROWS |
		    SSD_OLED_HAS_FR,
	/* Table 12-4, above 2.1 V. Three wires could go faster. */
	.spi_max_hz = 6250000,
	/* Table 12-1, 7.3 */
	.oscillator_hz = 595000,
	.drive_clocks = 2,
	.most_arguments = 15,
	/* 7.9: no command for 300 ms */
	.power.settle_ms = 300,
	.marquee_intervals = (const u16[]){ 6, 32, 64, 256, 3, 4, 5, 2, 0 },
	.gray = { 0, 2, .first = { 1, 49 }, .last = { 0, 63 }, .widest_step = 49,
		  .outlasts_phases = true },
	.limits.height = { 16, 128, 128 },
	.limits.com_offset = { 0, 127, 0 },
	.limits.com_seq = SSD_OLED_FLAG,
	.limits.external_vsl = SSD_OLED_FLAG,
	.limits.converter_switch = SSD_OLED_FLAG,
	.limits.phase1 = { 1, 15, 4 },
	.limits.phase2 = { 1, 15, 7 },
	.limits.phase3 = { 0, 15, 0 },
	.limits.dclk_div = { 1, 16, 1 },
	.limits.dclk_frq = { 0, 15, 0 },
	.limits.vcomh = { 0, 7, 5 },
	.limits.precharge_voltage = { 0, 8, 5 },
	.limits.contrast = { 0, 255, 0x7f },
	.wire_bare = ssd_oled_gray_wire_as_ssd130x,
	.idle = ssd1327_idle,
	.setup = ssd1327_setup,
	.tune = ssd_oled_gray_tune,
	.seek = ssd_oled_gray_seek,
	.set_start = ssd_oled_gray_set_start,
	.display = ssd1327_display,
	.frame_millihertz = ssd_oled_gray_millihertz,
	.marquee = ssd1327_marquee,
};
EXPORT_SYMBOL_GPL(ssd_oled_ssd1327);

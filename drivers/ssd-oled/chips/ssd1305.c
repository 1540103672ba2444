// SPDX-License-Identifier: GPL-2.0-only
/* SSD1305: 132x64, 1 bit, no charge pump. The commands are in table 9-1 of datasheet rev 1.9. */

#include <linux/export.h>

#include "common.h"

#define SSD1305_BANK_BRIGHTNESS	0x82
#define SSD1305_LOOKUP_TABLE	0x91
#define SSD1305_MASTER_CONFIG	0xad
#define SSD1305_EXTERNAL_VCC	0x8e
#define SSD1305_MODES		0xd8
#define SSD1305_AREA_COLOR	0x30
#define SSD1305_LOW_POWER	0x05

/* The banks' colours have no reset value, and no property gives them, so they are left alone. */
static void ssd1305_setup(struct ssd_oled_commands *out, const struct ssd_oled_config *config)
{
	const u8 *pulses = config->lookup_table;

	ssd_oled_end_modify(out);
	ssd1306_setup_unscrolled(out, config);
	ssd_oled_emit(out, SSD1305_MASTER_CONFIG, SSD1305_EXTERNAL_VCC);
	ssd_oled_emit(out, SSD1305_MODES, (config->area_color ? SSD1305_AREA_COLOR : 0) |
					  (config->low_power ? SSD1305_LOW_POWER : 0));
	ssd_oled_emit(out, SSD1305_LOOKUP_TABLE, pulses[0], pulses[1], pulses[2], pulses[3]);
	ssd_oled_emit(out, SSD1305_BANK_BRIGHTNESS, 0x80);
}

/* 8.3: the pulse of BANK0 ends a row. */
static u32 ssd1305_frame_millihertz(const struct ssd_oled_config *config,
				    const struct ssd_oled_settings *settings)
{
	return ssd_oled_scan_millihertz(config, config->phase1 + config->phase2 +
					config->lookup_table[0] + 1);
}

/* The first argument is the step, in columns. */
static void ssd1305_marquee(struct ssd_oled_commands *out, const struct ssd_oled_config *config,
			    const struct ssd_oled_marquee *marquee)
{
	ssd1306_begin_marquee(out, config, marquee, 1);
	ssd_oled_emit(out, SSD_OLED_SCROLL_START);
}

static void ssd1305_wire_as_fbtft(struct ssd_oled_config *config)
{
	config->com_seq = config->height != 64;
	config->col_offset = min(4U, config->chip->width - config->width);
}

const struct ssd_oled_chip ssd_oled_ssd1305 = {
	SSD1306_MODES,
	.name = "SSD1305",
	.width = 132,
	.buses = SSD_OLED_EVERY_BUS & ~BIT(SSD_OLED_SPI3),
	.features = SSD1306_FEATURES | SSD_OLED_HAS_FR,
	.spi_max_hz = 4000000,
	.oscillator_hz = 360000,
	.marquee_intervals = (const u16[]){ 6, 32, 64, 128, 3, 4, 2, 0 },
	.limits.dclk_frq = { 0, 15, 7 },
	.limits.vcomh = SSD1309_VCOMH,
	.limits.contrast = { 0, 255, 0x80 },
	.lookup_pulses = { 31, 63, 49 },
	.fbtft = { 128, 64, ssd1305_wire_as_fbtft },
	.setup = ssd1305_setup,
	.display = ssd_oled_plain_display,
	.frame_millihertz = ssd1305_frame_millihertz,
	.marquee = ssd1305_marquee,
};
EXPORT_SYMBOL_GPL(ssd_oled_ssd1305);

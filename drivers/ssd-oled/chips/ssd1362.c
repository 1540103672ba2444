// SPDX-License-Identifier: GPL-2.0-only
/* SSD1362: 256x64, 4 bits. The commands are in table 8-1 of datasheet rev 1.0. */

#include <linux/export.h>
#include <linux/log2.h>

#include "gray.h"

#define SSD1362_FADE		0x23
#define SSD1362_SWAP_SEGMENTS	BIT(7)
#define SSD1362_SCROLL_AREA	0xa3
#define SSD1362_IREF		0xad
#define SSD1362_IREF_EXTERNAL	0x8e
#define SSD1362_GPIOS_LOW	0x0a
#define SSD1362_CAPACITOR	0xbd

/* Its reset value, also on shorter glass: a smaller area would not hold every start line. */
static void ssd1362_whole_area(struct ssd_oled_commands *out)
{
	ssd_oled_emit(out, SSD1362_SCROLL_AREA, 0, ssd_oled_ssd1362.height);
}

/*
 * It has no no-op, so two registers get the values that they always have. If a cut command takes
 * part of a pair, the rest is no opcode, and the next pair counts.
 */
static void ssd1362_idle(struct ssd_oled_commands *out, unsigned int count)
{
	unsigned int end = out->count + count;

	if (count % 2)
		ssd1362_whole_area(out);
	while (out->count < end)
		ssd_oled_emit(out, SSD_OLED_LOCK, SSD_OLED_UNLOCKED);
}

static void ssd1362_setup(struct ssd_oled_commands *out, const struct ssd_oled_config *config)
{
	ssd_oled_emit(out, SSD_OLED_LOCK, SSD_OLED_UNLOCKED);
	ssd_oled_emit(out, GRAY_REGULATOR, GRAY_REGULATOR_ON);
	ssd_oled_emit(out, SSD1362_IREF, SSD1362_IREF_EXTERNAL | config->internal_iref << 4);
	ssd_oled_emit(out, SSD1362_FADE, 0);
	ssd1362_whole_area(out);
	ssd_oled_gray_setup_scan(out, config, (config->seg_seq ? 0 : GRAY_REMAP_SPLIT) |
					      (config->seg_lrremap ? SSD1362_SWAP_SEGMENTS : 0));
	ssd_oled_emit(out, GRAY_CLOCK, config->dclk_frq << 4 | ilog2(config->dclk_div));
	ssd_oled_emit(out, GRAY_PHASES, config->phase2 / 2 << 4 | config->phase1 / 2);
	ssd_oled_emit(out, GRAY_SECOND_PRECHARGE, config->phase3);
	ssd_oled_emit(out, GRAY_PRECHARGE, config->precharge_voltage);
	ssd_oled_emit(out, SSD1362_CAPACITOR, config->precharge_capacitor);
	ssd_oled_emit(out, GRAY_VCOMH, config->vcomh);
	ssd_oled_emit(out, GRAY_GPIO, SSD1362_GPIOS_LOW);
}

/* The known modules have A0h = 43h, and scan from COM0. */
static void ssd1362_wire_bare(struct ssd_oled_config *config)
{
	config->com_invdir = false;
}

const struct ssd_oled_chip ssd_oled_ssd1362 = {
	GRAY_FAMILY,
	.name = "SSD1362",
	.width = 256,
	.height = 64,
	.buses = SSD_OLED_EVERY_BUS,
	.features = SSD_OLED_HAS_GRAY_TABLE | SSD_OLED_HAS_FR,
	.spi_max_hz = 10000000,
	/* Table 12-1, 7.3 */
	.oscillator_hz = 1400000,
	.drive_clocks = 15,
	/* 9.1.3 */
	.least_contrast = 1,
	/* The gray table's 15, and one more to make whole pairs. */
	.most_arguments = 16,
	/* 7.9: no command for 50 ms */
	.power.settle_ms = 50,
	.gray = { 12, 12, .first = { 1, 241 }, .last = { 141, 255 }, .widest_step = 241 },
	.limits.height = { 16, 64, 64 },
	.limits.com_offset = { 0, 63, 0 },
	.limits.seg_seq = SSD_OLED_FLAG,
	.limits.seg_lrremap = SSD_OLED_FLAG,
	.limits.internal_iref = SSD_OLED_FLAG,
	.limits.precharge_capacitor = SSD_OLED_FLAG,
	/* Even numbers of clocks */
	.limits.phase1 = { 2, 30, 4, 0x55555554 },
	.limits.phase2 = { 2, 30, 16, 0x55555554 },
	.limits.phase3 = { 1, 15, 4 },
	.limits.dclk_div = { 1, 16, 2, GRAY_POWERS_OF_TWO },
	.limits.dclk_frq = { 0, 15, 10 },
	.limits.vcomh = { 0, 7, 5 },
	.limits.precharge_voltage = { 0, 0x1f, 4 },
	.limits.contrast = { 0, 255, 0x7f },
	.wire_bare = ssd1362_wire_bare,
	.idle = ssd1362_idle,
	.setup = ssd1362_setup,
	.tune = ssd_oled_gray_tune,
	.seek = ssd_oled_gray_seek,
	.set_start = ssd_oled_gray_set_start,
	.display = ssd_oled_plain_display,
	.frame_millihertz = ssd_oled_gray_millihertz,
};
EXPORT_SYMBOL_GPL(ssd_oled_ssd1362);

/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver from canvas to link, on a bus that records and prices what it carries. */
#ifndef SSD_OLED_SUBJECT_H
#define SSD_OLED_SUBJECT_H

#include <kunit/test.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_rect.h>

#include "../../drivers/ssd-oled/chips/chips.h"
#include "../../drivers/ssd-oled/convert.h"
#include "../../drivers/ssd-oled/link.h"

/* I2C at 400 kHz, 4-wire SPI at 4 MHz and 3-wire SPI at 10 MHz. */
#define I2C_COSTS	((struct ssd_oled_costs){ 22500, 50000, 131, 2 })
#define SPI4_COSTS	((struct ssd_oled_costs){ 2000, 20000, 5120 })
#define SPI3_COSTS	((struct ssd_oled_costs){ 900, 0, 2560 })

struct subject {
	struct ssd_oled_config config;
	struct ssd_oled_canvas canvas;
	struct ssd_oled_link link;
	struct ssd_oled_bus bus;
	u8 picture[SSD_OLED_MAX_WIDTH][SSD_OLED_MAX_WIDTH];	/* R8, in any rotation */
};

/* Call it once the config is final. */
static inline void subject_start(struct subject *subject, const struct ssd_oled_bus_ops *ops,
				 struct ssd_oled_costs costs)
{
	subject->bus = (struct ssd_oled_bus){ .ops = ops, .costs = costs };
	ssd_oled_canvas_init(&subject->canvas, &subject->config);
	ssd_oled_link_init(&subject->link, &subject->config, &subject->bus, &subject->canvas.frame);
}

static inline void subject_convert(struct subject *subject, struct drm_rect damage)
{
	struct iosys_map map = IOSYS_MAP_INIT_VADDR(subject->picture);
	const struct ssd_oled_source source = { &map, 0, SSD_OLED_MAX_WIDTH, DRM_FORMAT_R8 };

	ssd_oled_convert(&subject->canvas, &source, &damage);
}

static inline const struct ssd_oled_plan *subject_plan(struct subject *subject)
{
	const struct ssd_oled_plan *plan;

	plan = ssd_oled_plan(&subject->link.planner, &subject->canvas.changed);
	subject->canvas.changed = (struct ssd_oled_area){};

	return plan;
}

#define EVERYTHING	DRM_RECT_INIT(0, 0, SSD_OLED_MAX_WIDTH, SSD_OLED_MAX_WIDTH)

#endif

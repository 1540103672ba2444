/* SPDX-License-Identifier: GPL-2.0-only */
/* Decide what to send. Nothing here touches a bus or knows an opcode. */
#ifndef SSD_OLED_PLAN_H
#define SSD_OLED_PLAN_H

#include "chip.h"
#include "cover.h"

/* Sent in this order. @cost is exact, in nanoseconds of wire. */
struct ssd_oled_plan {
	struct ssd_oled_drawing drawing;
	unsigned int start;
	struct ssd_oled_windows windows;
	u32 cost;
};

/* What the chip is known to hold. */
struct ssd_oled_shadow {
	union ssd_oled_ram ram;
	struct ssd_oled_cursor cursor;
	unsigned int start;
};

/* The first four members are the inputs, and the rest is working memory. */
struct ssd_oled_planner {
	const struct ssd_oled_config *config;
	const struct ssd_oled_costs *costs;
	const union ssd_oled_ram *frame;
	const struct ssd_oled_shadow *shadow;

	struct ssd_oled_plan best, trial;
	u32 best_rank;
	struct ssd_oled_cover cover;
	struct ssd_oled_windows boxes;
	union ssd_oled_ram *scratch;	/* free for other uses between calls */
};

const struct ssd_oled_plan *ssd_oled_plan(struct ssd_oled_planner *planner,
					  const struct ssd_oled_area *changed);
const struct ssd_oled_plan *ssd_oled_plan_everything(struct ssd_oled_planner *planner,
						     unsigned int start);

/* draw.c */
bool ssd_oled_propose_fill(struct ssd_oled_drawing *drawing, const struct ssd_oled_view *view,
			   const struct ssd_oled_window *bounds);
bool ssd_oled_propose_copy(struct ssd_oled_drawing *drawing, const struct ssd_oled_view *view,
			   const struct ssd_oled_window *bounds);
void ssd_oled_apply_drawing(union ssd_oled_ram *ram, const struct ssd_oled_drawing *drawing);

#endif

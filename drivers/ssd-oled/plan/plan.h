/* SPDX-License-Identifier: GPL-2.0-only */
/* Decide what to send. Nothing here touches a bus or knows an opcode. */
#ifndef SSD_OLED_PLAN_H
#define SSD_OLED_PLAN_H

#include "content-scroll.h"
#include "fill-copy.h"
#include "windows.h"

/* How many of the start lines with the most votes are checked in full. */
#define SSD_OLED_MOVE_TRIALS	3

/* Sent in this order. @cost is exact, in nanoseconds of wire; a content scroll's wait is extra. */
struct ssd_oled_plan {
	struct ssd_oled_drawing drawing;
	unsigned int start;
	struct ssd_oled_windows windows;
	u32 cost;
};

/* What the chip is known to hold. */
struct ssd_oled_shadow {
	u8 *ram;
	struct ssd_oled_cursor cursor;
	unsigned int start;
};

/* The bytes that would be wrong at one start line. */
struct ssd_oled_candidate {
	struct ssd_oled_dirty dirty;
	unsigned int start;
};

/* The members up to the gap are the inputs, and the rest is working memory. */
struct ssd_oled_planner {
	const struct ssd_oled_config *config;
	const struct ssd_oled_grid *grid;
	const struct ssd_oled_costs *costs;
	const u8 *frame;
	const struct ssd_oled_shadow *shadow;
	u8 *scratch;	/* of the shadow's size, and free for other uses between calls */
	u64 idle_ns;	/* since the last frame was sent */
	u64 scroll_wait_ns;

	u64 scroll_room_ns;
	struct ssd_oled_prices prices[SSD_OLED_BY_BOX + 1];
	struct ssd_oled_plan best, trial;
	u32 best_rank;
	/* The first is the present start line. */
	struct ssd_oled_candidate candidates[1 + SSD_OLED_MOVE_TRIALS];
	u16 *scores;
	struct ssd_oled_cover cover;
};

void ssd_oled_planner_init(struct ssd_oled_planner *planner, struct ssd_oled_pool *pool);
const struct ssd_oled_plan *ssd_oled_plan(struct ssd_oled_planner *planner,
					  const struct ssd_oled_area *changed);

#endif

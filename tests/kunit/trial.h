/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver and a model, on glass of random size, place and rotation, with random frames. */
#ifndef SSD_OLED_TRIAL_H
#define SSD_OLED_TRIAL_H

#include <linux/prandom.h>
#include <linux/sched.h>

#include "../board/model/model.h"
#include "plain-chip.h"
#include "subject.h"

struct trial {
	struct subject subject;
	struct oled_model model;
	struct rnd_state random;
	u64 now;
	u32 wire;			/* the cost of what was sent */
	u32 bytes;			/* counts them */
	u32 slip_at, slip_copies;	/* that byte arrives so many times; none is byte 0 */
	struct plain_chip plain;
	u8 before[PLAIN_MAX_PIXELS], glass[PLAIN_MAX_PIXELS];
};

struct chip_case {
	const char *name;
	const struct ssd_oled_chip *chip;
};

#define MODELLED_CHIPS								\
	{ "ssd1306", &ssd_oled_ssd1306 }, { "ssd1325", &ssd_oled_ssd1325 },	\
	{ "ssd1301", &ssd_oled_ssd1301 }, { "sh1106", &ssd_oled_sh1106 },	\
	{ "ssd1309", &ssd_oled_ssd1309 }, { "ssd1315", &ssd_oled_ssd1315 }

static inline void chip_case_name(const struct chip_case *param, char *name)
{
	strscpy(name, param->name, KUNIT_PARAM_DESC_SIZE);
}

static inline int pick(struct trial *t, int low, int high)
{
	return low + prandom_u32_state(&t->random) % (high - low + 1);
}

void trial_start(struct kunit *test, struct trial *t, const struct chip_case *param, u32 seed);
void trial_draw_frame(struct trial *t);
bool trial_glass_is_right(struct trial *t);

#endif

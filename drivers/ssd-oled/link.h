/* SPDX-License-Identifier: GPL-2.0-only */
/* Talk to a chip over a bus, and keep the shadow in step. */
#ifndef SSD_OLED_LINK_H
#define SSD_OLED_LINK_H

#include "plan.h"

/* After any function here has failed, only ssd_oled_link_resync() may come next. */
struct ssd_oled_link {
	const struct ssd_oled_config *config;
	struct ssd_oled_bus *bus;
	struct ssd_oled_settings applied;
	struct ssd_oled_shadow shadow;
	struct ssd_oled_planner planner;
	union {
		union ssd_oled_ram scratch;	/* while planning */
		u8 data[SSD_OLED_RAM_SIZE];	/* while sending */
	};
};

void ssd_oled_link_init(struct ssd_oled_link *link, const struct ssd_oled_config *config,
			struct ssd_oled_bus *bus, const union ssd_oled_ram *frame);
int ssd_oled_link_resync(struct ssd_oled_link *link);
int ssd_oled_link_paint(struct ssd_oled_link *link, const struct ssd_oled_settings *settings,
			bool cold);
int ssd_oled_link_tune(struct ssd_oled_link *link, const struct ssd_oled_settings *settings);
int ssd_oled_link_send(struct ssd_oled_link *link, const struct ssd_oled_plan *plan);
int ssd_oled_link_darken(struct ssd_oled_link *link);

#endif

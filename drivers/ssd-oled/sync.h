/* SPDX-License-Identifier: GPL-2.0-only */
/* Time writes to the FR pin. */
#ifndef SSD_OLED_SYNC_H
#define SSD_OLED_SYNC_H

#include <linux/completion.h>
#include <linux/types.h>

struct device;
struct gpio_desc;

struct ssd_oled_sync {
	struct gpio_desc *fr;	/* NULL if the pin is not wired */
	struct completion pulse;
	unsigned int misses;
};

int ssd_oled_sync_init(struct ssd_oled_sync *sync, struct device *dev);
void ssd_oled_sync_wait(struct ssd_oled_sync *sync, u32 write_ns, u32 frame_millihertz);

#endif

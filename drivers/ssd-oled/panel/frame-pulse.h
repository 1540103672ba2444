/* SPDX-License-Identifier: GPL-2.0-only */
/* Time writes to the FR pin, and pass its pulses on. */
#ifndef SSD_OLED_FRAME_PULSE_H
#define SSD_OLED_FRAME_PULSE_H

#include <linux/completion.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/types.h>
#include <linux/workqueue.h>

struct device;
struct gpio_desc;

struct ssd_oled_pulse {
	struct gpio_desc *fr;	/* NULL if the pin is not wired */
	struct completion seen;
	unsigned int misses;
	struct atomic_notifier_head listeners;
	int irq;
	bool held;		/* a listener needs every pulse */
	struct delayed_work follow;	/* switches the interrupt to match @held */

	struct mutex lock;	/* guards the two that follow, and the interrupt's state */
	bool enabled;
	ktime_t enabled_at;
};

int ssd_oled_pulse_init(struct ssd_oled_pulse *pulse, struct device *dev);
void ssd_oled_pulse_hold(struct ssd_oled_pulse *pulse, bool held);
void ssd_oled_pulse_wait(struct ssd_oled_pulse *pulse, u32 write_ns, u32 frame_millihertz);

#endif

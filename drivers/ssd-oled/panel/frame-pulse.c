// SPDX-License-Identifier: GPL-2.0-only
/* SSD1306 section 8.4: a write that starts with the scan is not torn by it. */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/iopoll.h>
#include <linux/jiffies.h>

#include "frame-pulse.h"

/* After this many waits in vain, writes go on untimed until a pulse is seen. */
#define PULSE_MAX_MISSES		3
/* The pulse's width is not given. A row takes about 150 us. */
#define PULSE_POLL_US		50
#define PULSE_LONGEST_US	1000

static irqreturn_t pulse_interrupt(int irq, void *data)
{
	struct ssd_oled_pulse *pulse = data;

	WRITE_ONCE(pulse->misses, 0);
	complete(&pulse->seen);
	atomic_notifier_call_chain(&pulse->listeners, 0, NULL);

	return IRQ_HANDLED;
}

void ssd_oled_pulse_wait(struct ssd_oled_pulse *pulse, u32 write_ns, u32 frame_millihertz)
{
	u32 frame_us = NSEC_PER_SEC / frame_millihertz;
	unsigned int misses = READ_ONCE(pulse->misses);
	int level;

	/* No timing keeps a write of more than two frames whole. */
	if (misses >= PULSE_MAX_MISSES || write_ns / NSEC_PER_USEC > 2 * frame_us)
		return;

	reinit_completion(&pulse->seen);
	if (!wait_for_completion_timeout(&pulse->seen, usecs_to_jiffies(2 * frame_us) + 1)) {
		WRITE_ONCE(pulse->misses, misses + 1);
		return;
	}

	/* A write that is slower than the scan starts behind it, at the falling edge. */
	if (write_ns / NSEC_PER_USEC > frame_us)
		read_poll_timeout(gpiod_get_value_cansleep, level, level <= 0, PULSE_POLL_US,
				  PULSE_LONGEST_US, false, pulse->fr);
}

int ssd_oled_pulse_init(struct ssd_oled_pulse *pulse, struct device *dev)
{
	int ret;

	init_completion(&pulse->seen);
	ATOMIC_INIT_NOTIFIER_HEAD(&pulse->listeners);

	pulse->fr = devm_gpiod_get_optional(dev, "fr", GPIOD_IN);
	if (IS_ERR(pulse->fr))
		return dev_err_probe(dev, PTR_ERR(pulse->fr), "cannot get fr-gpios\n");
	if (!pulse->fr)
		return 0;

	ret = gpiod_to_irq(pulse->fr);
	if (ret >= 0)
		ret = devm_request_any_context_irq(dev, ret, pulse_interrupt,
						   gpiod_is_active_low(pulse->fr) ?
						   IRQF_TRIGGER_FALLING : IRQF_TRIGGER_RISING,
						   dev_name(dev), pulse);

	return ret < 0 ? dev_err_probe(dev, ret, "fr-gpios gives no interrupt\n") : 0;
}

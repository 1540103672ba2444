// SPDX-License-Identifier: GPL-2.0-only
/* SSD1306 section 8.4: a write that starts with the scan is not torn by it. */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/devm-helpers.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/iopoll.h>
#include <linux/jiffies.h>

#include "../config/shared-gpio.h"
#include "frame-pulse.h"

/* After this many waits in vain, writes go on untimed until a pulse is seen. */
#define PULSE_MAX_MISSES		3
/* The pulse's width is not given. A row takes about 150 us. */
#define PULSE_POLL_US		50
#define PULSE_LONGEST_US	1000
/* Frames and waits come in runs, so the interrupt stays on for this long after each. */
#define PULSE_LINGER		HZ
/* An edge that came while the interrupt was off is delivered this soon after it goes on. */
#define PULSE_STALE_US		1000

static irqreturn_t pulse_interrupt(int irq, void *data)
{
	struct ssd_oled_pulse *pulse = data;

	if (ktime_us_delta(ktime_get(), READ_ONCE(pulse->enabled_at)) < PULSE_STALE_US)
		return IRQ_HANDLED;

	WRITE_ONCE(pulse->misses, 0);
	complete(&pulse->seen);
	atomic_notifier_call_chain(&pulse->listeners, 0, NULL);

	return IRQ_HANDLED;
}

/* It sleeps, since the pin may be on an expander. */
static void pulse_switch(struct ssd_oled_pulse *pulse, bool on)
{
	mutex_lock(&pulse->lock);
	if (on != pulse->enabled && !ssd_oled_gpio_is_gone(pulse->fr)) {
		pulse->enabled = on;
		if (on) {
			WRITE_ONCE(pulse->enabled_at, ktime_get());
			enable_irq(pulse->irq);
		} else {
			disable_irq(pulse->irq);
		}
	}
	mutex_unlock(&pulse->lock);
}

static void pulse_follow(struct work_struct *work)
{
	struct ssd_oled_pulse *pulse = container_of(work, struct ssd_oled_pulse, follow.work);

	pulse_switch(pulse, READ_ONCE(pulse->held));
}

/* Whether listeners need the pulses. It may be called in any context. */
void ssd_oled_pulse_hold(struct ssd_oled_pulse *pulse, bool held)
{
	WRITE_ONCE(pulse->held, held);
	mod_delayed_work(system_long_wq, &pulse->follow, held ? 0 : PULSE_LINGER);
}

void ssd_oled_pulse_wait(struct ssd_oled_pulse *pulse, u32 write_ns, u32 frame_millihertz)
{
	u32 frame_us = NSEC_PER_SEC / frame_millihertz;
	unsigned int misses = READ_ONCE(pulse->misses);
	int level;

	/* No timing keeps a write of more than two frames whole. */
	if (write_ns / NSEC_PER_USEC > 2 * frame_us)
		return;

	mod_delayed_work(system_long_wq, &pulse->follow, PULSE_LINGER);
	pulse_switch(pulse, true);
	if (misses >= PULSE_MAX_MISSES || ssd_oled_gpio_is_gone(pulse->fr))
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
	unsigned long edge;
	int ret;

	mutex_init(&pulse->lock);
	init_completion(&pulse->seen);
	ATOMIC_INIT_NOTIFIER_HEAD(&pulse->listeners);

	pulse->fr = devm_gpiod_get_optional(dev, "fr", GPIOD_IN);
	if (IS_ERR(pulse->fr))
		return dev_err_probe(dev, PTR_ERR(pulse->fr), "cannot get fr-gpios\n");
	if (!pulse->fr)
		return 0;

	edge = gpiod_is_active_low(pulse->fr) ? IRQF_TRIGGER_FALLING : IRQF_TRIGGER_RISING;
	pulse->irq = gpiod_to_irq(pulse->fr);
	ret = pulse->irq;
	if (ret >= 0)
		ret = devm_request_any_context_irq(dev, pulse->irq, pulse_interrupt,
						   edge | IRQF_NO_AUTOEN, dev_name(dev), pulse);
	if (ret < 0)
		return dev_err_probe(dev, ret, "fr-gpios gives no interrupt\n");

	return devm_delayed_work_autocancel(dev, &pulse->follow, pulse_follow);
}

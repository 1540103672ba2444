// SPDX-License-Identifier: GPL-2.0-only
/* The FR pin: an interrupt for each frame. The pulse is too short to poll. */

#include <linux/irq.h>
#include <linux/irqdesc.h>
#include <linux/math64.h>

#include "compat.h"
#include "rig.h"

/* Odd settings give frame rates that would keep an emulated CPU in the timer. */
#define MIN_PERIOD_NS	NSEC_PER_MSEC

static enum hrtimer_restart frame_done(struct hrtimer *timer)
{
	struct rig *rig = container_of(timer, struct rig, fr.timer);
	unsigned long flags = rig_lock(rig);
	u32 mhz = oled_model_frame_mhz(&rig->model);
	bool lit = oled_model_lit(&rig->model);
	u64 period = div_u64(1000ULL * NSEC_PER_SEC, mhz);

	rig->stats.fr_pulses += lit;
	rig->fr.fresh = lit;
	rig_unlock(rig, flags);

	if (lit)
		generic_handle_irq_safe(rig->fr.irq);
	hrtimer_forward_now(timer, max_t(u64, period, MIN_PERIOD_NS));
	return HRTIMER_RESTART;
}

void rig_fr_enable(struct rig *rig, bool enable)
{
	hrtimer_cancel(&rig->fr.timer);
	if (enable)
		hrtimer_start(&rig->fr.timer, MIN_PERIOD_NS, HRTIMER_MODE_REL);
}

static void stop(void *rig)
{
	rig_fr_enable(rig, false);
}

/* A bare descriptor, since distribution kernels lack the interrupt simulator. */
int rig_fr_register(struct rig *rig)
{
	int irq = devm_irq_alloc_desc_from(rig->dev, 1, NUMA_NO_NODE);

	if (irq < 0)
		return irq;

	rig->fr.irq = irq;
	irq_set_chip_and_handler(irq, &dummy_irq_chip, handle_simple_irq);
	irq_modify_status(irq, IRQ_NOREQUEST | IRQ_NOAUTOEN, IRQ_NOPROBE);
	rig_hrtimer_setup(&rig->fr.timer, frame_done);
	return devm_add_action_or_reset(rig->dev, stop, rig);
}

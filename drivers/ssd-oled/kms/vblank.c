// SPDX-License-Identifier: GPL-2.0-only
/*
 * Vblanks are counted from the time, or from the FR pin while it pulses. DRM reads that count as
 * it would a register, so it stays true while nobody waits and the timer is off.
 *
 * The vblank timer of newer kernels would take its rate from the client's mode.
 */

#include <linux/math64.h>
#include <linux/sched/signal.h>

#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "../compat/kernel.h"
#include "device.h"

/* DRM gives up on a vblank after 3 s. */
#define SLOWEST_MILLIHERTZ	500U

static struct ssd_oled_vblank *vblank_of(struct drm_crtc *crtc)
{
	return &to_ssd_oled(crtc->dev)->vblank;
}

/* The chip's oscillator is not exact, so a pulse has a whole frame's grace. */
static ktime_t next_due(const struct ssd_oled_vblank *vblank)
{
	return ktime_add_ns(vblank->time, (u64)vblank->period_ns << vblank->pulsed);
}

/* FR stops while the glass is dark or the chip is gone, and clients must go on. */
static void catch_up(struct ssd_oled_vblank *vblank, ktime_t now)
{
	u64 frames;

	lockdep_assert_held(&vblank->lock);
	if (ktime_before(now, next_due(vblank)))
		return;

	frames = div_u64(ktime_to_ns(ktime_sub(now, vblank->time)), vblank->period_ns);
	vblank->count += frames;
	vblank->time = ktime_add_ns(vblank->time, frames * vblank->period_ns);
	vblank->pulsed = false;
}

static unsigned long lock_and_catch_up(struct ssd_oled_vblank *vblank) __acquires(&vblank->lock)
{
	unsigned long flags;

	spin_lock_irqsave(&vblank->lock, flags);
	catch_up(vblank, ktime_get());

	return flags;
}

static void set_timer_and_unlock(struct ssd_oled_vblank *vblank, unsigned long flags)
	__releases(&vblank->lock)
{
	/* The timer's function takes DRM's locks, so it cannot be waited for. */
	if (vblank->wanted)
		hrtimer_start(&vblank->timer, next_due(vblank), HRTIMER_MODE_ABS);
	else
		hrtimer_try_to_cancel(&vblank->timer);
	spin_unlock_irqrestore(&vblank->lock, flags);
}

static enum hrtimer_restart timer_expired(struct hrtimer *timer)
{
	struct ssd_oled *oled = container_of(timer, struct ssd_oled, vblank.timer);

	set_timer_and_unlock(&oled->vblank, lock_and_catch_up(&oled->vblank));
	drm_crtc_handle_vblank(&oled->pipe.crtc);

	return HRTIMER_NORESTART;
}

static int pulse_seen(struct notifier_block *block, unsigned long action, void *data)
{
	struct ssd_oled *oled = container_of(block, struct ssd_oled, vblank.pulse);
	struct ssd_oled_vblank *vblank = &oled->vblank;
	unsigned long flags = lock_and_catch_up(vblank);
	bool wanted = vblank->wanted;
	ktime_t now = ktime_get();

	/* A pulse that comes sooner is noise, or one that the timer has stood in for. */
	if (ktime_after(now, ktime_add_ns(vblank->time, vblank->period_ns / 2))) {
		vblank->count++;
		vblank->time = now;
	}
	vblank->pulsed = true;
	set_timer_and_unlock(vblank, flags);

	if (wanted)
		drm_crtc_handle_vblank(&oled->pipe.crtc);

	return NOTIFY_OK;
}

static void set_wanted(struct ssd_oled_vblank *vblank, bool wanted)
{
	unsigned long flags = lock_and_catch_up(vblank);

	WRITE_ONCE(vblank->wanted, wanted);
	if (vblank->fr)
		ssd_oled_pulse_hold(vblank->fr, wanted);
	set_timer_and_unlock(vblank, flags);
}

static int enable_vblank(struct drm_crtc *crtc)
{
	set_wanted(vblank_of(crtc), true);

	return 0;
}

static void disable_vblank(struct drm_crtc *crtc)
{
	set_wanted(vblank_of(crtc), false);
}

static u32 last_vblank(struct ssd_oled_vblank *vblank, ktime_t *time)
{
	unsigned long flags = lock_and_catch_up(vblank);
	u32 count = vblank->count;

	*time = vblank->time;
	spin_unlock_irqrestore(&vblank->lock, flags);

	return count;
}

static u32 get_vblank_counter(struct drm_crtc *crtc)
{
	ktime_t time;

	return last_vblank(vblank_of(crtc), &time);
}

static bool get_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	last_vblank(vblank_of(crtc), time);

	return true;
}

static u32 period_ns_of(u32 millihertz)
{
	return div_u64(1000ULL * NSEC_PER_SEC, max(millihertz, SLOWEST_MILLIHERTZ));
}

/* Follow a change of the chip's settings. Another may come meanwhile, so the rate is read again. */
void ssd_oled_vblank_retime(struct ssd_oled *oled)
{
	unsigned long flags;
	u32 millihertz;

	do {
		millihertz = ssd_oled_panel_millihertz(oled->panel);
		flags = lock_and_catch_up(&oled->vblank);
		oled->vblank.period_ns = period_ns_of(millihertz);
		set_timer_and_unlock(&oled->vblank, flags);
	} while (millihertz != ssd_oled_panel_millihertz(oled->panel));
}

/* The scan starts anew. DRM counts the time that it was off as one frame. */
void ssd_oled_vblank_on(struct ssd_oled *oled)
{
	unsigned long flags = lock_and_catch_up(&oled->vblank);

	oled->vblank.time = ktime_get();
	set_timer_and_unlock(&oled->vblank, flags);
	drm_crtc_vblank_on(&oled->pipe.crtc);
}

/* Every commit has an event. Only one that a client has asked for waits for the next vblank. */
void ssd_oled_vblank_finish_commit(struct drm_crtc_state *state)
{
	struct drm_pending_vblank_event *event = state->event;
	struct drm_crtc *crtc = state->crtc;

	if (!event)
		return;

	spin_lock_irq(&crtc->dev->event_lock);
	if ((event->base.file_priv || event->base.fence) && !drm_crtc_vblank_get(crtc))
		drm_crtc_arm_vblank_event(crtc, event);
	else
		drm_crtc_send_vblank_event(crtc, event);
	state->event = NULL;
	spin_unlock_irq(&crtc->dev->event_lock);
}

/* A program that paces itself by vblanks would spin if a blanked panel gave it no wait. */
static int wait_in_the_dark(struct ssd_oled_vblank *vblank)
{
	schedule_timeout_interruptible(nsecs_to_jiffies(READ_ONCE(vblank->period_ns)) + 1);

	return signal_pending(current) ? -ERESTARTSYS : 0;
}

/* drm_crtc_wait_one_vblank() warns of a frame of 100 ms, and of a CRTC that goes off meanwhile. */
int ssd_oled_vblank_wait(struct ssd_oled *oled)
{
	struct drm_crtc *crtc = &oled->pipe.crtc;
	u64 count;
	int ret;

	if (drm_crtc_vblank_get(crtc))
		return wait_in_the_dark(&oled->vblank);

	count = drm_crtc_accurate_vblank_count(crtc);
	ret = wait_event_interruptible(*drm_crtc_vblank_waitqueue(crtc),
				       drm_crtc_vblank_count(crtc) != count ||
				       !READ_ONCE(oled->vblank.wanted));
	drm_crtc_vblank_put(crtc);

	return ret;
}

static void stop_timer(struct drm_device *drm, void *timer)
{
	hrtimer_cancel(timer);
}

static void stop_listening(void *data)
{
	struct ssd_oled *oled = data;
	struct ssd_oled_pulse *pulse = oled->vblank.fr;

	spin_lock_irq(&oled->vblank.lock);
	oled->vblank.fr = NULL;
	spin_unlock_irq(&oled->vblank.lock);
	atomic_notifier_chain_unregister(&pulse->listeners, &oled->vblank.pulse);
}

static int listen_to_pulses(struct ssd_oled *oled)
{
	struct ssd_oled_pulse *pulse = ssd_oled_panel_pulse(oled->panel);

	if (!pulse)
		return 0;

	oled->vblank.fr = pulse;
	oled->vblank.pulse.notifier_call = pulse_seen;
	atomic_notifier_chain_register(&pulse->listeners, &oled->vblank.pulse);

	return devm_add_action_or_reset(oled->drm.dev, stop_listening, oled);
}

int ssd_oled_vblank_init(struct ssd_oled *oled)
{
	struct ssd_oled_vblank *vblank = &oled->vblank;
	struct drm_device *drm = &oled->drm;

	spin_lock_init(&vblank->lock);
	hrtimer_setup(&vblank->timer, timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	vblank->period_ns = period_ns_of(oled->first_millihertz);

	vblank->crtc_funcs = *oled->pipe.crtc.funcs;
	vblank->crtc_funcs.enable_vblank = enable_vblank;
	vblank->crtc_funcs.disable_vblank = disable_vblank;
	vblank->crtc_funcs.get_vblank_counter = get_vblank_counter;
	vblank->crtc_funcs.get_vblank_timestamp = get_vblank_timestamp;
	oled->pipe.crtc.funcs = &vblank->crtc_funcs;

	drm->max_vblank_count = U32_MAX;
	drm->vblank_disable_immediate = true;

	return drm_vblank_init(drm, 1) ?:
	       drmm_add_action_or_reset(drm, stop_timer, &vblank->timer) ?:
	       listen_to_pulses(oled);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * What changes the wanted state as time passes. Repair puts right what no error showed.
 * The burn-in guard dims and switches off while the picture is still, and moves it slowly.
 */

#include <linux/device.h>
#include <linux/jiffies.h>

#include "panel.h"

/* Each place is next to the one before, and the picture is never more than a pixel off. */
static const s8 orbit[][2] = {
	{ 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { -1, 1 }, { -1, 0 }, { -1, -1 }, { 0, -1 },
	{ 1, -1 },
};

static void run_after(struct delayed_work *work, unsigned long delay)
{
	mod_delayed_work(system_freezable_wq, work, delay);
}

static unsigned int repair_seconds(const struct ssd_oled_panel *panel)
{
	lockdep_assert_held(&panel->lock);
	if (panel->repair_interval == SSD_OLED_DEFAULT_INTERVAL)
		return ssd_oled_repair_interval(&panel->sender.writer);

	return panel->repair_interval;
}

unsigned int ssd_oled_panel_repair_seconds(struct ssd_oled_panel *panel)
{
	unsigned int seconds;

	mutex_lock(&panel->lock);
	seconds = repair_seconds(panel);
	mutex_unlock(&panel->lock);

	return seconds;
}

void ssd_oled_restart_repair(struct ssd_oled_panel *panel)
{
	if (panel->repair_interval)
		run_after(&panel->repair_timer, repair_seconds(panel) * HZ);
}

static void repair_timer(struct work_struct *work)
{
	struct ssd_oled_panel *panel = container_of(work, struct ssd_oled_panel, repair_timer.work);
	bool moving, due;

	mutex_lock(&panel->lock);
	moving = panel->settings.marquee.direction != SSD_OLED_STILL;
	/* A repaint puts a marquee back to its start, so that needs an explicit interval. */
	due = panel->repair_interval &&
	      !(moving && panel->repair_interval == SSD_OLED_DEFAULT_INTERVAL);
	panel->repaint |= due && moving;
	ssd_oled_restart_repair(panel);
	mutex_unlock(&panel->lock);

	if (due && moving)
		ssd_oled_panel_send(panel, SSD_OLED_ASKED);
	else if (due)
		ssd_oled_panel_start_repair(panel);
}

/* Whether @seconds have passed. If they have yet to, *@wait is cut to the time left. */
static bool idle_for(const struct ssd_oled_burn_in *guard, u32 seconds, unsigned long *wait)
{
	unsigned long idle = jiffies - guard->changed_at, limit = seconds * HZ;

	if (!seconds)
		return false;
	if (idle >= limit)
		return true;

	*wait = min(*wait, limit - idle);

	return false;
}

static void idle_update(struct ssd_oled_panel *panel)
{
	struct ssd_oled_burn_in *guard = &panel->burn_in;
	unsigned long wait = ULONG_MAX;

	guard->dimmed = idle_for(guard, guard->dim_after, &wait);
	ssd_oled_panel_set_dark(panel, SSD_OLED_DARK_IDLE,
				idle_for(guard, guard->off_after, &wait));
	if (wait != ULONG_MAX)
		run_after(&guard->idle_work, wait);
}

/* The picture has changed. */
void ssd_oled_restart_idle(struct ssd_oled_panel *panel)
{
	lockdep_assert_held(&panel->lock);
	panel->burn_in.changed_at = jiffies;
	idle_update(panel);
}

static void idle_work(struct work_struct *work)
{
	struct ssd_oled_panel *panel = container_of(work, struct ssd_oled_panel,
						    burn_in.idle_work.work);

	mutex_lock(&panel->lock);
	idle_update(panel);
	mutex_unlock(&panel->lock);

	ssd_oled_panel_send(panel, SSD_OLED_ASKED);
}

void ssd_oled_restart_shift(struct ssd_oled_panel *panel)
{
	struct ssd_oled_burn_in *guard = &panel->burn_in;

	lockdep_assert_held(&panel->lock);
	if (guard->shift_interval)
		run_after(&guard->shift_work, guard->shift_interval * HZ);
	else
		guard->shift_step = 0;

	panel->canvas.shift_x = orbit[guard->shift_step][0];
	panel->canvas.shift_y = orbit[guard->shift_step][1];
	ssd_oled_render(&panel->canvas);
}

static void shift_work(struct work_struct *work)
{
	struct ssd_oled_panel *panel = container_of(work, struct ssd_oled_panel,
						    burn_in.shift_work.work);

	mutex_lock(&panel->lock);
	panel->burn_in.shift_step = (panel->burn_in.shift_step + 1) % ARRAY_SIZE(orbit);
	ssd_oled_restart_shift(panel);
	mutex_unlock(&panel->lock);

	ssd_oled_panel_send(panel, SSD_OLED_ASKED);
}

static void timers_stop(void *data)
{
	struct ssd_oled_panel *panel = data;

	cancel_delayed_work_sync(&panel->repair_timer);
	cancel_delayed_work_sync(&panel->burn_in.idle_work);
	cancel_delayed_work_sync(&panel->burn_in.shift_work);
}

int ssd_oled_timers_init(struct ssd_oled_panel *panel)
{
	panel->burn_in.brightness = panel->config.chip->limits.contrast.max / 16;
	INIT_DELAYED_WORK(&panel->repair_timer, repair_timer);
	INIT_DELAYED_WORK(&panel->burn_in.idle_work, idle_work);
	INIT_DELAYED_WORK(&panel->burn_in.shift_work, shift_work);
	panel->repair_interval = SSD_OLED_DEFAULT_INTERVAL;
	mutex_lock(&panel->lock);
	ssd_oled_restart_repair(panel);
	mutex_unlock(&panel->lock);

	return devm_add_action_or_reset(panel->dev, timers_stop, panel);
}

// SPDX-License-Identifier: GPL-2.0-only
/* Spare the glass: dim and switch off while the picture is still, and move it slowly. */

#include <linux/jiffies.h>

#include "control.h"

/* Each place is next to the one before, and the picture is never more than a pixel off. */
static const s8 orbit[][2] = {
	{ 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { -1, 1 }, { -1, 0 }, { -1, -1 }, { 0, -1 },
	{ 1, -1 },
};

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
		ssd_oled_panel_schedule(panel, &guard->idle_work, wait);
}

/* The picture has changed. The caller holds the lock, and syncs. */
void ssd_oled_burn_in_wake(struct ssd_oled_panel *panel)
{
	panel->burn_in.changed_at = jiffies;
	idle_update(panel);
}

static void idle_work(struct work_struct *work)
{
	struct ssd_oled_panel *panel = container_of(work, struct ssd_oled_panel,
						    burn_in.idle_work.work);

	mutex_lock(&panel->lock);
	idle_update(panel);
	ssd_oled_panel_sync(panel);
	mutex_unlock(&panel->lock);
}

static void shift_update(struct ssd_oled_panel *panel)
{
	struct ssd_oled_burn_in *guard = &panel->burn_in;

	if (guard->shift_interval)
		ssd_oled_panel_schedule(panel, &guard->shift_work, guard->shift_interval * HZ);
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
	shift_update(panel);
	ssd_oled_panel_sync(panel);
	mutex_unlock(&panel->lock);
}

static struct ssd_oled_control dim_after = {
	SSD_OLED_VALUE(idle_dim, burn_in.dim_after),
	.max = SSD_OLED_MAX_SECONDS,
	.changed = ssd_oled_burn_in_wake,
};

static struct ssd_oled_control off_after = {
	SSD_OLED_VALUE(idle_off, burn_in.off_after),
	.max = SSD_OLED_MAX_SECONDS,
	.changed = ssd_oled_burn_in_wake,
};

static bool brightness_valid(const struct ssd_oled_panel *panel, const u32 *value)
{
	return ssd_oled_limit_allows(&panel->config.chip->limits.contrast, *value);
}

static struct ssd_oled_control brightness = {
	SSD_OLED_VALUE(idle_brightness, burn_in.brightness),
	.max = U8_MAX,
	.valid = brightness_valid,
};

static struct ssd_oled_control shift_interval = {
	SSD_OLED_VALUE(shift_interval, burn_in.shift_interval),
	.max = SSD_OLED_MAX_SECONDS,
	.changed = shift_update,
};

static struct attribute *burn_in_attributes[] = {
	&dim_after.attribute.attr,
	&off_after.attribute.attr,
	&brightness.attribute.attr,
	&shift_interval.attribute.attr,
	NULL,
};

const struct attribute_group ssd_oled_burn_in_group = {
	.attrs = burn_in_attributes,
	.is_visible = ssd_oled_control_visible,
};

void ssd_oled_burn_in_init(struct ssd_oled_panel *panel)
{
	panel->burn_in.brightness = panel->config.chip->limits.contrast.max / 16;
	INIT_DELAYED_WORK(&panel->burn_in.idle_work, idle_work);
	INIT_DELAYED_WORK(&panel->burn_in.shift_work, shift_work);
}

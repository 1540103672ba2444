// SPDX-License-Identifier: GPL-2.0-only
/*
 * The first framebuffer gets /dev/fb0 and the console, and a driver cannot move the console.
 * So where the tree has several panels, one that does not answer lets the others go first.
 */

#include <linux/devm-helpers.h>
#include <linux/jiffies.h>
#include <linux/of.h>

#include "device.h"
#include "fbdev-order.h"
#include "fbdev.h"

#define ORDER_PATIENCE	(5 * HZ)
#define ORDER_POLL	(HZ / 10)

struct fbdev_turn {
	struct ssd_oled *oled;
	struct delayed_work work;
	unsigned long latest;
};

static void set_up(struct ssd_oled *oled)
{
	int ret = ssd_oled_fbdev_setup(&oled->drm, oled->panel->config.depth);

	/* DRM programs work without it. */
	if (ret)
		dev_err(oled->drm.dev, "cannot make the framebuffer device (%d)\n", ret);
	/* Whoever binds a panel may read its status next, and the commits of /dev/fb do not wait. */
	ssd_oled_panel_send(oled->panel, SSD_OLED_SENT);
}

static void knock(struct ssd_oled_panel *panel, bool knocking)
{
	mutex_lock(&panel->lock);
	panel->knocking = knocking;
	mutex_unlock(&panel->lock);
	ssd_oled_panel_send(panel, SSD_OLED_SENT);
}

static void take_turn(struct fbdev_turn *turn)
{
	struct ssd_oled_panel *panel = turn->oled->panel;

	if (READ_ONCE(panel->sender.failures) && time_before(jiffies, turn->latest)) {
		queue_delayed_work(system_freezable_wq, &turn->work, ORDER_POLL);
		return;
	}

	set_up(turn->oled);
	knock(panel, false);
}

static void turn_work(struct work_struct *work)
{
	take_turn(container_of(work, struct fbdev_turn, work.work));
}

static bool has_rivals(struct device *dev)
{
	struct device_node *node;

	for_each_matching_node(node, dev->driver->of_match_table) {
		if (node != dev_of_node(dev) && of_device_is_available(node)) {
			of_node_put(node);
			return true;
		}
	}

	return false;
}

int ssd_oled_fbdev_setup_in_turn(struct ssd_oled *oled)
{
	struct device *dev = oled->drm.dev;
	struct fbdev_turn *turn;
	int ret;

	if (!IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) || oled->panel->bus->blind ||
	    !has_rivals(dev)) {
		set_up(oled);
		return 0;
	}

	turn = devm_kzalloc(dev, sizeof(*turn), GFP_KERNEL);
	if (!turn)
		return -ENOMEM;

	ret = devm_delayed_work_autocancel(dev, &turn->work, turn_work);
	if (ret)
		return ret;

	turn->oled = oled;
	turn->latest = jiffies + ORDER_PATIENCE;
	knock(oled->panel, true);
	take_turn(turn);

	return 0;
}

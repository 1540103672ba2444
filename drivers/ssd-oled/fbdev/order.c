// SPDX-License-Identifier: GPL-2.0-only
/*
 * The first framebuffer gets /dev/fb0 and the console, and a driver cannot move the console.
 * So where the tree has several panels, one that does not answer lets the others go first.
 */

#include <linux/devm-helpers.h>
#include <linux/jiffies.h>
#include <linux/of.h>

#include "../kms/device.h"
#include "fbdev.h"

#define PRESENCE_PATIENCE	(5 * HZ)
#define PRESENCE_POLL		(HZ / 10)

struct presence_probe {
	struct ssd_oled *oled;
	struct delayed_work work;
	unsigned long deadline;
};

static void set_up(struct ssd_oled *oled)
{
	int ret = ssd_oled_fbdev_setup(&oled->drm, oled->panel->config.depth);

	/* DRM programs work without it. */
	if (ret)
		dev_err(oled->drm.dev, "cannot make the framebuffer device (%d)\n", ret);
	/* Whoever binds a panel may read its status next, and a commit of /dev/fb does not wait. */
	ssd_oled_panel_send(oled->panel, SSD_OLED_SENT);
}

static void set_up_once_present(struct presence_probe *probe)
{
	struct ssd_oled_panel *panel = probe->oled->panel;

	if (ssd_oled_panel_status(panel) == SSD_OLED_IS_UNREACHABLE &&
	    time_before(jiffies, probe->deadline)) {
		queue_delayed_work(system_freezable_wq, &probe->work, PRESENCE_POLL);
		return;
	}

	set_up(probe->oled);
	ssd_oled_panel_probe_presence(panel, false);
}

static void presence_work(struct work_struct *work)
{
	set_up_once_present(container_of(work, struct presence_probe, work.work));
}

static bool has_other_panels(struct device *dev)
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

int ssd_oled_fbdev_register(struct ssd_oled *oled)
{
	struct device *dev = oled->drm.dev;
	struct presence_probe *probe;
	int ret;

	if (oled->panel->bus->blind || !has_other_panels(dev)) {
		set_up(oled);
		return 0;
	}

	probe = devm_kzalloc(dev, sizeof(*probe), GFP_KERNEL);
	if (!probe)
		return -ENOMEM;

	ret = devm_delayed_work_autocancel(dev, &probe->work, presence_work);
	if (ret)
		return ret;

	probe->oled = oled;
	probe->deadline = jiffies + PRESENCE_PATIENCE;
	ssd_oled_panel_probe_presence(oled->panel, true);
	set_up_once_present(probe);

	return 0;
}

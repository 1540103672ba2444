// SPDX-License-Identifier: GPL-2.0-only
/* Counters, and the status byte of chips that give one, in the DRM device's debugfs folder. */

#include <linux/debugfs.h>

#include <drm/drm_drv.h>
#include <drm/drm_file.h>

#include "../fbdev/fbdev.h"
#include "../kms/device.h"
#include "controls.h"

static int status_get(void *panel, u64 *value)
{
	int ret = ssd_oled_panel_read_status(panel);

	*value = ret;

	return min(ret, 0);
}
DEFINE_DEBUGFS_ATTRIBUTE(status_fops, status_get, NULL, "0x%02llx\n");

static int drain_set(void *data, u64 value)
{
	struct ssd_oled *oled = data;
	int index;

	if (!drm_dev_enter(&oled->drm, &index))
		return -ENODEV;

	ssd_oled_fbdev_drain(oled);
	ssd_oled_panel_drain(oled->panel);
	drm_dev_exit(index);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(drain_fops, NULL, drain_set, "%llu\n");

/* The files go with the DRM device's folder. */
void ssd_oled_debugfs_init(struct ssd_oled *oled)
{
	struct dentry *root = oled->drm.primary->debugfs_root;
	struct ssd_oled_panel *panel = oled->panel;
	struct ssd_oled_counters *counters = ssd_oled_panel_counters(panel);

	debugfs_create_u64("frames", 0444, root, &counters->frames);
	debugfs_create_u64("repairs", 0444, root, &counters->repairs);
	debugfs_create_u64("bytes", 0444, root, &panel->bus->bytes);
	debugfs_create_u64("transfers", 0444, root, &panel->bus->transfers);
	debugfs_create_u64("errors", 0444, root, &counters->errors);
	debugfs_create_file_unsafe("drain", 0200, root, oled, &drain_fops);

	if (panel->config.chip->features & SSD_OLED_HAS_STATUS && panel->bus->ops->read_status)
		debugfs_create_file_unsafe("status", 0400, root, panel, &status_fops);
}

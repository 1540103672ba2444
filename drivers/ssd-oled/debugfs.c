// SPDX-License-Identifier: GPL-2.0-only
/* Counters, and the status byte of chips that give one, in the DRM device's debugfs folder. */

#include <linux/debugfs.h>

#include <drm/drm_file.h>

#include "device.h"

static int status_get(void *data, u64 *value)
{
	struct ssd_oled_panel *panel = data;
	struct ssd_oled_bus *bus = panel->link.bus;
	int ret = -ENODEV;

	mutex_lock(&panel->lock);
	if (!panel->stopped)
		ret = bus->ops->read_status(bus);
	mutex_unlock(&panel->lock);
	if (ret < 0)
		return ret;

	*value = ret;

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(status_fops, status_get, NULL, "0x%02llx\n");

void ssd_oled_debugfs_init(struct drm_minor *minor)
{
	struct ssd_oled_panel *panel = to_ssd_oled(minor->dev)->panel;
	struct ssd_oled_bus *bus = panel->link.bus;
	struct dentry *root = minor->debugfs_root;

	debugfs_create_u64("frames", 0444, root, &panel->frames);
	debugfs_create_u64("bytes", 0444, root, &bus->bytes);
	debugfs_create_u64("transfers", 0444, root, &bus->transfers);
	debugfs_create_u64("errors", 0444, root, &panel->errors);

	if (panel->config.chip->features & SSD_OLED_HAS_STATUS && bus->ops->read_status)
		debugfs_create_file_unsafe("status", 0400, root, panel, &status_fops);
}

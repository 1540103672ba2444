// SPDX-License-Identifier: GPL-2.0-only
/* The converted picture, as a PGM file. */

#include <linux/fs.h>

#include "../compat/kernel.h"
#include "../kms/fbdev.h"
#include "attribute.h"
#include "controls.h"

static ssize_t frame_read(struct file *file, struct kobject *kobject,
			  SSD_OLED_BIN_ATTRIBUTE *attribute, char *bytes, loff_t offset,
			  size_t count)
{
	struct ssd_oled_panel *panel = ssd_oled_panel_of(kobj_to_dev(kobject));
	const struct ssd_oled_canvas *canvas = &panel->canvas;
	int pixels = canvas->width * canvas->height, length, at;
	char header[24];
	size_t done;

	length = scnprintf(header, sizeof(header), "P5\n%d %d\n%u\n", canvas->width,
			   canvas->height, canvas->grid.packing->max_level);
	if (offset >= length + pixels)
		return 0;

	if (!offset)
		ssd_oled_fbdev_flush(dev_get_drvdata(panel->dev));

	mutex_lock(&panel->lock);
	for (done = 0, at = offset - length; done < count && at < pixels; done++, at++)
		bytes[done] = at < 0 ? header[length + at] :
			      ssd_oled_level_at(canvas, at % canvas->width, at / canvas->width);
	mutex_unlock(&panel->lock);

	return done;
}

/* The picture may be a secret, as /dev/fb's is. */
static BIN_ATTR_ADMIN_RO(frame, 0);

static void remove_frame(void *dev)
{
	device_remove_bin_file(dev, &bin_attr_frame);
}

/* After the DRM device, so that the file is gone before /dev/fb is. */
int ssd_oled_frame_init(struct ssd_oled_panel *panel)
{
	return device_create_bin_file(panel->dev, &bin_attr_frame) ?:
	       devm_add_action_or_reset(panel->dev, remove_frame, panel->dev);
}

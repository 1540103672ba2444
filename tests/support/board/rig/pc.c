// SPDX-License-Identifier: GPL-2.0-only
/* A PC has no device tree, so there the module's parameters describe one rig, on I2C. */

#include <linux/module.h>
#include <linux/platform_device.h>

#include "rig.h"

static char *chip;
static u32 width, height, seg_first;
static u8 com_pins[OLED_MAX_COMS];
static struct platform_device *device;

module_param(chip, charp, 0444);
module_param(width, uint, 0444);
module_param(seg_first, uint, 0444);
module_param_array(com_pins, byte, &height, 0444);

/* Returns the chip's name. The SEG pins count down. */
const char *rig_pc_describe(struct oled_glass *glass)
{
	*glass = (struct oled_glass){ .width = width, .height = height, .seg_first = seg_first,
				      .seg_step = -1 };
	memcpy(glass->com_pins, com_pins, sizeof(com_pins));
	return chip;
}

void rig_pc_add(void)
{
	if (chip)
		device = platform_device_register_simple("ssd-oled-rig", PLATFORM_DEVID_NONE,
							 NULL, 0);
}

void rig_pc_remove(void)
{
	platform_device_unregister(device);
}

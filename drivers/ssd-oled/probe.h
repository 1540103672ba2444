/* SPDX-License-Identifier: GPL-2.0-only */
/* What the core module gives to the bus modules. Removal is device-managed. */
#ifndef SSD_OLED_PROBE_H
#define SSD_OLED_PROBE_H

#include <linux/pm.h>
#include <linux/sysfs.h>

#include "chips/chip.h"

int ssd_oled_check_bus(struct device *dev, const struct ssd_oled_chip *chip,
		       enum ssd_oled_bus_kind kind);
int ssd_oled_probe(struct device *dev, const struct ssd_oled_chip *chip, struct ssd_oled_bus *bus);
void ssd_oled_shutdown(struct device *dev);

extern const struct dev_pm_ops ssd_oled_pm_ops;

#endif

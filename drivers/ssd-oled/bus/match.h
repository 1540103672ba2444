/* SPDX-License-Identifier: GPL-2.0-only */
/* The match tables of a bus module, which includes this once. */
#ifndef SSD_OLED_MATCH_H
#define SSD_OLED_MATCH_H

#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "../chips/chips.h"
#include "../controls/controls.h"
#include "../probe.h"

static const struct of_device_id ssd_oled_of_match[] = {
#define SSD_OLED_CHIP(chip, _name, vendor) { .compatible = vendor "," _name, .data = &(chip) },
#include "../chips/table.h"
	{ }
};
MODULE_DEVICE_TABLE(of, ssd_oled_of_match);

/* A row of an I2C or SPI device table. */
#define SSD_OLED_DEVICE_ID(chip, _name, ...) \
	{ .name = _name, .driver_data = (kernel_ulong_t)&(chip) },

/* The members of a bus module's struct device_driver. */
#define SSD_OLED_DRIVER(_name) {		\
	.name = _name,				\
	.of_match_table = ssd_oled_of_match,	\
	.dev_groups = ssd_oled_groups,		\
	.pm = pm_sleep_ptr(&ssd_oled_pm_ops),	\
}

#endif

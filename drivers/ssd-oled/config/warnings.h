/* SPDX-License-Identifier: GPL-2.0-only */
/* Warnings about a node that the driver takes, but that cannot work as its author meant. */
#ifndef SSD_OLED_WARNINGS_H
#define SSD_OLED_WARNINGS_H

#include "../chips/config.h"

struct device;
struct gpio_desc;

/* These are for the probe alone. */
__printf(2, 3) void ssd_oled_warn(struct device *dev, const char *format, ...);
void ssd_oled_warn_of_polarity(struct device *dev, const char *name, struct gpio_desc *gpio,
			       bool active_low);
void ssd_oled_warn_of_properties(struct device *dev, const struct ssd_oled_config *config);
void ssd_oled_warn_of_ssd1307fb(struct device *dev, const struct ssd_oled_config *config);

const char *ssd_oled_warnings(struct device *dev);

#endif

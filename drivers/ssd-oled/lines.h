/* SPDX-License-Identifier: GPL-2.0-only */
/* A GPIO line that several panels may name. */
#ifndef SSD_OLED_LINES_H
#define SSD_OLED_LINES_H

#include <linux/gpio/consumer.h>
#include <linux/mutex.h>

struct ssd_oled_line {
	struct gpio_desc *gpio;
	struct mutex lock;	/* the level, and @keepers */
	unsigned int keepers;	/* panels that need the level to stay */
};

struct ssd_oled_line *ssd_oled_line_get(struct device *dev, const char *name,
					enum gpiod_flags flags);

static inline struct gpio_desc *ssd_oled_line_gpio(const struct ssd_oled_line *line)
{
	return line ? line->gpio : NULL;
}

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* A GPIO line that several panels may name. */
#ifndef SSD_OLED_LINES_H
#define SSD_OLED_LINES_H

#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/ktime.h>
#include <linux/mutex.h>

struct ssd_oled_line {
	struct mutex lock;	/* all that follows */
	struct gpio_desc *gpio;
	bool active;		/* the level that was set last */
	ktime_t changed_at;	/* when that level was new */
	unsigned int keepers;	/* panels that need the level to stay */
};

struct ssd_oled_line *ssd_oled_line_get(struct device *dev, const char *name,
					enum gpiod_flags flags);

/* These two need the line's lock. */
int ssd_oled_line_check(struct ssd_oled_line *line, struct device *dev);
void ssd_oled_line_set(struct ssd_oled_line *line, bool active);

/* A descriptor outlives its controller, and then takes any level with no error. */
static inline bool ssd_oled_gpio_is_gone(const struct gpio_desc *gpio)
{
	return gpio && !gpiod_to_chip(gpio);
}

static inline struct gpio_desc *ssd_oled_line_gpio(const struct ssd_oled_line *line)
{
	return line ? line->gpio : NULL;
}

#endif

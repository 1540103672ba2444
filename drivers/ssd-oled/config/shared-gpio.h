/* SPDX-License-Identifier: GPL-2.0-only */
/* A GPIO line that several panels may name. */
#ifndef SSD_OLED_SHARED_GPIO_H
#define SSD_OLED_SHARED_GPIO_H

#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/ktime.h>
#include <linux/mutex.h>

struct ssd_oled_shared_gpio {
	struct mutex lock;	/* guards all that follows, and the pin's level */
	struct gpio_desc *gpio;
	bool active;		/* the level that was set last */
	ktime_t changed_at;	/* when that level was new */
	unsigned int keepers;	/* panels that need the level to stay */
};

struct ssd_oled_shared_gpio *ssd_oled_shared_gpio_get(struct device *dev, const char *name,
						      enum gpiod_flags flags);

/* These two need the GPIO's lock. */
int ssd_oled_shared_gpio_check(struct ssd_oled_shared_gpio *shared, struct device *dev);
void ssd_oled_shared_gpio_set(struct ssd_oled_shared_gpio *shared, bool active);

/* A descriptor outlives its controller, and then takes any level with no error. */
static inline bool ssd_oled_gpio_is_gone(const struct gpio_desc *gpio)
{
	return gpio && !gpiod_to_chip(gpio);
}

static inline struct gpio_desc *ssd_oled_shared_gpio_desc(const struct ssd_oled_shared_gpio *shared)
{
	return shared ? shared->gpio : NULL;
}

#endif

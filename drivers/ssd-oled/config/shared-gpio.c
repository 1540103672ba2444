// SPDX-License-Identifier: GPL-2.0-only
/*
 * Panels whose nodes name the same line for the same job get one descriptor. gpiolib's own ways
 * to share do not serve: one frees the line with its first user, and one lets any high level win.
 */

#include <linux/device.h>
#include <linux/list.h>
#include <linux/of.h>
#include <linux/slab.h>

#include "shared-gpio.h"

/* Zeroed first, so that memcmp() compares it. A device without a node shares nothing. */
struct gpio_place {
	char property[16];
	struct of_phandle_args cells;
};

struct known_gpio {
	struct ssd_oled_shared_gpio shared;
	struct gpio_place place;
	char name[8];	/* a copy, since the module that gave it may be unloaded */
	struct list_head node;
	unsigned int users;
};

static LIST_HEAD(known_gpios);
static DEFINE_MUTEX(known_gpios_lock);	/* guards the list, and each one's users */

static void known_gpio_put(void *data)
{
	struct known_gpio *known = data;

	mutex_lock(&known_gpios_lock);
	if (!--known->users) {
		list_del(&known->node);
		gpiod_put(known->shared.gpio);
		kfree(known);
	}
	mutex_unlock(&known_gpios_lock);
}

static struct known_gpio *known_gpio_find(const struct gpio_place *place)
{
	struct known_gpio *known;

	list_for_each_entry(known, &known_gpios, node)
		if (place->cells.np && !memcmp(&known->place, place, sizeof(*place)))
			return known;

	return NULL;
}

static struct known_gpio *known_gpio_add(struct device *dev, const char *name,
					 enum gpiod_flags flags, const struct gpio_place *place)
{
	struct gpio_desc *gpio = gpiod_get_optional(dev, name, flags);
	struct known_gpio *known;

	if (IS_ERR_OR_NULL(gpio))
		return ERR_CAST(gpio);

	known = kzalloc(sizeof(*known), GFP_KERNEL);
	if (!known) {
		gpiod_put(gpio);
		return ERR_PTR(-ENOMEM);
	}

	known->shared.gpio = gpio;
	known->shared.active = flags == GPIOD_OUT_HIGH;
	strscpy(known->name, name, sizeof(known->name));
	mutex_init(&known->shared.lock);
	memcpy(&known->place, place, sizeof(*place));
	list_add(&known->node, &known_gpios);

	return known;
}

/* A controller that has gone and come back has new descriptors. The line keeps its level. */
static int known_gpio_renew(struct known_gpio *known, struct device *dev)
{
	struct ssd_oled_shared_gpio *shared = &known->shared;
	struct gpio_desc *gpio;

	lockdep_assert_held(&shared->lock);
	if (!ssd_oled_gpio_is_gone(shared->gpio))
		return 0;

	gpio = gpiod_get(dev, known->name, shared->active ? GPIOD_OUT_HIGH : GPIOD_OUT_LOW);
	if (IS_ERR(gpio))
		return PTR_ERR(gpio);

	gpiod_put(shared->gpio);
	shared->gpio = gpio;
	shared->changed_at = ktime_get();

	return 0;
}

/* Returns 0, or -ENOLINK while the line's controller is gone. @dev is a panel that has the line. */
int ssd_oled_shared_gpio_check(struct ssd_oled_shared_gpio *shared, struct device *dev)
{
	struct known_gpio *gpio = container_of(shared, struct known_gpio, shared);

	return known_gpio_renew(gpio, dev) ? -ENOLINK : 0;
}
EXPORT_SYMBOL_GPL(ssd_oled_shared_gpio_check);

void ssd_oled_shared_gpio_set(struct ssd_oled_shared_gpio *shared, bool active)
{
	lockdep_assert_held(&shared->lock);
	if (!ssd_oled_gpio_is_gone(shared->gpio))
		gpiod_set_value_cansleep(shared->gpio, active);
	if (shared->active != active)
		shared->changed_at = ktime_get();
	shared->active = active;
}
EXPORT_SYMBOL_GPL(ssd_oled_shared_gpio_set);

/**
 * ssd_oled_shared_gpio_get - take a line until @dev is unbound
 * @dev: the panel
 * @name: as for gpiod_get()
 * @flags: the first level, unless another panel has the line already
 *
 * Return: the line, NULL if the node has none, or an error, which is logged.
 */
struct ssd_oled_shared_gpio *ssd_oled_shared_gpio_get(struct device *dev, const char *name,
						      enum gpiod_flags flags)
{
	struct known_gpio *known;
	struct gpio_place place;
	int ret;

	memset(&place, 0, sizeof(place));
	snprintf(place.property, sizeof(place.property), "%s-gpios", name);
	if (of_parse_phandle_with_args(dev_of_node(dev), place.property, "#gpio-cells", 0,
				       &place.cells))
		place.cells.np = NULL;

	mutex_lock(&known_gpios_lock);
	known = known_gpio_find(&place) ?: known_gpio_add(dev, name, flags, &place);
	if (!IS_ERR_OR_NULL(known))
		known->users++;
	mutex_unlock(&known_gpios_lock);
	/* The controller keeps its node for as long as it has lines. */
	of_node_put(place.cells.np);

	if (!known)
		return NULL;

	ret = PTR_ERR_OR_ZERO(known) ?: devm_add_action_or_reset(dev, known_gpio_put, known);
	if (!ret) {
		mutex_lock(&known->shared.lock);
		ret = known_gpio_renew(known, dev);
		mutex_unlock(&known->shared.lock);
	}

	return ret ? ERR_PTR(dev_err_probe(dev, ret, "cannot get %s\n", place.property)) :
		     &known->shared;
}
EXPORT_SYMBOL_GPL(ssd_oled_shared_gpio_get);

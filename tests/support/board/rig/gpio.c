// SPDX-License-Identifier: GPL-2.0-only
/* The GPIO lines between the host and the chip. */

#include <linux/module.h>

#include "compat.h"
#include "rig.h"

/* gpiochip_get_data() gives NULL while the chip is being removed. */
static struct rig *rig_of(struct gpio_chip *chip)
{
	return container_of(chip, struct rig, gpio.chip);
}

static void reset_edge(struct rig *rig, bool asserted)
{
	oled_model_set_reset(&rig->model, asserted);
	if (!asserted && rig->model.wiring.has_reset)
		rig->deaf_until = rig->model.now + (u64)rig->deaf_ms * NSEC_PER_MSEC;
}

static void drive(struct rig *rig, unsigned int line, bool output, bool level)
{
	struct rig_gpio *gpio = &rig->gpio;
	bool asserted = level == gpio->reset_inverted;
	unsigned long flags;

	might_sleep_if(gpio->chip.can_sleep);
	flags = rig_lock(rig);
	gpio->outputs = output ? gpio->outputs | BIT(line) : gpio->outputs & ~BIT(line);
	if (level != rig_level(rig, line)) {
		gpio->levels ^= BIT(line);
		if (line == gpio->reset_line)
			reset_edge(rig, asserted);
		else if (rig_is_parallel(rig))
			rig_parallel_edge(rig, line);
	}
	rig_unlock(rig, flags);

	if (rig->neighbour && line == gpio->reset_line) {
		flags = rig_lock(rig->neighbour);
		reset_edge(rig->neighbour, asserted);
		rig_unlock(rig->neighbour, flags);
	}
}

static int get_direction(struct gpio_chip *chip, unsigned int line)
{
	struct rig *rig = rig_of(chip);

	return READ_ONCE(rig->gpio.outputs) & BIT(line) ? GPIO_LINE_DIRECTION_OUT :
							  GPIO_LINE_DIRECTION_IN;
}

static int direction_input(struct gpio_chip *chip, unsigned int line)
{
	struct rig *rig = rig_of(chip);

	drive(rig, line, false, rig->gpio.pulls & BIT(line));
	return 0;
}

static int direction_output(struct gpio_chip *chip, unsigned int line, int value)
{
	drive(rig_of(chip), line, true, value);
	return 0;
}

static RIG_GPIO_SET_RESULT set(struct gpio_chip *chip, unsigned int line, int value)
{
	if (get_direction(chip, line) == GPIO_LINE_DIRECTION_OUT)
		drive(rig_of(chip), line, true, value);
	return (RIG_GPIO_SET_RESULT)0;
}

static int get(struct gpio_chip *chip, unsigned int line)
{
	struct rig *rig = rig_of(chip);
	unsigned long flags;
	bool level;

	might_sleep_if(chip->can_sleep);
	flags = rig_lock(rig);
	level = rig_level(rig, line);
	if (rig_is_parallel(rig) && !(rig->gpio.outputs & BIT(line)))
		level |= rig_parallel_read(rig, line);
	rig_unlock(rig, flags);
	return level;
}

static int to_irq(struct gpio_chip *chip, unsigned int line)
{
	struct rig *rig = rig_of(chip);

	return line == RIG_LINE_FR ? rig->fr.irq : -ENXIO;
}

/* Undriven lines leave the chip running, selected and idle. */
static int read_lines(struct rig *rig)
{
	const struct device_node *np = rig->dev->of_node;
	struct rig_gpio *gpio = &rig->gpio;

	gpio->reset_line = RIG_LINE_RESET;
	gpio->dc_line = RIG_LINE_DC;
	of_property_read_u32(np, "reset-line", &gpio->reset_line);
	of_property_read_u32(np, "dc-line", &gpio->dc_line);
	if (gpio->reset_line >= RIG_LINES || gpio->dc_line >= RIG_LINES)
		return dev_err_probe(rig->dev, -EINVAL, "bad reset-line or dc-line\n");

	gpio->reset_inverted = of_property_read_bool(np, "reset-inverted");
	if (!gpio->reset_inverted)
		gpio->pulls |= BIT(gpio->reset_line);
	if (rig->model.wiring.bus == OLED_BUS_8080)
		gpio->pulls |= BIT(RIG_LINE_WR) | BIT(RIG_LINE_RD);
	gpio->levels = gpio->pulls;
	return 0;
}

/* As when an expander's driver is unbound and bound. The expander then resets its pins. */
int rig_gpio_set_present(struct rig *rig, bool present)
{
	struct rig_gpio *gpio = &rig->gpio;
	unsigned int line;
	int err = 0;

	mutex_lock(&gpio->presence_lock);
	if (present && !gpio->present) {
		gpio->chip.base = -1;
		err = gpiochip_add_data(&gpio->chip, NULL);
	} else if (!present && gpio->present) {
		gpiochip_remove(&gpio->chip);
		for (line = 0; line < RIG_LINES; line++)
			drive(rig, line, false, gpio->pulls & BIT(line));
	}
	if (!err)
		gpio->present = present;
	mutex_unlock(&gpio->presence_lock);
	return err;
}

static void remove_chip(void *rig)
{
	struct rig_gpio *gpio = &((struct rig *)rig)->gpio;

	if (gpio->present)
		gpiochip_remove(&gpio->chip);
}

int rig_gpio_register(struct rig *rig)
{
	struct gpio_chip *chip = &rig->gpio.chip;
	int err = read_lines(rig);

	if (err)
		return err;

	chip->label = dev_name(rig->dev);
	chip->parent = rig->dev;
	chip->owner = THIS_MODULE;
	chip->ngpio = RIG_LINES;
	chip->can_sleep = of_property_read_bool(rig->dev->of_node, "gpio-sleeps");
	chip->get_direction = get_direction;
	chip->direction_input = direction_input;
	chip->direction_output = direction_output;
	chip->get = get;
	chip->set = set;
	chip->to_irq = to_irq;
	mutex_init(&rig->gpio.presence_lock);
	return rig_gpio_set_present(rig, true) ?:
	       devm_add_action_or_reset(rig->dev, remove_chip, rig);
}

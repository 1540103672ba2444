// SPDX-License-Identifier: GPL-2.0-only
/*
 * The 8080 and 6800 interfaces, write-only, on GPIO lines (SSD1306 8.1.1 and
 * 8.1.2). They differ only in the strobe: a byte is latched when WR# rises or
 * when E falls, which is the end of an active pulse either way.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "../config/warnings.h"
#include "../config/shared-gpio.h"
#include "match.h"

#define DATA_LINES	8
/* The SSD1362 needs a cycle of 320 ns, and the others one of 300. */
#define HALF_CYCLE_NS	160
/* With the calls to move the lines, a byte takes about this long. */
#define BYTE_NS		1000

struct oled_parallel {
	struct ssd_oled_bus bus;
	struct gpio_descs *data;
	struct gpio_desc *dc, *strobe, *select;
};

/* These lines are this panel's alone, so binding it again takes new ones. */
static bool lines_are_gone(const struct oled_parallel *oled)
{
	unsigned int i;

	for (i = 0; i < DATA_LINES; i++)
		if (ssd_oled_gpio_is_gone(oled->data->desc[i]))
			return true;

	return ssd_oled_gpio_is_gone(oled->dc) || ssd_oled_gpio_is_gone(oled->strobe) ||
	       ssd_oled_gpio_is_gone(oled->select);
}

static int parallel_stream(struct oled_parallel *oled, bool is_data, const u8 *bytes, size_t count)
{
	u32 byte_us = div_u64(ssd_oled_bus_time(&oled->bus, 1, 0), NSEC_PER_USEC);
	struct gpio_descs *data = oled->data;
	int ret = 0;
	size_t i;

	if (!count)
		return 0;
	if (lines_are_gone(oled))
		return -ENOLINK;

	ssd_oled_bus_begin(&oled->bus, 1);
	gpiod_set_value_cansleep(oled->dc, is_data);
	gpiod_set_value_cansleep(oled->select, 1);

	for (i = 0; i < count; i++) {
		unsigned long bits = bytes[i];

		ssd_oled_deadline_set(oled->bus.deadline, byte_us);
		ret = gpiod_set_array_value_cansleep(DATA_LINES, data->desc, data->info, &bits);
		if (ret)
			break;

		gpiod_set_value_cansleep(oled->strobe, 1);
		ndelay(HALF_CYCLE_NS);
		gpiod_set_value_cansleep(oled->strobe, 0);
		ndelay(HALF_CYCLE_NS);

		/* An expander's own bus may time out, and not every kernel reports that. */
		if (ssd_oled_overdue(oled->bus.deadline) > HZ) {
			ret = -ETIMEDOUT;
			break;
		}
	}

	gpiod_set_value_cansleep(oled->select, 0);
	if (!ret)
		ssd_oled_bus_count(&oled->bus, count);

	return ret;
}

static int parallel_write(struct ssd_oled_bus *bus, const u8 *commands, size_t command_count,
			  const u8 *data, size_t data_count)
{
	struct oled_parallel *oled = container_of(bus, struct oled_parallel, bus);

	return parallel_stream(oled, false, commands, command_count) ?:
	       parallel_stream(oled, true, data, data_count);
}

static const struct ssd_oled_bus_ops parallel_ops = {
	.write = parallel_write,
};

/* Take a line and make it inactive. */
static int get_line(struct device *dev, const char *name, bool required, struct gpio_desc **line)
{
	*line = devm_gpiod_get_optional(dev, name, GPIOD_OUT_LOW);
	if (IS_ERR(*line))
		return dev_err_probe(dev, PTR_ERR(*line), "cannot get %s-gpios\n", name);
	if (required && !*line)
		return dev_err_probe(dev, -EINVAL,
				     "%s-gpios is absent, but the parallel bus needs it\n", name);

	return 0;
}

static int get_lines(struct oled_parallel *oled, struct device *dev)
{
	bool is_6800 = device_property_present(dev, "e-gpios");
	struct gpio_desc *read;
	int ret;

	if (is_6800 == device_property_present(dev, "wr-gpios"))
		return dev_err_probe(dev, -EINVAL,
				     "the parallel bus needs either wr-gpios (8080) or e-gpios (6800)\n");

	/* Chip select comes first, so that the chip ignores the other lines as they settle. */
	ret = get_line(dev, "cs", false, &oled->select) ?:
	      get_line(dev, is_6800 ? "rw" : "rd", false, &read) ?:
	      get_line(dev, is_6800 ? "e" : "wr", true, &oled->strobe) ?:
	      get_line(dev, "dc", true, &oled->dc);
	if (ret)
		return ret;

	oled->data = devm_gpiod_get_array(dev, "data", GPIOD_OUT_LOW);
	if (IS_ERR(oled->data))
		return dev_err_probe(dev, PTR_ERR(oled->data), "cannot get data-gpios\n");
	if (oled->data->ndescs != DATA_LINES)
		return dev_err_probe(dev, -EINVAL, "data-gpios has %u lines, but must have %d\n",
				     oled->data->ndescs, DATA_LINES);

	ssd_oled_warn_of_polarity(dev, "cs", oled->select, true);
	ssd_oled_warn_of_polarity(dev, is_6800 ? "rw" : "rd", read, !is_6800);
	ssd_oled_warn_of_polarity(dev, is_6800 ? "e" : "wr", oled->strobe, !is_6800);
	ssd_oled_warn_of_polarity(dev, "dc", oled->dc, false);

	return 0;
}

static int parallel_probe(struct platform_device *pdev)
{
	const struct ssd_oled_chip *chip = device_get_match_data(&pdev->dev);
	struct device *dev = &pdev->dev;
	struct oled_parallel *oled;

	oled = devm_kzalloc(dev, sizeof(*oled), GFP_KERNEL);
	if (!oled)
		return -ENOMEM;

	oled->bus.ops = &parallel_ops;
	oled->bus.kind = SSD_OLED_PARALLEL;
	oled->bus.blind = true;
	oled->bus.costs = (struct ssd_oled_costs){ BYTE_NS, BYTE_NS, U16_MAX };

	return ssd_oled_check_bus(dev, chip, SSD_OLED_PARALLEL) ?:
	       get_lines(oled, dev) ?:
	       ssd_oled_probe(dev, chip, &oled->bus);
}

static void parallel_shutdown(struct platform_device *pdev)
{
	ssd_oled_shutdown(&pdev->dev);
}

static struct platform_driver parallel_driver = {
	.driver = SSD_OLED_DRIVER("ssd-oled-parallel"),
	.probe = parallel_probe,
	.shutdown = parallel_shutdown,
};
module_platform_driver(parallel_driver);

MODULE_DESCRIPTION("Solomon Systech OLED controllers on a parallel bus of GPIO lines");
MODULE_AUTHOR("ssd-oled contributors");
MODULE_LICENSE("GPL");

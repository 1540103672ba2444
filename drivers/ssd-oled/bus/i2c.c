// SPDX-License-Identifier: GPL-2.0-only
/*
 * I2C (SSD1306 8.1.5, SSD1301 appendix I). Every message starts with its own
 * control byte, so a write can be cut wherever the adapter needs.
 */

#include <linux/i2c.h>
#include <linux/property.h>
#include <linux/time64.h>

#include "../compat/kernel.h"
#include "../config/warnings.h"
#include "i2c-adapters.h"
#include "match.h"
#include "presets.h"

#define CONTROL_COMMANDS	0x00
#define CONTROL_DATA		0x40
/* Co: one command, then another control byte. */
#define CONTROL_ONE_COMMAND	0x80

/* With the address that is 1199 clocks: other devices wait less than 3 ms at 400 kHz. */
#define LONGEST_MESSAGE		132
/* A length that has never worked is given up after this many failures. */
#define MAX_STRIKES		3

struct oled_i2c {
	struct ssd_oled_bus bus;
	struct i2c_client *client;
	int (*send)(struct oled_i2c *i2c, size_t length);
	u8 *message;
	u16 flags;
	unsigned int proven;	/* the longest message that has worked */
	unsigned int strikes;
};

static struct oled_i2c *to_i2c(struct ssd_oled_bus *bus)
{
	return container_of(bus, struct oled_i2c, bus);
}

static int send_plain(struct oled_i2c *i2c, size_t length)
{
	int ret = i2c_transfer_buffer_flags(i2c->client, i2c->message, length, i2c->flags);

	if (ret < 0)
		return ret;

	return ret == length ? 0 : -EIO;
}

/* SMBus's command byte is the control byte. */
static int send_smbus_block(struct oled_i2c *i2c, size_t length)
{
	return i2c_smbus_write_i2c_block_data(i2c->client, i2c->message[0], length - 1,
					      i2c->message + 1);
}

static int send_smbus_byte(struct oled_i2c *i2c, size_t length)
{
	return i2c_smbus_write_byte_data(i2c->client, i2c->message[0], i2c->message[1]);
}

/*
 * Some adapters have a limit that they do not declare. They refuse a longer
 * message, or just fail on it. Returns whether the limit is now the next size down.
 */
static bool learn_limit(struct oled_i2c *i2c, size_t length, int error)
{
	/* Many a FIFO holds 32 bytes. */
	static const u8 sizes[] = { SSD_OLED_BRIDGE_MESSAGE, 32, 16, 8, 4, 2 };
	bool refused = error == -EOPNOTSUPP || error == -EINVAL || error == -EMSGSIZE ||
		       error == -E2BIG;
	unsigned int i;

	/* Until something has worked, a failure is more likely an absent chip. */
	if (length <= i2c->proven || (!refused && (!i2c->proven || ++i2c->strikes < MAX_STRIKES)))
		return false;

	i2c->strikes = 0;
	for (i = 0; i < ARRAY_SIZE(sizes); i++) {
		if (sizes[i] < length) {
			WRITE_ONCE(i2c->bus.costs.longest, max_t(u32, sizes[i], i2c->proven) - 1);
			return true;
		}
	}

	return false;
}

/* The first @prefix bytes of the first message are in place already. */
static int write_stream(struct oled_i2c *i2c, size_t prefix, u8 control, const u8 *bytes,
			size_t count)
{
	while (count) {
		size_t part = min_t(size_t, count, i2c->bus.costs.longest - prefix);
		size_t length = prefix + 1 + part;
		int ret;

		i2c->message[prefix] = control;
		memcpy(i2c->message + prefix + 1, bytes, part);
		ssd_oled_bus_begin(&i2c->bus, length);
		ret = i2c->send(i2c, length);
		if (ret)
			return learn_limit(i2c, length, ret) ? -ERESTART : ret;

		if (length > i2c->proven) {
			i2c->proven = length;
			i2c->strikes = 0;
		}
		ssd_oled_bus_count(&i2c->bus, length);
		bytes += part;
		count -= part;
		prefix = 0;
	}

	return 0;
}

static int oled_i2c_write(struct ssd_oled_bus *bus, const u8 *commands, size_t command_count,
			  const u8 *data, size_t data_count)
{
	struct oled_i2c *i2c = to_i2c(bus);
	size_t i;

	if (ssd_oled_write_cost(&bus->costs, command_count, data_count) ==
	    ssd_oled_split_cost(&bus->costs, command_count, data_count))
		return write_stream(i2c, 0, CONTROL_COMMANDS, commands, command_count) ?:
		       write_stream(i2c, 0, CONTROL_DATA, data, data_count);

	/* A command or two are cheaper in front of the data than in a message of their own. */
	for (i = 0; i < command_count; i++) {
		i2c->message[2 * i] = CONTROL_ONE_COMMAND;
		i2c->message[2 * i + 1] = commands[i];
	}

	return write_stream(i2c, 2 * command_count, CONTROL_DATA, data, data_count);
}

static int oled_i2c_read_status(struct ssd_oled_bus *bus)
{
	struct i2c_client *client = to_i2c(bus)->client;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_I2C) &&
	    !i2c_check_functionality(client->adapter, I2C_FUNC_SMBUS_READ_BYTE))
		return -EOPNOTSUPP;

	return i2c_smbus_read_byte(client);
}

static const struct ssd_oled_bus_ops oled_i2c_ops = {
	.write = oled_i2c_write,
	.read_status = oled_i2c_read_status,
};

/* Returns the longest message, or an error. */
static int choose_sender(struct oled_i2c *i2c)
{
	struct i2c_adapter *adapter = i2c->client->adapter;
	struct device *dev = &i2c->client->dev;

	if (device_property_present(dev, "solomon,no-acknowledge")) {
		if (!i2c_check_functionality(adapter, I2C_FUNC_I2C | I2C_FUNC_PROTOCOL_MANGLING))
			return dev_err_probe(dev, -EINVAL,
					     "solomon,no-acknowledge is set, but this adapter cannot ignore a missing acknowledge; i2c-gpio can\n");
		if (ssd_oled_i2c_stops_at_a_nak(adapter))
			ssd_oled_warn(dev,
				      "solomon,no-acknowledge is set, but this adapter ends a message at a missing acknowledge; i2c-gpio does not");
		i2c->flags |= I2C_M_IGNORE_NAK;
		i2c->bus.blind = true;
	}

	if (i2c_check_functionality(adapter, I2C_FUNC_I2C)) {
		i2c->send = send_plain;
		return LONGEST_MESSAGE;
	}
	if (i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)) {
		i2c->send = send_smbus_block;
		return 1 + I2C_SMBUS_BLOCK_MAX;
	}
	if (i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_BYTE_DATA)) {
		i2c->send = send_smbus_byte;
		return 2;
	}

	return dev_err_probe(dev, -EINVAL, "this adapter has no I2C, block or byte writes\n");
}

static struct ssd_oled_pace pace_at(u32 hz)
{
	u32 clock_ns = DIV_ROUND_UP(NSEC_PER_SEC, clamp_t(u32, hz, SSD_OLED_LEAST_RATED_HZ,
							  I2C_MAX_ULTRA_FAST_MODE_FREQ));

	/* A transfer has a start, the address, a control byte and a stop. */
	return (struct ssd_oled_pace){ 9 * clock_ns, (1 + 9 + 9 + 1) * clock_ns };
}

static int set_costs(struct oled_i2c *i2c, unsigned int longest)
{
	struct i2c_adapter *adapter = i2c->client->adapter;
	struct ssd_oled_pace planned;
	u32 hz = 0;

	longest = min(longest, ssd_oled_i2c_longest_write(adapter));
	if (longest < 2)
		return dev_err_probe(&i2c->client->dev, -EINVAL,
				     "this adapter writes 1 byte at a time, but 2 are needed\n");

	device_property_read_u32(&ssd_oled_i2c_controller(adapter)->dev, "clock-frequency", &hz);
	/* The clock is the whole bus's, so it cannot be capped here. */
	if (hz > I2C_MAX_FAST_MODE_FREQ)
		dev_warn(&i2c->client->dev, "the bus runs at %u Hz, but the chip is rated for %u\n",
			 hz, I2C_MAX_FAST_MODE_FREQ);
	if (hz)
		i2c->bus.rated = pace_at(hz);
	planned = pace_at(max_t(u32, hz, SSD_OLED_SLOWEST_HZ));
	i2c->bus.costs = (struct ssd_oled_costs){
		.byte = planned.byte,
		.transfer = planned.transfer,
		.longest = longest - 1,
		.joined = 2,
	};

	return 0;
}

static const struct i2c_device_id oled_i2c_ids[] = {
#define SSD_OLED_CHIP SSD_OLED_DEVICE_ID
#include "../chips/table.h"
#define SSD_OLED_PRESET SSD_OLED_DEVICE_ID
#include "preset-table.h"
	/* ssd1307fb's */
	SSD_OLED_DEVICE_ID(ssd_oled_sh1107, "sh1107fb")
	SSD_OLED_DEVICE_ID(ssd_oled_ssd1305, "ssd1305fb")
	SSD_OLED_DEVICE_ID(ssd_oled_ssd1306, "ssd1306fb")
	SSD_OLED_DEVICE_ID(ssd_oled_ssd1309, "ssd1309fb")
	{ }
};
MODULE_DEVICE_TABLE(i2c, oled_i2c_ids);

static int probe_described(struct i2c_client *client)
{
	const struct i2c_device_id *id = i2c_match_id(oled_i2c_ids, client);
	const struct ssd_oled_chip *chip = device_get_match_data(&client->dev);
	struct device *dev = &client->dev;
	struct oled_i2c *i2c;
	int ret;

	if (!chip && id)
		chip = (const void *)id->driver_data;

	ret = ssd_oled_check_bus(dev, chip, SSD_OLED_I2C);
	if (ret)
		return ret;

	i2c = devm_kzalloc(dev, sizeof(*i2c), GFP_KERNEL);
	if (!i2c)
		return -ENOMEM;

	/* An allocation of its own is DMA-safe, so adapters need no bounce buffer. */
	i2c->message = devm_kmalloc(dev, LONGEST_MESSAGE, GFP_KERNEL);
	if (!i2c->message)
		return -ENOMEM;

	i2c->client = client;
	i2c->flags = I2C_M_DMA_SAFE;
	i2c->bus.ops = &oled_i2c_ops;
	i2c->bus.kind = SSD_OLED_I2C;
	/* After lost arbitration the core sends the whole message again, and tells nobody. */
	i2c->bus.repeats = client->adapter->retries > 0;

	ret = choose_sender(i2c);
	if (ret < 0)
		return ret;

	return set_costs(i2c, ret) ?: ssd_oled_probe(dev, chip, &i2c->bus);
}

/*
 * A module's properties are lent for the probe, which alone reads them. The I2C core would drop a
 * managed node twice.
 */
static int oled_i2c_probe(struct i2c_client *client)
{
	const struct property_entry *properties = ssd_oled_preset(client->name);
	struct device *dev = &client->dev;
	struct software_node *node;
	int ret;

	if (!properties || dev_fwnode(dev))
		return probe_described(client);

	node = devm_kzalloc(dev, sizeof(*node), GFP_KERNEL);
	if (!node)
		return -ENOMEM;

	node->properties = properties;
	ret = device_add_software_node(dev, node);
	if (ret)
		return ret;

	ret = probe_described(client);
	device_remove_software_node(dev);

	return ret;
}

static void oled_i2c_shutdown(struct i2c_client *client)
{
	ssd_oled_shutdown(&client->dev);
}

static struct i2c_driver oled_i2c_driver = {
	.driver = SSD_OLED_DRIVER("ssd-oled-i2c"),
	.id_table = oled_i2c_ids,
	.SSD_OLED_I2C_PROBE = oled_i2c_probe,
	.shutdown = oled_i2c_shutdown,
};
module_i2c_driver(oled_i2c_driver);

MODULE_DESCRIPTION("Solomon Systech OLED controllers on I2C");
MODULE_AUTHOR("ssd-oled contributors");
MODULE_LICENSE("GPL");

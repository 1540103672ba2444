// SPDX-License-Identifier: GPL-2.0-only
/* An I2C or SMBus adapter with the chip, a sensor, a PCF8574A and a PCA9548 on it. */

#include <linux/delay.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/sched/signal.h>

#include "compat.h"
#include "rig.h"

#define SENSOR_ADDRESS	0x48
#define MUX_ADDRESS	0x70

#define BYTE_CLOCKS	9			/* with the acknowledge bit */
#define FRAME_CLOCKS	(BYTE_CLOCKS + 2)	/* start, address and stop */

#define SMBUS_BYTES	(I2C_FUNC_SMBUS_QUICK | I2C_FUNC_SMBUS_READ_BYTE | \
			 I2C_FUNC_SMBUS_WRITE_BYTE | I2C_FUNC_SMBUS_WRITE_BYTE_DATA)

static void deliver_write(struct rig *rig, const struct rig_transfer *t, size_t words)
{
	const u8 *bytes = t->buf;
	size_t i, length = 0;
	u8 heard[256];

	oled_model_check_clock(&rig->model, t->hz);
	if (!rig->faults.slip_after || words >= sizeof(heard)) {
		oled_model_i2c_message(&rig->model, bytes, words);
		return;
	}

	for (i = 0; i < words; i++) {
		unsigned int copies = rig_copies_of_next_word(rig);

		memset(heard + length, bytes[i], copies);
		length += copies;
	}
	oled_model_i2c_message(&rig->model, heard, length);
}

static void deliver_nothing(struct rig *rig, const struct rig_transfer *t, size_t words)
{
}

static int send(struct rig *rig, const u8 *buf, size_t len, u32 limit, bool heard)
{
	struct rig_transfer t = {
		.buf = buf,
		.words = len,
		.limit = limit,
		.word_clocks = BYTE_CLOCKS,
		.extra_clocks = FRAME_CLOCKS,
		.hz = rig->bus_hz,
		.deliver = heard ? deliver_write : deliver_nothing,
	};

	return rig_send(rig, &t);
}

int rig_i2c_send_raw(struct rig *rig, const u8 *buf, size_t len)
{
	return send(rig, buf, len, 0, true);
}

static int read_chip(struct rig *rig, struct i2c_msg *msg, bool heard)
{
	unsigned long flags = rig_lock(rig);
	u8 status = heard ? oled_model_read_status(&rig->model) : 0xff;

	rig_unlock(rig, flags);
	memset(msg->buf, rig->i2c.never_acks || rig->i2c.reads_ones ? 0xff : status, msg->len);
	return send(rig, NULL, msg->len, 0, false);
}

/* The FT260 of Linux 6.1 makes a message of each part, whose first byte is a control byte. */
static int write_chip(struct rig *rig, const struct i2c_msg *msg, bool heard)
{
	size_t sent = 0;
	int err;

	do {
		size_t part = min_t(size_t, msg->len - sent, rig->i2c.split_write ?: U16_MAX);

		err = send(rig, msg->buf + sent, part, rig->i2c.cut_write, heard);
		sent += part;
	} while (!err && sent < msg->len);
	return err;
}

static int nak(struct rig *rig)
{
	rig_count_refusal(rig, div_u64((u64)FRAME_CLOCKS * NSEC_PER_SEC, rig->bus_hz));
	if (!rig->i2c.logs_naks)
		return -ENXIO;

	dev_info(rig->dev, "i2c bus error\n");
	dev_info(rig->dev, "the write failed\n");
	return -EIO;
}

static bool chip_hears(struct rig *rig, bool reached)
{
	unsigned long flags = rig_lock(rig);
	bool heard = reached && oled_model_listens(&rig->model) &&
		     rig->model.now >= rig->deaf_until;

	if (!heard)
		oled_model_abort_transfer(&rig->model);
	rig_unlock(rig, flags);
	return heard;
}

static bool reaches(const struct rig *host, const struct rig *rig, u16 address)
{
	return rig && address == rig->i2c.address &&
	       (!rig->i2c.mux_channels || rig->i2c.mux_channels & host->i2c.mux_control);
}

static int message(struct rig *host, struct i2c_msg *msg)
{
	struct rig *rig = reaches(host, host->neighbour, msg->addr) ? host->neighbour : host;
	struct rig_i2c *i2c = &rig->i2c;
	bool read = msg->flags & I2C_M_RD;
	bool heard;

	might_sleep();
	if (msg->addr == MUX_ADDRESS && i2c->mux_channels && msg->len == 1) {
		if (read)
			msg->buf[0] = i2c->mux_control;
		i2c->mux_control = msg->buf[0];
		return 0;
	}
	if (i2c->latch_address && msg->addr == i2c->latch_address) {
		if (read)
			memset(msg->buf, i2c->latch, msg->len);
		else if (msg->len)
			i2c->latch = msg->buf[msg->len - 1];
		return 0;
	}
	if (msg->addr == SENSOR_ADDRESS) {
		if (read)
			memset(msg->buf, 0, msg->len);
		return 0;
	}
	if (read ? i2c->refuses_reads : msg->len > i2c->hidden_max_write) {
		rig_count_refusal(rig, 0);
		return -EOPNOTSUPP;
	}

	if (READ_ONCE(rig->faults.contended)) {
		rig_count_refusal(rig, 0);
		dev_info(rig->dev, "lost arbitration\n");
		return -EAGAIN;
	}

	heard = chip_hears(rig, reaches(host, rig, msg->addr));
	if ((!heard || i2c->never_acks) && !(msg->flags & I2C_M_IGNORE_NAK))
		return nak(rig);
	if (read)
		return read_chip(rig, msg, heard);
	return write_chip(rig, msg, heard);
}

static int plain_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	int i, err = 0;

	for (i = 0; i < count && !err; i++)
		err = message(i2c_get_adapdata(adapter), &msgs[i]);
	return err ?: count;
}

/* Appends to the command byte in @buf. Returns the length of the whole write. */
static int smbus_payload(struct rig *rig, int size, const union i2c_smbus_data *data, u8 *buf)
{
	switch (size) {
	case I2C_SMBUS_QUICK:
		return 0;
	case I2C_SMBUS_BYTE:
		return 1;
	case I2C_SMBUS_BYTE_DATA:
		buf[1] = data->byte;
		return 2;
	case I2C_SMBUS_I2C_BLOCK_DATA:
		if (!(rig->i2c.functionality & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK) ||
		    data->block[0] > I2C_SMBUS_BLOCK_MAX)
			return -EOPNOTSUPP;
		memcpy(buf + 1, data->block + 1, data->block[0]);
		return 1 + data->block[0];
	default:
		return -EOPNOTSUPP;
	}
}

static int smbus_xfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
		      char read_write, u8 command, int size, union i2c_smbus_data *data)
{
	struct rig *rig = i2c_get_adapdata(adapter);
	u8 buf[1 + I2C_SMBUS_BLOCK_MAX] = { command };
	struct i2c_msg msg = { .addr = address, .buf = buf };
	int len = -EOPNOTSUPP;

	if (read_write == I2C_SMBUS_WRITE) {
		len = smbus_payload(rig, size, data, buf);
	} else if (size == I2C_SMBUS_BYTE) {
		msg.flags = I2C_M_RD;
		msg.buf = &data->byte;
		len = 1;
	}
	if (len < 0) {
		rig_count_refusal(rig, 0);
		return len;
	}
	msg.len = len;
	return message(rig, &msg);
}

static u32 functionality(struct i2c_adapter *adapter)
{
	struct rig *rig = i2c_get_adapdata(adapter);

	return rig->i2c.functionality;
}

static const struct i2c_algorithm plain_algorithm = {
	.RIG_I2C_XFER = plain_xfer,
	.functionality = functionality,
};

static const struct i2c_algorithm smbus_algorithm = {
	.smbus_xfer = smbus_xfer,
	.functionality = functionality,
};

/* The wait is in wire time, which a slow emulator does not distort. */
static int read_sensor_once(struct rig *rig)
{
	struct i2c_adapter *adapter = &rig->i2c.adapter;
	unsigned long flags = rig_lock(rig);
	u64 asked = rig->total_wire_ns;
	union i2c_smbus_data data;
	int err;

	rig_unlock(rig, flags);
	i2c_lock_bus(adapter, I2C_LOCK_SEGMENT);

	flags = rig_lock(rig);
	rig->stats.sensor_wait_ns = max(rig->stats.sensor_wait_ns, rig->total_wire_ns - asked);
	rig_unlock(rig, flags);

	err = __i2c_smbus_xfer(adapter, SENSOR_ADDRESS, 0, I2C_SMBUS_READ, 0, I2C_SMBUS_BYTE,
			       &data);
	i2c_unlock_bus(adapter, I2C_LOCK_SEGMENT);
	return err;
}

int rig_i2c_read_sensor(struct rig *rig, unsigned int reads)
{
	int err = 0;

	while (reads-- && !err) {
		mutex_lock(&rig->i2c.sensor_lock);
		err = rig->i2c.registered ? read_sensor_once(rig) : -EINVAL;
		mutex_unlock(&rig->i2c.sensor_lock);
		usleep_range(1000, 1100);
		if (fatal_signal_pending(current))
			return -EINTR;
	}
	return err;
}

static void set_registered(struct rig_i2c *i2c, bool registered)
{
	mutex_lock(&i2c->sensor_lock);
	i2c->registered = registered;
	mutex_unlock(&i2c->sensor_lock);
}

static void remove_sensor(void *i2c)
{
	set_registered(i2c, false);
}

static u32 read_functionality(const struct device_node *np)
{
	if (of_property_match_string(np, "smbus-only", "byte") >= 0)
		return SMBUS_BYTES;
	if (of_property_match_string(np, "smbus-only", "block") >= 0)
		return SMBUS_BYTES | I2C_FUNC_SMBUS_WRITE_I2C_BLOCK;
	if (of_property_read_bool(np, "i2c-mangling"))
		return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL | I2C_FUNC_PROTOCOL_MANGLING;
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

void rig_i2c_read_options(struct rig *rig)
{
	const struct device_node *np = rig->dev->of_node;
	struct rig_i2c *i2c = &rig->i2c;
	u32 max_write, retries;

	i2c->address = 0x3c;
	i2c->hidden_max_write = U32_MAX;
	of_property_read_u32(np, "i2c-address", &i2c->address);
	of_property_read_u32(np, "i2c-hidden-max-write", &i2c->hidden_max_write);
	of_property_read_u32(np, "i2c-cut-write", &i2c->cut_write);
	of_property_read_u32(np, "i2c-mux-channels", &i2c->mux_channels);
	of_property_read_u32(np, "i2c-latch-address", &i2c->latch_address);
	i2c->latch = 0xff;
	of_property_read_u32(np, "i2c-split-write", &i2c->split_write);
	i2c->logs_naks = of_property_read_bool(np, "i2c-logs-naks");
	if (!of_property_read_u32(np, "i2c-retries", &retries))
		i2c->adapter.retries = retries;
	i2c->never_acks = of_property_read_bool(np, "never-acks");
	i2c->refuses_reads = of_property_match_string(np, "i2c-reads", "refused") >= 0;
	i2c->reads_ones = of_property_match_string(np, "i2c-reads", "ones") >= 0;
	i2c->functionality = read_functionality(np);
	if (!of_property_read_u32(np, "i2c-max-write", &max_write)) {
		i2c->quirks.max_write_len = max_write;
		i2c->adapter.quirks = &i2c->quirks;
	}
}

int rig_i2c_register(struct rig *rig, struct device_node *node)
{
	struct rig_i2c *i2c = &rig->i2c;
	struct i2c_adapter *adapter = &i2c->adapter;
	const char *name = dev_name(rig->dev);
	u32 hz;
	int err;

	if (!of_property_read_u32(node, "clock-frequency", &hz) && hz)
		rig->bus_hz = hz;
	if (rig->neighbour)
		rig->neighbour->bus_hz = rig->bus_hz;

	of_property_read_string(rig->dev->of_node, "i2c-name", &name);
	strscpy(adapter->name, name, sizeof(adapter->name));
	adapter->owner = THIS_MODULE;
	adapter->algo = i2c->functionality & I2C_FUNC_I2C ? &plain_algorithm : &smbus_algorithm;
	adapter->dev.parent = rig->dev;
	device_set_node(&adapter->dev, of_fwnode_handle(node));
	i2c_set_adapdata(adapter, rig);
	err = devm_i2c_add_adapter(rig->dev, adapter);
	if (err)
		return err;

	set_registered(i2c, true);
	return devm_add_action_or_reset(rig->dev, remove_sensor, i2c);
}

// SPDX-License-Identifier: GPL-2.0-only
/* An SPI controller with the chip on it, in 4-wire or 3-wire mode. */

#include <linux/mm.h>
#include <linux/sched/task_stack.h>

#include "compat.h"
#include "rig.h"

#define MAX_HZ		50000000
#define GAP_NS		(20 * NSEC_PER_USEC)	/* a host's cost to start a transfer */

static bool three_wire(const struct rig *rig)
{
	return rig->model.wiring.bus == OLED_BUS_SPI3;
}

static void deliver(struct rig *rig, const struct rig_transfer *t, size_t words)
{
	const struct rig *lines = rig->host ?: rig;
	bool data = rig_level(lines, lines->gpio.dc_line);
	const u16 *wide = t->buf;
	const u8 *narrow = t->buf;
	size_t i;

	rig->stats.spi_hz = t->hz;
	oled_model_check_clock(&rig->model, t->hz);
	if (rig->model.now < rig->deaf_until)
		return;
	for (i = 0; t->buf && i < words; i++) {
		unsigned int word = t->word_clocks > 8 ? wide[i] : narrow[i];
		unsigned int copies = rig_copies_of_next_word(rig);

		while (copies--) {
			if (three_wire(rig))
				oled_model_shift(&rig->model, word, t->word_clocks);
			else
				rig_deliver_byte(rig, data, word);
		}
	}
}

int rig_spi_send_raw(struct rig *rig, bool data, const u8 *buf, size_t len)
{
	struct rig_transfer t = {
		.buf = buf,
		.words = len,
		.word_clocks = three_wire(rig) ? 9 : 8,
		.hz = rig->bus_hz,
		.gap_ns = GAP_NS,
		.data = data,
		.deliver = rig_deliver_raw,
	};

	return rig_send(rig, &t);
}

/* The chip samples on the rising edge, which modes 0 and 3 both give. */
static bool mode_fits(u32 mode)
{
	if (mode & (SPI_CS_HIGH | SPI_LSB_FIRST))
		return false;
	return (mode & SPI_MODE_X_MASK) == SPI_MODE_0 || (mode & SPI_MODE_X_MASK) == SPI_MODE_3;
}

static void check(struct rig *rig, const struct spi_device *spi, const struct spi_transfer *xfer)
{
	unsigned long flags = rig_lock(rig);
	struct oled_model *m = &rig->model;
	const void *tx = xfer->tx_buf;

	if (!mode_fits(spi->mode))
		oled_model_complain(m, OLED_RULE_FRAMING, "SPI mode %#x", spi->mode);
	if (xfer->bits_per_word != 8 && !three_wire(rig))
		oled_model_complain(m, OLED_RULE_FRAMING, "%u-bit words on 4-wire SPI",
				    xfer->bits_per_word);
	if (tx && (!virt_addr_valid(tx) || object_is_on_stack(tx)))
		oled_model_complain(m, OLED_RULE_FRAMING, "the buffer is not safe for DMA");
	if (xfer->len > rig->spi_max_transfer)
		oled_model_complain(m, OLED_RULE_FRAMING, "%u bytes where the controller takes %u",
				    xfer->len, rig->spi_max_transfer);
	if (xfer->rx_buf)
		memset(xfer->rx_buf, oled_model_read_status(m), xfer->len);
	rig_unlock(rig, flags);
}

static int transfer(struct rig *rig, struct spi_message *msg, struct spi_transfer *xfer)
{
	struct rig_transfer t = {
		.buf = xfer->tx_buf,
		.words = xfer->bits_per_word > 8 ? xfer->len / 2 : xfer->len,
		.word_clocks = xfer->bits_per_word,
		.hz = xfer->speed_hz,
		.gap_ns = GAP_NS,
		.deliver = deliver,
	};
	int err;

	check(rig, msg->spi, xfer);
	if (xfer->len > rig->spi_max_transfer) {
		rig_count_refusal(rig, 0);
		return -EMSGSIZE;
	}
	err = rig_send(rig, &t);
	if (err)
		return err;

	msg->actual_length += xfer->len;
	spi_transfer_delay_exec(xfer);
	return 0;
}

static void deselect(struct rig *rig, bool failed)
{
	unsigned long flags = rig_lock(rig);

	if (failed)
		oled_model_abort_transfer(&rig->model);
	else
		oled_model_end_transfer(&rig->model);
	rig_unlock(rig, flags);
}

/* The node tells, since the member for it differs from kernel to kernel. */
static bool selects_neighbour(const struct spi_device *spi)
{
	u32 select = 0;

	of_property_read_u32(spi->dev.of_node, "reg", &select);
	return select;
}

/* The core's own loop would log each injected fault, among the driver's lines. */
static int transfer_one_message(struct spi_controller *host, struct spi_message *msg)
{
	struct rig *rig = spi_controller_get_devdata(host);
	struct spi_transfer *xfer;
	int err = 0;

	if (selects_neighbour(msg->spi))
		rig = rig->neighbour;
	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		bool last = list_is_last(&xfer->transfer_list, &msg->transfers);

		err = transfer(rig, msg, xfer);
		if (err || last != xfer->cs_change)
			deselect(rig, err);
		if (err)
			break;
	}
	msg->status = err;
	spi_finalize_current_message(host);
	return 0;
}

static size_t max_transfer_size(struct spi_device *spi)
{
	struct rig *rig = spi_controller_get_devdata(spi->controller);

	return rig->spi_max_transfer;
}

/* Replayed traffic runs at the clock that the panel's own node asks for. */
static void read_raw_clock(struct rig *rig, const struct device_node *node)
{
	struct device_node *panel = of_get_next_child(node, NULL);
	u32 hz;

	if (!of_property_read_u32(panel, "spi-max-frequency", &hz) && hz)
		rig->bus_hz = hz;
	of_node_put(panel);
}

int rig_spi_register(struct rig *rig, struct device_node *node)
{
	struct spi_controller *host = devm_spi_alloc_host(rig->dev, 0);
	const struct device_node *np = rig->dev->of_node;

	if (!host)
		return -ENOMEM;

	read_raw_clock(rig, node);
	rig->spi_max_transfer = U32_MAX;
	if (!of_property_read_u32(np, "spi-max-transfer", &rig->spi_max_transfer))
		host->max_transfer_size = max_transfer_size;
	if (rig->neighbour)
		rig->neighbour->spi_max_transfer = rig->spi_max_transfer;
	host->bits_per_word_mask = SPI_BPW_MASK(8);
	if (of_property_read_bool(np, "spi-9bit"))
		host->bits_per_word_mask |= SPI_BPW_MASK(9);
	host->bus_num = -1;
	host->num_chipselect = rig->neighbour ? 2 : 1;
	host->mode_bits = SPI_CPOL | SPI_CPHA | SPI_CS_HIGH | SPI_LSB_FIRST | SPI_3WIRE;
	host->max_speed_hz = MAX_HZ;
	host->transfer_one_message = transfer_one_message;
	device_set_node(&host->dev, of_fwnode_handle(node));
	spi_controller_set_devdata(host, rig);
	return devm_spi_register_controller(rig->dev, host);
}

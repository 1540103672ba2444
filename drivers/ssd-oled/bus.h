/* SPDX-License-Identifier: GPL-2.0-only */
/* A write-only link to a chip, and what using it costs. */
#ifndef SSD_OLED_BUS_H
#define SSD_OLED_BUS_H

#include <linux/bits.h>
#include <linux/jiffies.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/types.h>

struct ssd_oled_bus;

enum ssd_oled_bus_kind {
	SSD_OLED_I2C,
	SSD_OLED_SPI4,
	SSD_OLED_SPI3,
	SSD_OLED_PARALLEL,
};

#define SSD_OLED_EVERY_BUS	GENMASK(SSD_OLED_PARALLEL, SSD_OLED_I2C)

/* Costs are sums of nanoseconds in 32 bits, so slower clocks count as this one. */
#define SSD_OLED_SLOWEST_HZ	100000

/* A bus counts as stuck, and nobody waits for it, once it is this many jiffies overdue. */
#define SSD_OLED_GRACE		((long)msecs_to_jiffies(50))

/**
 * struct ssd_oled_costs - wire time, in nanoseconds
 * @byte: of a command or data byte
 * @transfer: of starting a transfer, a change of D/C# included
 * @longest: the most bytes that one transfer carries
 * @joined: bytes that a command takes when it rides in front of data, or 0 if it cannot
 */
struct ssd_oled_costs {
	u32 byte;
	u32 transfer;
	u32 longest;
	u32 joined;
};

/**
 * struct ssd_oled_bus_ops - all of these may sleep
 * @write: send commands, then data; either may be empty, and neither needs to be DMA-safe
 * @finish: optional: send what @write held back
 * @read_status: optional: return the status byte
 */
struct ssd_oled_bus_ops {
	int (*write)(struct ssd_oled_bus *bus, const u8 *commands, size_t command_count,
		     const u8 *data, size_t data_count);
	int (*finish)(struct ssd_oled_bus *bus);
	int (*read_status)(struct ssd_oled_bus *bus);
};

struct ssd_oled_bus {
	const struct ssd_oled_bus_ops *ops;
	enum ssd_oled_bus_kind kind;
	struct ssd_oled_costs costs;
	bool blind;		/* nothing acknowledges, so a byte may slip unseen */
	u32 slowdown;		/* if not 0, transfers take this many times their cost */
	unsigned long due;	/* the jiffy by which the present step should end, or 0 */
	u64 bytes;
	u64 transfers;
	const char *doubts;	/* the warnings about the node, a line each, or NULL */
};

static inline u32 ssd_oled_burst_cost(const struct ssd_oled_costs *costs, u32 bytes)
{
	return bytes * costs->byte + DIV_ROUND_UP(bytes, costs->longest) * costs->transfer;
}

static inline u32 ssd_oled_split_cost(const struct ssd_oled_costs *costs, u32 commands, u32 data)
{
	return ssd_oled_burst_cost(costs, commands) + ssd_oled_burst_cost(costs, data);
}

static inline u32 ssd_oled_write_cost(const struct ssd_oled_costs *costs, u32 commands, u32 data)
{
	u32 split = ssd_oled_split_cost(costs, commands, data);
	u32 prefix = commands * costs->joined;

	if (!prefix || !data || prefix >= costs->longest)
		return split;

	return min(split, ssd_oled_burst_cost(costs, prefix + data));
}

static inline u32 ssd_oled_slowdown(u32 hz)
{
	return DIV_ROUND_UP(SSD_OLED_SLOWEST_HZ, clamp_t(u32, hz, 1000, SSD_OLED_SLOWEST_HZ));
}

/* The sender starts a step that could hang: a transfer, or moving a line or a supply. */
static inline void ssd_oled_bus_expect(struct ssd_oled_bus *bus, u32 us)
{
	WRITE_ONCE(bus->due, (jiffies + us / (USEC_PER_SEC / HZ) + 1) ?: 1);
}

static inline void ssd_oled_bus_rest(struct ssd_oled_bus *bus)
{
	WRITE_ONCE(bus->due, 0);
}

/* In jiffies. Any task may ask. */
static inline long ssd_oled_bus_overdue(const struct ssd_oled_bus *bus)
{
	unsigned long due = READ_ONCE(bus->due);

	return due ? max_t(long, jiffies - due, 0) : 0;
}

/* A bus module calls these before each transfer, and after each that worked. */
static inline void ssd_oled_bus_begin(struct ssd_oled_bus *bus, size_t bytes)
{
	u32 ns = bytes * bus->costs.byte + bus->costs.transfer;

	ssd_oled_bus_expect(bus, ns / NSEC_PER_USEC * (bus->slowdown ?: 1));
}

static inline void ssd_oled_bus_count(struct ssd_oled_bus *bus, size_t bytes)
{
	bus->bytes += bytes;
	bus->transfers++;
}

static inline int ssd_oled_bus_read_status(struct ssd_oled_bus *bus)
{
	int ret;

	ssd_oled_bus_begin(bus, 1);
	ret = bus->ops->read_status(bus);
	ssd_oled_bus_rest(bus);

	return ret;
}

#endif

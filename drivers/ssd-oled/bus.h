/* SPDX-License-Identifier: GPL-2.0-only */
/* A write-only link to a chip, and what using it costs. */
#ifndef SSD_OLED_BUS_H
#define SSD_OLED_BUS_H

#include <linux/bits.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/math.h>
#include <linux/math64.h>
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
/* A pace is in 32 bits too, and a clock below this one is left to the measurement. */
#define SSD_OLED_LEAST_RATED_HZ	1000

/* A bus counts as stuck, and nobody waits for it, once it is this many jiffies overdue. */
#define SSD_OLED_GRACE		((long)msecs_to_jiffies(50))

/**
 * struct ssd_oled_costs - wire time as the planner weighs it, in nanoseconds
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

/* The nanoseconds that a byte and the start of a transfer take, or 0 if that is not known. */
struct ssd_oled_pace {
	u32 byte;
	u32 transfer;
};

/**
 * struct ssd_oled_bus_ops - all of these may sleep
 * @write: send commands, then data; either may be empty, and neither needs to be DMA-safe.
 *	It fails with -ERESTART if it has lowered the longest transfer, and with -ENOLINK if the
 *	controller of a GPIO line is gone
 * @finish: optional: send what @write held back
 * @read_status: optional: return the status byte
 */
struct ssd_oled_bus_ops {
	int (*write)(struct ssd_oled_bus *bus, const u8 *commands, size_t command_count,
		     const u8 *data, size_t data_count);
	int (*finish)(struct ssd_oled_bus *bus);
	int (*read_status)(struct ssd_oled_bus *bus);
};

/* The jiffy by which the sender's present step should end, or 0 between steps. */
struct ssd_oled_deadline {
	unsigned long due;
};

/**
 * struct ssd_oled_bus - a link to one chip. Only the panel's sender uses it, so it has no lock
 * @ops: the bus module's functions
 * @kind: how the chip is strapped
 * @costs: what the planner weighs
 * @blind: nothing acknowledges, so a byte may slip unseen
 * @repeats: part of a transfer may arrive twice, with no error
 * @rated: the pace by the clock that the firmware names
 * @measured: the quickest pace that has been seen
 * @began: when the present transfer began, in nanoseconds
 * @deadline: the sender's, which each transfer sets
 * @bytes: counts the bytes that were carried
 * @transfers: counts the transfers that worked
 */
struct ssd_oled_bus {
	const struct ssd_oled_bus_ops *ops;
	enum ssd_oled_bus_kind kind;
	struct ssd_oled_costs costs;
	bool blind;
	bool repeats;
	struct ssd_oled_pace rated, measured;
	u64 began;
	struct ssd_oled_deadline *deadline;
	u64 bytes, transfers;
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

/*
 * The nanoseconds that transfers really take. A bus can be slower than its clock, as on GPIO lines
 * or behind USB, and many name no clock. Any task may ask.
 */
static inline u64 ssd_oled_bus_time(const struct ssd_oled_bus *bus, u32 bytes, u32 transfers)
{
	u32 byte = max(bus->rated.byte, READ_ONCE(bus->measured.byte));
	u32 transfer = max(bus->rated.transfer, READ_ONCE(bus->measured.transfer));

	return mul_u32_u32(bytes, byte ?: bus->costs.byte) +
	       mul_u32_u32(transfers, transfer ?: bus->costs.transfer);
}

/* The sender starts a step that could hang: a transfer, or moving a line or a supply. */
static inline void ssd_oled_deadline_set(struct ssd_oled_deadline *deadline, u32 us)
{
	WRITE_ONCE(deadline->due, (jiffies + us / (USEC_PER_SEC / HZ) + 1) ?: 1);
}

static inline void ssd_oled_deadline_clear(struct ssd_oled_deadline *deadline)
{
	WRITE_ONCE(deadline->due, 0);
}

/* In jiffies. Any task may ask. */
static inline long ssd_oled_overdue(const struct ssd_oled_deadline *deadline)
{
	unsigned long due = READ_ONCE(deadline->due);

	return due ? max_t(long, jiffies - due, 0) : 0;
}

/* Reading the clock twice is a good part of a small transfer's work, so most are not timed. */
static inline bool ssd_oled_bus_is_timing(const struct ssd_oled_bus *bus)
{
	return bus->transfers < 32 || !(bus->transfers & 31);
}

/* A bus module calls this before each transfer. */
static inline void ssd_oled_bus_begin(struct ssd_oled_bus *bus, size_t bytes)
{
	u64 ns = ssd_oled_bus_time(bus, bytes, 1);

	ssd_oled_deadline_set(bus->deadline, div_u64(ns, NSEC_PER_USEC));
	if (ssd_oled_bus_is_timing(bus))
		bus->began = ktime_get_ns();
}

/*
 * Waiting for the CPU or for the bus only adds time, so the least times are kept. The longest
 * transfers then give the time of a byte, and the shortest that of a start, both a little high.
 */
static inline void ssd_oled_bus_measure(struct ssd_oled_bus *bus, size_t bytes)
{
	u32 ns = min_t(u64, ktime_get_ns() - bus->began, U32_MAX);

	WRITE_ONCE(bus->measured.byte, min_not_zero(bus->measured.byte, ns / (u32)bytes));
	WRITE_ONCE(bus->measured.transfer, min_not_zero(bus->measured.transfer, ns));
}

/* A bus module calls this after each transfer that worked. */
static inline void ssd_oled_bus_count(struct ssd_oled_bus *bus, size_t bytes)
{
	if (ssd_oled_bus_is_timing(bus))
		ssd_oled_bus_measure(bus, bytes);
	bus->bytes += bytes;
	bus->transfers++;
}

static inline int ssd_oled_bus_read_status(struct ssd_oled_bus *bus)
{
	int ret;

	ssd_oled_bus_begin(bus, 1);
	ret = bus->ops->read_status(bus);
	ssd_oled_deadline_clear(bus->deadline);

	return ret;
}

#endif

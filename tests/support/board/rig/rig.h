/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A rig is one modelled panel with a bus, GPIO lines and supplies of its own.
 * Documentation/internals/model.md lists its properties and debugfs files.
 */
#ifndef RIG_H
#define RIG_H

#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/prandom.h>
#include <linux/spinlock.h>

#include "../model/model.h"

enum rig_line {
	RIG_LINE_RESET,
	RIG_LINE_DC,
	RIG_LINE_FR,
	RIG_LINE_CS,
	RIG_LINE_WR,		/* R/W# on the 6800 bus */
	RIG_LINE_RD,		/* E on the 6800 bus */
	RIG_LINE_D0 = 8,
	RIG_LINES = 32
};

struct rig_stats {
	u64 transfers;
	u64 attempts;
	u64 failed;
	u64 bytes;
	u64 data_bytes;
	u64 fills;
	u64 copies;
	u64 content_scrolls;
	u64 wire_ns;
	u64 longest_ns;
	u64 cpu_ns;
	u64 last_byte_ns;
	u64 spi_hz;
	u64 sensor_wait_ns;
	u64 fr_pulses;
	u64 fr_synced;
};

struct rig_faults {
	bool armed;
	u32 bytes_left;
	int error;		/* of that cut */
	bool contended;		/* every I2C message loses arbitration */
	u32 permille;
	u32 stuck_ms;
	u32 slip_after;		/* counts down to 1, at the byte that slips */
	u32 slip_copies;	/* 0 drops it, and 2 doubles it */
	struct rnd_state random;
};

struct rig_gpio {
	struct gpio_chip chip;
	u32 reset_line;
	u32 dc_line;
	bool reset_inverted;
	u32 pulls;
	u32 outputs;
	u32 levels;
	struct mutex presence_lock;	/* present */
	bool present;
};

struct rig_fr {
	struct hrtimer timer;
	int irq;
	bool fresh;		/* no RAM data since the last pulse */
};

struct rig_i2c {
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
	u32 functionality;
	u32 address;
	u32 hidden_max_write;
	u32 cut_write;
	u32 split_write;
	bool logs_naks;
	bool never_acks;
	bool refuses_reads;
	bool reads_ones;
	u32 mux_channels;	/* the chip hears if one of these is on; 0: always */
	u8 mux_control;
	u32 latch_address;	/* of a port expander; 0: none */
	u8 latch;
	struct mutex sensor_lock;	/* keeps the adapter while the sensor is read */
	bool registered;
};

struct rig {
	struct device *dev;
	struct rig *neighbour;	/* a rig with no bus, whose chip is on this one's bus and lines */
	struct rig *host;	/* the other way round */
	u32 bus_hz;		/* I2C's clock; on SPI, that of the wire file */
	u32 spi_max_transfer;
	u32 real_hz;		/* if not 0, the bus has this clock, whatever is declared */
	u32 latency_us;		/* of each transfer, as behind USB */
	u32 deaf_ms;		/* after a reset */
	bool realtime;
	unsigned long regulators_on;

	/* Guards the model and what changes below. GPIO calls may be atomic. */
	spinlock_t lock;
	struct rig_stats stats;
	struct rig_faults faults;
	struct rig_gpio gpio;
	struct rig_fr fr;
	struct rig_i2c i2c;
	u64 deaf_until;
	u64 total_wire_ns;	/* never zeroed */
	u64 parallel_bytes;	/* in the transfer under way */
	struct oled_model model;
};

/* One transfer on its way to the chip. A word counts as one byte of payload. */
struct rig_transfer {
	const void *buf;
	size_t words;
	size_t limit;		/* the controller fails after this many; 0 for never */
	unsigned int word_clocks;
	unsigned int extra_clocks;
	u32 hz;
	u32 gap_ns;
	bool data;		/* D/C#, where no line or bit in @buf gives it */
	/* Runs under the lock, with the number of words that got through. */
	void (*deliver)(struct rig *rig, const struct rig_transfer *t, size_t words);
};

/* Takes the lock and brings the model's time up to date. */
static inline unsigned long rig_lock(struct rig *rig) __acquires(&rig->lock)
{
	unsigned long flags;

	spin_lock_irqsave(&rig->lock, flags);
	oled_model_set_time(&rig->model, ktime_get_ns());
	return flags;
}

static inline void rig_unlock(struct rig *rig, unsigned long flags) __releases(&rig->lock)
{
	spin_unlock_irqrestore(&rig->lock, flags);
}

static inline bool rig_level(const struct rig *rig, unsigned int line)
{
	return rig->gpio.levels & BIT(line);
}

static inline bool rig_is_parallel(const struct rig *rig)
{
	return rig->model.wiring.bus == OLED_BUS_8080 || rig->model.wiring.bus == OLED_BUS_6800;
}

/* transfer.c; the last five need the lock */
int rig_send(struct rig *rig, const struct rig_transfer *t);
void rig_count_refusal(struct rig *rig, u64 wire_ns);
size_t rig_words_before_fault(struct rig *rig, size_t words);
unsigned int rig_copies_of_next_word(struct rig *rig);
void rig_count_traffic(struct rig *rig, const struct oled_counts *before, size_t words, u64 ns);
void rig_deliver_byte(struct rig *rig, bool data, u8 byte);
void rig_deliver_raw(struct rig *rig, const struct rig_transfer *t, size_t words);

int rig_gpio_register(struct rig *rig);
int rig_gpio_set_present(struct rig *rig, bool present);
int rig_fr_register(struct rig *rig);
void rig_fr_enable(struct rig *rig, bool enable);
int rig_supplies_register(struct rig *rig);

const char *rig_pc_describe(struct oled_glass *glass);
void rig_pc_add(void);
void rig_pc_remove(void);

void rig_debugfs_init(void);
void rig_debugfs_exit(void);
int rig_debugfs_register(struct rig *rig);
int rig_control(struct rig *rig, char *line);

/* Each bus registers below its node, and sends for the wire file. */
int rig_i2c_register(struct rig *rig, struct device_node *node);
void rig_i2c_read_options(struct rig *rig);
int rig_i2c_send_raw(struct rig *rig, const u8 *buf, size_t len);
int rig_i2c_read_sensor(struct rig *rig, unsigned int reads);

int rig_spi_register(struct rig *rig, struct device_node *node);
int rig_spi_send_raw(struct rig *rig, bool data, const u8 *buf, size_t len);

int rig_parallel_register(struct rig *rig, struct device_node *node);
int rig_parallel_send_raw(struct rig *rig, bool data, const u8 *buf, size_t len);
void rig_parallel_edge(struct rig *rig, unsigned int line);
bool rig_parallel_read(struct rig *rig, unsigned int line);

#endif

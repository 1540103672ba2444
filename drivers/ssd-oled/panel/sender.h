/* SPDX-License-Identifier: GPL-2.0-only */
/* The one worker that owns a panel's bus, shadow and power. */
#ifndef SSD_OLED_SENDER_H
#define SSD_OLED_SENDER_H

#include <linux/atomic.h>
#include <linux/ratelimit_types.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "frame-pulse.h"
#include "power.h"
#include "repair.h"
#include "watch.h"

/* How far a change has come. */
enum ssd_oled_progress {
	SSD_OLED_ASKED,
	SSD_OLED_TAKEN,	/* the sender has its copy */
	SSD_OLED_SENT,
};

enum ssd_oled_state {
	SSD_OLED_OFF,
	SSD_OLED_LEFT_ON,	/* it missed its display-off, and others keep it powered */
	SSD_OLED_COLD,		/* powered, in an unknown state */
	SSD_OLED_STALE,		/* it was lit, but registers and RAM may be wrong */
	SSD_OLED_LIT,
};

struct ssd_oled_counters {
	u64 frames;	/* updates that reached the chip */
	u64 repairs;	/* whole rounds of repair */
	u64 errors;	/* attempts that failed */
};

/**
 * struct ssd_oled_sender - brings the chip in line with the wanted state
 * @queue: ordered, so the works below never run at once
 * @send: runs after each change of the wanted state
 * @retry: is queued while @failures is not 0
 * @next_slice: sends one slice of repair, and queues itself again behind any @send
 * @park: switches off, as the last use of the bus
 * @changes: for each &enum ssd_oled_progress, how many changes have come that far
 * @waiters: wait for @changes or for a failure
 * @parked: the system sleeps or halts, or the device goes; the bus may not be used
 * @deadline: by when the present transfer or wait should end
 * @failures: attempts in a row that failed
 * @stuck: a display-off timed out, and nothing has gone out since
 * @state: what is known of the chip
 * @counters: for debugfs
 * @sent_at: when the last frame was sent, in nanoseconds
 * @settings: a copy of the wanted settings
 * @dark: a copy of whether the panel is to be dark
 * @full_rounds: a copy of whether the user has chosen the interval of repair
 * @reported: the log says that the panel does not answer
 * @log_limit: limits the lines about faults that come and go
 * @power: supplies and reset
 * @pulse: the FR pin
 * @repair: how far the round of repair has come
 * @watch: whether the status byte can be believed
 * @writer: the way to the chip, with a copy of the frame
 *
 * Only the works change what follows @parked. Other tasks read no further than @counters.
 */
struct ssd_oled_sender {
	struct workqueue_struct *queue;
	struct work_struct send;
	struct delayed_work retry;
	struct work_struct next_slice;
	struct work_struct park;
	atomic_t changes[SSD_OLED_SENT + 1];
	wait_queue_head_t waiters;
	bool parked;

	struct ssd_oled_deadline deadline;
	unsigned int failures;
	bool stuck;
	enum ssd_oled_state state;
	struct ssd_oled_counters counters;

	u64 sent_at;
	struct ssd_oled_settings settings;
	bool dark;
	bool full_rounds;
	bool reported;
	struct ratelimit_state log_limit;
	struct ssd_oled_power power;
	struct ssd_oled_pulse pulse;
	struct ssd_oled_repair repair;
	struct ssd_oled_watch watch;
	struct ssd_oled_writer writer;
};

/* attempt.c, for the works alone */
int ssd_oled_power_up(struct ssd_oled_sender *sender);
int ssd_oled_light(struct ssd_oled_sender *sender);
int ssd_oled_repair(struct ssd_oled_sender *sender);
int ssd_oled_darken(struct ssd_oled_sender *sender, bool last_chance);

static inline void ssd_oled_distrust(struct ssd_oled_sender *sender)
{
	if (sender->state == SSD_OLED_LIT)
		WRITE_ONCE(sender->state, SSD_OLED_STALE);
}

#endif

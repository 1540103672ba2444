/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A panel: what it should show, and the sender that keeps it so.
 *
 * Every change, a frame or a setting, is made under the lock and followed by
 * ssd_oled_panel_send(). No caller sees a bus error: the sender remembers it
 * and repaints when it can.
 */
#ifndef SSD_OLED_PANEL_H
#define SSD_OLED_PANEL_H

#include <linux/mutex.h>

#include "sender.h"

/* Reasons to be dark. */
enum ssd_oled_dark {
	SSD_OLED_DARK_DISABLED	= BIT(0),
	SSD_OLED_DARK_BACKLIGHT	= BIT(1),
	SSD_OLED_DARK_IDLE	= BIT(2),
};

/* Nobody has chosen an interval, so it follows the bus. */
#define SSD_OLED_OWN_INTERVAL	U32_MAX

/* Times are in seconds, and 0 is never. */
struct ssd_oled_burn_in {
	u32 dim_after, off_after, brightness, shift_interval;
	unsigned int shift_step;
	unsigned long changed_at;
	bool dimmed;
	struct delayed_work idle_work, shift_work;
};

/**
 * struct ssd_oled_panel - one chip and its glass
 * @dev: the bus's device
 * @config: fixed after probe
 * @bus: only the sender writes to it
 * @sender: needs no lock
 * @lock: never held across a transfer or a wait
 * @canvas: the wanted picture
 * @settings: the wanted ones
 * @dark: of &enum ssd_oled_dark; the panel is lit if there is none
 * @knocking: lit though disabled, to learn whether the chip is there
 * @repaint: registers and RAM are to be written again
 * @refresh_interval: in seconds, 0, or SSD_OLED_OWN_INTERVAL
 * @refresh_work: the periodic refresh
 * @burn_in: the burn-in guard
 */
struct ssd_oled_panel {
	struct device *dev;
	struct ssd_oled_config config;
	struct ssd_oled_bus *bus;
	struct ssd_oled_sender sender;

	struct mutex lock;	/* the wanted state, which is all that follows */
	struct ssd_oled_canvas canvas;
	struct ssd_oled_settings settings;
	unsigned int dark;
	bool knocking;
	bool repaint;

	u32 refresh_interval;
	struct delayed_work refresh_work;
	struct ssd_oled_burn_in burn_in;
};

struct ssd_oled_panel *ssd_oled_panel_create(struct device *dev, const struct ssd_oled_chip *chip,
					     struct ssd_oled_bus *bus);

static inline void ssd_oled_panel_set_dark(struct ssd_oled_panel *panel, enum ssd_oled_dark reason,
					   bool dark)
{
	lockdep_assert_held(&panel->lock);
	panel->dark = dark ? panel->dark | reason : panel->dark & ~reason;
}

/* sender.c. These may wait, so they are called without the lock. */
int ssd_oled_sender_init(struct ssd_oled_panel *panel);
void ssd_oled_panel_send(struct ssd_oled_panel *panel, enum ssd_oled_progress until);
void ssd_oled_panel_mend(struct ssd_oled_panel *panel);
void ssd_oled_panel_park(struct ssd_oled_panel *panel);
void ssd_oled_panel_unpark(struct ssd_oled_panel *panel);
void ssd_oled_panel_drain(struct ssd_oled_panel *panel);
int ssd_oled_panel_read_status(struct ssd_oled_panel *panel);

/* timers.c. All but the first need the lock. */
int ssd_oled_timers_init(struct ssd_oled_panel *panel);
unsigned int ssd_oled_refresh_seconds(const struct ssd_oled_panel *panel);
void ssd_oled_restart_refresh(struct ssd_oled_panel *panel);
void ssd_oled_restart_idle(struct ssd_oled_panel *panel);
void ssd_oled_restart_shift(struct ssd_oled_panel *panel);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Notice by the status byte that a chip has been reset. */
#ifndef SSD_OLED_WATCH_H
#define SSD_OLED_WATCH_H

#include "../chips/chip.h"

struct ssd_oled_watch {
	bool trusted;		/* the status has read "on" since our own display-on */
	unsigned int tries;	/* the reads that are left for it to do so */
};

/* The last byte that the chip got must be a command: after data, a read gives RAM. */
void ssd_oled_watch_start(struct ssd_oled_watch *watch, const struct ssd_oled_chip *chip,
			  struct ssd_oled_bus *bus);
bool ssd_oled_watch_sees_off(struct ssd_oled_watch *watch, const struct ssd_oled_chip *chip,
			     struct ssd_oled_bus *bus);

#endif

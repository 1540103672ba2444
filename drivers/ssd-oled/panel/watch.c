// SPDX-License-Identifier: GPL-2.0-only
/*
 * Setting a lit chip up again may blink, so a wrong "off" must not be believed: some adapters
 * cannot read, some modules answer FFh, and some dies are not what they were sold as.
 */

#include "watch.h"

/* The bit may lag behind the command. More tries would fill the log of an adapter that fails. */
#define WATCH_TRIES	3

/* The display has just been switched on. */
void ssd_oled_watch_start(struct ssd_oled_watch *watch, const struct ssd_oled_chip *chip,
			  struct ssd_oled_bus *bus)
{
	bool can_read = chip->status_off && bus->ops->read_status && !bus->blind;

	*watch = (struct ssd_oled_watch){ .tries = can_read ? WATCH_TRIES : 0 };
	ssd_oled_watch_sees_off(watch, chip, bus);
}

/* A read that fails is no fault of the panel, since writes may well work. */
bool ssd_oled_watch_sees_off(struct ssd_oled_watch *watch, const struct ssd_oled_chip *chip,
			     struct ssd_oled_bus *bus)
{
	int status;

	if (!watch->trusted && !watch->tries)
		return false;

	status = ssd_oled_bus_read_status(bus);
	if (watch->trusted)
		return status >= 0 && (status & chip->status_off);

	watch->trusted = status >= 0 && !(status & chip->status_off);
	watch->tries--;

	return false;
}

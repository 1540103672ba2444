/* SPDX-License-Identifier: GPL-2.0-only */
/* Put right what no error shows: write a lit chip again from the shadow, a slice at a time. */
#ifndef SSD_OLED_REPAIR_H
#define SSD_OLED_REPAIR_H

#include "writer.h"

/* All zero between rounds. Frames and settings may be sent between two slices. */
struct ssd_oled_repair {
	bool under_way;
	bool may_blink;		/* the caller sets this before the first slice */
	unsigned int line;	/* the first that this round has yet to write */
};

int ssd_oled_repair_slice(struct ssd_oled_repair *repair, struct ssd_oled_writer *writer);
unsigned int ssd_oled_repair_interval(const struct ssd_oled_writer *writer);

#endif

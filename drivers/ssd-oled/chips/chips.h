/* SPDX-License-Identifier: GPL-2.0-only */
/* The descriptors of all chips. */
#ifndef SSD_OLED_CHIPS_H
#define SSD_OLED_CHIPS_H

#include "../chip.h"

#define SSD_OLED_CHIP(chip, ...) extern const struct ssd_oled_chip chip;
#include "table.h"

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Which of several panels gets its framebuffer device first. */
#ifndef SSD_OLED_FBDEV_ORDER_H
#define SSD_OLED_FBDEV_ORDER_H

struct ssd_oled;

int ssd_oled_fbdev_setup_in_turn(struct ssd_oled *oled);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel's files in sysfs and debugfs. Documentation/ABI/ describes them all. */
#ifndef SSD_OLED_CONTROLS_H
#define SSD_OLED_CONTROLS_H

struct attribute_group;
struct ssd_oled;
struct ssd_oled_panel;

extern const struct attribute_group *ssd_oled_groups[];

int ssd_oled_identity_init(struct ssd_oled_panel *panel);
int ssd_oled_frame_init(struct ssd_oled_panel *panel);
int ssd_oled_backlight_init(struct ssd_oled_panel *panel);
void ssd_oled_debugfs_init(struct ssd_oled *oled);

#endif

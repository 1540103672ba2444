/* SPDX-License-Identifier: GPL-2.0-only */
/* A device that is named after a module, as from new_device, gets that module's properties. */
#ifndef SSD_OLED_PRESETS_H
#define SSD_OLED_PRESETS_H

struct property_entry;

const struct property_entry *ssd_oled_preset(const char *name);

#endif

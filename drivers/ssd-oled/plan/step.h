/* SPDX-License-Identifier: GPL-2.0-only */
/* The move by one column that some 1-bit chips make themselves: their content scroll. */
#ifndef SSD_OLED_STEP_H
#define SSD_OLED_STEP_H

#include "../raster/ram.h"

/* No chip that can has more. */
#define SSD_OLED_MAX_STEP_COLUMNS	128

bool ssd_oled_propose_step(struct ssd_oled_drawing *drawing, const struct ssd_oled_view *view,
			   const struct ssd_oled_window *bounds, u8 *scratch);
void ssd_oled_mark_vacated(struct ssd_oled_dirty *dirty, const struct ssd_oled_grid *grid,
			   const struct ssd_oled_drawing *drawing);

#endif

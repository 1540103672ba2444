/* SPDX-License-Identifier: GPL-2.0-only */
/* The move by one column that some 1-bit chips make themselves: their content scroll. */
#ifndef SSD_OLED_CONTENT_SCROLL_H
#define SSD_OLED_CONTENT_SCROLL_H

#include "../raster/ram.h"

/* No chip with content scroll has more columns than this. */
#define SSD_OLED_MAX_SCROLL_COLUMNS	128

bool ssd_oled_propose_content_scroll(struct ssd_oled_drawing *drawing,
				     const struct ssd_oled_view *view,
				     const struct ssd_oled_window *bounds, u8 *scratch);
void ssd_oled_mark_vacated(struct ssd_oled_dirty *dirty, const struct ssd_oled_grid *grid,
			   const struct ssd_oled_drawing *drawing);

#endif

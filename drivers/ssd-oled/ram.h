/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Pictures in the layout of a chip's RAM.
 *
 * RAM is a grid of bytes: "lines" (pages of eight rows, or single rows) by
 * "columns" (one pixel wide, or two). A frame is the wanted picture with its
 * top in row 0. A shadow is what the chip holds. With start line s, the chip
 * shows row y of the glass from row (y + s) mod height of its RAM.
 */
#ifndef SSD_OLED_RAM_H
#define SSD_OLED_RAM_H

#include <linux/bitmap.h>
#include <linux/types.h>

#include "config.h"

#define SSD_OLED_MAX_LINES	SSD_OLED_MAX_HEIGHT
#define SSD_OLED_MAX_COLUMNS	SSD_OLED_MAX_WIDTH
#define SSD_OLED_NIBBLE_COLUMNS	64
#define SSD_OLED_RAM_SIZE	(SSD_OLED_MAX_HEIGHT * SSD_OLED_NIBBLE_COLUMNS)

union ssd_oled_ram {
	/* 1 bit: row y is bit y, so that a new start line is a rotation. */
	u64 columns[SSD_OLED_MAX_WIDTH];
	/* 4 bits: the left pixel is the low nibble. */
	u8 rows[SSD_OLED_MAX_HEIGHT][SSD_OLED_NIBBLE_COLUMNS];
	u64 words[SSD_OLED_MAX_HEIGHT][SSD_OLED_NIBBLE_COLUMNS / sizeof(u64)];
};

enum ssd_oled_addressing {
	SSD_OLED_BY_LINE,	/* a pointer that runs along one line */
	SSD_OLED_BY_BOX,	/* a rectangle that fills line by line */
};

/* In columns and lines. */
struct ssd_oled_window {
	u8 x, y, width, height;
	u8 addressing;
};

/* In pixels of a frame; x2 and y2 lie outside. Empty when all zero. */
struct ssd_oled_area {
	u8 x1, y1, x2, y2;
};

/* The bytes of RAM that are wrong. */
struct ssd_oled_dirty {
	unsigned long map[SSD_OLED_MAX_LINES][BITS_TO_LONGS(SSD_OLED_MAX_COLUMNS)];
	unsigned int count;
};

/* A frame laid over a shadow. */
struct ssd_oled_view {
	const union ssd_oled_ram *frame;
	const union ssd_oled_ram *shadow;
	unsigned int height;	/* of the glass */
	unsigned int start;
};

/* Pixels that start at (x, y) of a frame and go on in one of four directions. */
struct ssd_oled_stroke {
	int x, y, dx, dy;
	unsigned int length;
};

/**
 * struct ssd_oled_layout - one way of packing pixels
 * @column_width: pixels in a column
 * @line_height: rows in a line
 * @max_level: the brightest pixel
 * @put: store a level for each pixel of a stroke
 * @diff: mark the wrong bytes of @area in @dirty, which starts clean; it may stop
 *	once there are @limit
 * @vote: from a sample of @area, raise the score of each start line that would
 *	leave bytes right
 * @align: optional: the start line near @start at which the picture's lines of text
 *	lie in the fewest lines of RAM
 * @take: give a window's bytes in the order of the wire, and enter them in @shadow
 */
struct ssd_oled_layout {
	unsigned int column_width;
	unsigned int line_height;
	unsigned int max_level;

	void (*put)(union ssd_oled_ram *frame, const struct ssd_oled_stroke *stroke,
		    const u8 *levels);
	void (*diff)(struct ssd_oled_dirty *dirty, const struct ssd_oled_view *view,
		     const struct ssd_oled_area *area, unsigned int limit);
	void (*vote)(u16 *scores, const struct ssd_oled_view *view,
		     const struct ssd_oled_area *area);
	unsigned int (*align)(const union ssd_oled_ram *frame, const struct ssd_oled_area *glass,
			      unsigned int start);
	void (*take)(u8 *bytes, union ssd_oled_ram *shadow, const struct ssd_oled_view *view,
		     const struct ssd_oled_window *window);
};

extern const struct ssd_oled_layout ssd_oled_pages;
extern const struct ssd_oled_layout ssd_oled_nibbles;

static inline unsigned int ssd_oled_window_size(const struct ssd_oled_window *window)
{
	return window->width * window->height;
}

/* Bit 0 of each byte of the result tells whether that byte of @word is not 0. */
static inline u64 ssd_oled_nonzero_bytes(u64 word)
{
	const u64 low = 0x7f7f7f7f7f7f7f7fULL;

	return ((((word & low) + low) | word) & ~low) >> 7;
}

/* Add up the result of ssd_oled_nonzero_bytes(). */
static inline unsigned int ssd_oled_count_bytes(u64 flags)
{
	return (flags * 0x0101010101010101ULL) >> 56;
}

#endif

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Guess at a fill or a copy that would correct most wrong bytes of 4-bit RAM.
 * The planner prices the guess with whatever is left to send, so a poor one
 * costs only time.
 */

#include "fill-copy.h"

/* The farthest sideways move that is looked for, in columns. */
#define DRAW_MAX_DISTANCE	16
#define DRAW_LEVELS		16

/* The frame's row for a row of RAM, or NULL if the glass does not show it. */
static const u8 *wanted_row(const struct ssd_oled_view *view, unsigned int row)
{
	unsigned int y = ssd_oled_shown_at(view, row);

	return y < view->grid->height ? view->frame + y * view->grid->stride : NULL;
}

/* A rectangle must start before its end on both axes. */
static bool is_drawable(const struct ssd_oled_window *window)
{
	return window->width > 1 && window->height > 1;
}

/* Only flat bytes are offered: how remapping orders a fill's nibbles is not documented. */
bool ssd_oled_propose_fill(struct ssd_oled_drawing *drawing, const struct ssd_oled_view *view,
			   const struct ssd_oled_window *bounds)
{
	unsigned int counts[DRAW_LEVELS] = {}, top = 0, row, x, level;

	if (!is_drawable(bounds))
		return false;

	for (row = bounds->y; row < bounds->y + bounds->height; row++) {
		const u8 *wanted = wanted_row(view, row);

		for (x = bounds->x; wanted && x < bounds->x + bounds->width; x++)
			counts[wanted[x] & 0x0f] += wanted[x] >> 4 == (wanted[x] & 0x0f);
	}

	for (level = 1; level < DRAW_LEVELS; level++)
		if (counts[level] > counts[top])
			top = level;
	if (!counts[top])
		return false;

	*drawing = (struct ssd_oled_drawing){ SSD_OLED_DRAW_FILL, *bounds, .fill = top * 0x11 };

	return true;
}

/* The bytes of @target that a copy corrects, less those that it spoils, in every other row. */
static int copy_gain(const struct ssd_oled_view *view, const struct ssd_oled_window *target,
		     unsigned int distance)
{
	unsigned int row, x;
	int gain = 0;

	for (row = target->y; row < target->y + target->height; row += 2) {
		const u8 *wanted = wanted_row(view, row);
		const u8 *held = view->shadow + row * view->grid->stride;

		for (x = target->x; wanted && x < target->x + target->width; x++)
			gain += (wanted[x] == held[x + distance]) - (wanted[x] == held[x]);
	}

	return gain;
}

/*
 * Only moves to the left are offered. The order of an overlapping copy is not
 * documented, and those come out right if it goes in the order of addresses.
 */
bool ssd_oled_propose_copy(struct ssd_oled_drawing *drawing, const struct ssd_oled_view *view,
			   const struct ssd_oled_window *bounds)
{
	struct ssd_oled_window target = *bounds;
	unsigned int distance;
	int best = 0;

	for (distance = 1; distance <= DRAW_MAX_DISTANCE; distance++) {
		int gain;

		target.width--;
		if (!is_drawable(&target))
			break;

		gain = copy_gain(view, &target, distance);
		if (gain > best) {
			best = gain;
			*drawing = (struct ssd_oled_drawing){ SSD_OLED_DRAW_COPY, target,
							      .distance = distance };
		}
	}

	return best;
}

void ssd_oled_apply_drawing(u8 *ram, const struct ssd_oled_grid *grid,
			    const struct ssd_oled_drawing *drawing)
{
	const struct ssd_oled_window *target = &drawing->target;
	unsigned int row;

	for (row = target->y; row < target->y + target->height; row++) {
		u8 *bytes = ram + row * grid->stride + target->x;

		if (drawing->kind == SSD_OLED_DRAW_FILL)
			memset(bytes, drawing->fill, target->width);
		else if (drawing->kind == SSD_OLED_DRAW_COPY)
			memmove(bytes, bytes + drawing->distance, target->width);
		else if (drawing->kind == SSD_OLED_DRAW_LEFT)
			memmove(bytes, bytes + 1, target->width - 1);
		else
			memmove(bytes + 1, bytes, target->width - 1);
	}
}

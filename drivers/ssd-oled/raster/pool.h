/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The buffers whose sizes follow from the chip and the glass share one allocation. They are
 * laid out twice: with no memory, to learn the size, and then in zeroed memory of that size.
 */
#ifndef SSD_OLED_POOL_H
#define SSD_OLED_POOL_H

#include <linux/math.h>
#include <linux/types.h>

struct ssd_oled_pool {
	void *memory;
	size_t size;
};

/* Bytes are worked on in words, so a word may start at any byte of the buffer. */
static inline void *ssd_oled_pool_take(struct ssd_oled_pool *pool, size_t size)
{
	void *buffer = pool->memory ? pool->memory + pool->size : NULL;

	pool->size += round_up(size, sizeof(u64)) + sizeof(u64);

	return buffer;
}

#endif

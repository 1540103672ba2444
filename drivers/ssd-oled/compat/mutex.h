/* SPDX-License-Identifier: GPL-2.0-only */
/* Who holds a mutex. No kernel exports mutex_get_owner(), and older ones lack it. */
#ifndef SSD_OLED_COMPAT_MUTEX_H
#define SSD_OLED_COMPAT_MUTEX_H

#include <linux/mutex.h>
#include <linux/sched.h>

/* Documentation/locking/mutex-design.rst: the owner's task, with state in the three low bits. */
#define SSD_OLED_MUTEX_STATE	7UL

/* Only a task itself takes and releases a mutex, so no other can change this answer. */
static inline bool ssd_oled_mutex_is_mine(struct mutex *lock)
{
#ifdef CONFIG_PREEMPT_RT
	unsigned long owner = (unsigned long)READ_ONCE(lock->rtmutex.owner);
#else
	unsigned long owner = atomic_long_read(&lock->owner);
#endif

	return (owner & ~SSD_OLED_MUTEX_STATE) == (unsigned long)current;
}

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* The differences between the kernels that the rig builds on, 6.1 and later. */
#ifndef RIG_COMPAT_H
#define RIG_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/spi/spi.h>
#include <linux/version.h>

#define RIG_KERNEL_BEFORE(major, minor) \
	(LINUX_VERSION_MAJOR * 1000 + LINUX_VERSION_PATCHLEVEL < (major) * 1000 + (minor))

#if RIG_KERNEL_BEFORE(6, 2)
#define devm_spi_alloc_host devm_spi_alloc_master
#endif

#if RIG_KERNEL_BEFORE(6, 12)
#define RIG_I2C_XFER master_xfer
#else
#define RIG_I2C_XFER xfer
#endif

static inline void rig_hrtimer_setup(struct hrtimer *timer,
				     enum hrtimer_restart (*function)(struct hrtimer *))
{
#if RIG_KERNEL_BEFORE(6, 13)
	hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	timer->function = function;
#else
	hrtimer_setup(timer, function, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
#endif
}

/* gpio_chip.set */
#if RIG_KERNEL_BEFORE(6, 17)
#define RIG_GPIO_SET_RESULT void
#else
#define RIG_GPIO_SET_RESULT int
#endif

#endif

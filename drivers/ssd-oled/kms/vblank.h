/* SPDX-License-Identifier: GPL-2.0-only */
/* The start of each scan of the glass, as DRM's vblank. */
#ifndef SSD_OLED_VBLANK_H
#define SSD_OLED_VBLANK_H

#include <linux/hrtimer.h>
#include <linux/notifier.h>
#include <linux/spinlock.h>

#include <drm/drm_crtc.h>

struct ssd_oled;
struct ssd_oled_pulse;

/**
 * struct ssd_oled_vblank - a frame counter that runs with no interrupts
 * @crtc_funcs: the pipe's functions, and the hooks that it does not pass on
 * @pulse: hears the FR pin
 * @lock: guards all that follows; DRM's vblank locks are taken before it
 * @fr: the FR pin, while the panel has one and is bound
 * @timer: fires at the next vblank, while @wanted
 * @wanted: someone waits
 * @pulsed: FR is alive, so @timer only stands by
 * @period_ns: of the chip's scan, by its settings
 * @count: of vblanks up to @time
 * @time: of the last vblank that anyone has looked for
 */
struct ssd_oled_vblank {
	struct drm_crtc_funcs crtc_funcs;
	struct notifier_block pulse;

	spinlock_t lock;	/* guards all that follows */
	struct ssd_oled_pulse *fr;
	struct hrtimer timer;
	bool wanted, pulsed;
	u32 period_ns, count;
	ktime_t time;
};

int ssd_oled_vblank_init(struct ssd_oled *oled);
void ssd_oled_vblank_retime(struct ssd_oled *oled);
void ssd_oled_vblank_on(struct ssd_oled *oled);
void ssd_oled_vblank_finish_commit(struct drm_crtc_state *state);
int ssd_oled_vblank_wait(struct ssd_oled *oled);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Vertical blanking: from the TE pin while it pulses, else from a timer. */
#ifndef CO5300_SPI_VBLANK_H
#define CO5300_SPI_VBLANK_H

#include <linux/hrtimer.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include <drm/drm_vblank.h>

#include "scan.h"

struct co5300_vblank {
	struct drm_crtc *crtc;
	int irq;			/* 0 without TE */
	struct hrtimer timer;

	spinlock_t lock; /* protects the rest, and starting the timer */
	bool wanted;			/* DRM is counting */
	ktime_t last_tick;
	ktime_t last_te;
	s32 period_ns;			/* of TE */
	struct delayed_work *fbdev_work;
};

int devm_co5300_vblank_init(struct device *dev, struct co5300_vblank *vblank,
			    struct drm_crtc *crtc);
void co5300_vblank_on(struct co5300_vblank *vblank);
void co5300_vblank_off(struct co5300_vblank *vblank);
void co5300_vblank_want(struct co5300_vblank *vblank, bool wanted);
void co5300_vblank_pace(struct co5300_vblank *vblank, struct delayed_work *work);
ktime_t co5300_vblank_last(struct co5300_vblank *vblank);
void co5300_vblank_arm(struct co5300_vblank *vblank, struct drm_pending_vblank_event *event);
bool co5300_vblank_find_scan(struct co5300_vblank *vblank, struct co5300_scan *scan);

#endif

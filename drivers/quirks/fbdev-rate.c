// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM's fbdev emulation collects what a program has drawn into /dev/fbN only 20
 * times a second, and a driver cannot change that. So run its work at each
 * vertical blank. Newer kernels then wait for another one before they commit,
 * which would halve the rate. So that commit does not wait for its flip.
 */

#include "../co5300/spi/spi.h"

void co5300_quirk_set_fbdev_rate(struct co5300_spi *cs, bool follow_vblank)
{
	struct drm_fb_helper *helper = cs->drm.fb_helper;
	bool active = follow_vblank && helper && helper->fb;

	spin_lock_irq(&cs->vblank.lock);
	cs->vblank.fbdev_work = active ? compat_fbdev_deferred_work(helper) : NULL;
	spin_unlock_irq(&cs->vblank.lock);
}

void co5300_quirk_run_fbdev_work(struct delayed_work *work)
{
	if (timer_pending(&work->timer))
		mod_delayed_work(work->wq, work, 0);
}

bool co5300_quirk_is_fbdev_commit(struct drm_device *drm)
{
	struct drm_fb_helper *helper = READ_ONCE(drm->fb_helper);

	return helper && current_work() == &helper->damage_work;
}

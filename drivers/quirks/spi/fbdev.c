// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM's fbdev emulation has three faults that a driver has no callback for. It collects
 * what a program has drawn into a mapped /dev/fbN only 20 times a second. It drops what
 * is drawn below the first page. And it sets no mode unless a console is on it.
 * So put a function in front of each of its two work items.
 */

#include <linux/delay.h>

#include <drm/drm_framebuffer.h>
#include <drm/drm_vblank.h>

#include "quirks.h"

#define FBDEV_USUAL_DELAY	(HZ / 20)
/* Without a vertical blank to wait for, a program gets this long to draw. */
#define FBDEV_DRAW_US		4000

/* They are the same for every device. */
static work_func_t drm_collect, drm_commit;

/* Runs at the first write into a mapped page. */
static void collect_at_vblank(struct work_struct *work)
{
	struct drm_fb_helper *helper = container_of(work, struct fb_info, deferred_work.work)->par;
	struct drm_crtc *crtc = drm_crtc_from_index(helper->dev, 0);
	u64 count;

	if (FBDEV_WAITS_FOR_VBLANK || drm_crtc_vblank_get(crtc)) {
		usleep_range(FBDEV_DRAW_US, FBDEV_DRAW_US + 100);
	} else {
		/* Not drm_crtc_wait_one_vblank(), which warns if the panel is blanked meanwhile. */
		count = drm_crtc_vblank_count(crtc);
		wait_event_timeout(*drm_crtc_vblank_waitqueue(crtc),
				   drm_crtc_vblank_count(crtc) != count, FBDEV_USUAL_DELAY);
		drm_crtc_vblank_put(crtc);
	}
	drm_collect(work);
}

/* Runs after anything has been drawn. */
static void commit_and_light(struct work_struct *work)
{
	struct drm_fb_helper *helper = container_of(work, struct drm_fb_helper, damage_work);
	const struct fb_info *info = compat_fbdev_info(helper);

	/* The driver finds out by itself what has really changed. */
	spin_lock_irq(&helper->damage_lock);
	if (helper->fb->height > info->var.yres)
		helper->damage_clip =
			(struct drm_clip_rect){ 0, 0, helper->fb->width, helper->fb->height };
	spin_unlock_irq(&helper->damage_lock);
	drm_commit(work);

	/* A CRTC that a user has blanked is still enabled. This does nothing under a DRM master. */
	if (!drm_crtc_from_index(helper->dev, 0)->enabled && info->state == FBINFO_STATE_RUNNING)
		drm_client_modeset_commit(&helper->client);
}

/*
 * This is never undone: an open /dev/fbN holds this module. The workqueue finds a running
 * item by its function, so a change at that time would let an unbind free what it uses.
 */
void co5300_quirk_hook_fbdev(struct drm_device *drm)
{
	struct drm_fb_helper *helper = drm->fb_helper;
	struct fb_info *info = helper && helper->fb ? compat_fbdev_info(helper) : NULL;

	if (!info || !info->fbdefio)
		return;

	disable_delayed_work_sync(&info->deferred_work);
	disable_work_sync(&helper->damage_work);
	info->fbdefio->delay = 0;
	drm_collect = xchg(&info->deferred_work.work.func, collect_at_vblank);
	drm_commit = xchg(&helper->damage_work.func, commit_and_light);
	enable_work(&helper->damage_work);
	enable_work(&info->deferred_work.work);

	/* For what has been drawn until now. */
	if (READ_ONCE(helper->damage_clip.x2))
		schedule_work(&helper->damage_work);
	schedule_delayed_work(&info->deferred_work, 0);
}

/* Such a commit must not wait for its flip, as the next one waits for a vertical blank too. */
bool co5300_quirk_is_fbdev_commit(struct drm_device *drm)
{
	struct drm_fb_helper *helper = READ_ONCE(drm->fb_helper);

	return helper && current_work() == &helper->damage_work;
}

/* A program may draw on while such a commit waits. Its clip would then show a part of a frame. */
bool co5300_quirk_fbdev_clip_is_old(struct drm_device *drm)
{
	struct drm_fb_helper *helper = drm->fb_helper;

	return co5300_quirk_is_fbdev_commit(drm) &&
	       (work_pending(&helper->damage_work) ||
		work_busy(&compat_fbdev_info(helper)->deferred_work.work));
}

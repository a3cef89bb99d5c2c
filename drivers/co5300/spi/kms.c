// SPDX-License-Identifier: GPL-2.0-only
/* The CRTC and the connector, and the order of a commit. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_probe_helper.h>

#include "kms.h"

#define CO5300_MAX_FB_SIDE	4096

static struct co5300_kms *drm_to_kms(struct drm_device *drm)
{
	return container_of(drm, struct co5300_kms, drm);
}

static enum drm_mode_status co5300_crtc_mode_valid(struct drm_crtc *crtc,
						   const struct drm_display_mode *mode)
{
	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &drm_to_kms(crtc->dev)->mode);
}

static int co5300_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, crtc);

	/* First: removing a framebuffer switches the CRTC off only on this error. */
	if (crtc_state->enable && !(crtc_state->plane_mask & drm_plane_mask(crtc->primary)))
		return -EINVAL;
	if (crtc_state->active && drm_atomic_crtc_needs_modeset(crtc_state) &&
	    drm_dev_is_unplugged(crtc->dev))
		return -ENODEV;

	/* DRM counts vertical blanks by this mode's clock, and a client may send any. */
	if (crtc_state->enable) {
		drm_mode_copy(&crtc_state->adjusted_mode, &drm_to_kms(crtc->dev)->mode);
		drm_mode_set_crtcinfo(&crtc_state->adjusted_mode, 0);
	}

	return 0;
}

static void co5300_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, crtc);
	struct co5300_kms *kms = drm_to_kms(crtc->dev);
	const struct co5300_frame *old;
	struct co5300_frame *frame;

	/* fbdev may still draw after the device has gone. */
	if (kms->running) {
		frame = co5300_sender_begin(&kms->sender, &old);
		co5300_plane_pack(kms, state, frame, old);
		co5300_sender_queue(&kms->sender, crtc_state->event);
	} else {
		co5300_vblank_arm(&kms->vblank, crtc_state->event);
	}
	crtc_state->event = NULL;
}

/* The sender does the rest, once it has the first frame. */
static void co5300_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct co5300_kms *kms = drm_to_kms(crtc->dev);
	struct co5300 *co = &kms->co;

	backlight_enable(co->backlight);
	co5300_hold(co);

	mutex_lock(&co->lock);
	if (co5300_power_on(co) || co5300_configure(co))
		co5300_power_off(co);
	mutex_unlock(&co->lock);

	co5300_vblank_on(&kms->vblank);
	kms->running = true;
}

void co5300_kms_stop(struct co5300_kms *kms)
{
	if (!kms->running)
		return;

	kms->running = false;
	kthread_flush_worker(&kms->sender.worker);
	co5300_vblank_off(&kms->vblank);

	mutex_lock(&kms->co.lock);
	co5300_sleep(&kms->co);
	mutex_unlock(&kms->co.lock);

	co5300_let_go(&kms->co);
}

static void co5300_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, crtc);
	struct co5300_kms *kms = drm_to_kms(crtc->dev);

	co5300_kms_stop(kms);

	if (!crtc_state->active) {
		co5300_vblank_arm(&kms->vblank, crtc_state->event);
		crtc_state->event = NULL;
	}
}

static int co5300_crtc_enable_vblank(struct drm_crtc *crtc)
{
	co5300_vblank_want(&drm_to_kms(crtc->dev)->vblank, true);

	return 0;
}

static void co5300_crtc_disable_vblank(struct drm_crtc *crtc)
{
	co5300_vblank_want(&drm_to_kms(crtc->dev)->vblank, false);
}

static bool co5300_crtc_get_vblank_timestamp(struct drm_crtc *crtc, int *max_error,
					     ktime_t *vblank_time, bool in_vblank_irq)
{
	*vblank_time = co5300_vblank_last(&drm_to_kms(crtc->dev)->vblank);

	return true;
}

static const struct drm_crtc_helper_funcs co5300_crtc_helper_funcs = {
	.mode_valid = co5300_crtc_mode_valid,
	.atomic_check = co5300_crtc_atomic_check,
	.atomic_flush = co5300_crtc_atomic_flush,
	.atomic_enable = co5300_crtc_atomic_enable,
	.atomic_disable = co5300_crtc_atomic_disable,
};

static const struct drm_crtc_funcs co5300_crtc_funcs = {
	COMPAT_CRTC_CREATE_STATE,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = co5300_crtc_enable_vblank,
	.disable_vblank = co5300_crtc_disable_vblank,
	.get_vblank_timestamp = co5300_crtc_get_vblank_timestamp,
};

static int co5300_connector_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector, &drm_to_kms(connector->dev)->mode);
}

static const struct drm_connector_helper_funcs co5300_connector_helper_funcs = {
	.get_modes = co5300_connector_get_modes,
};

static const struct drm_connector_funcs co5300_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* On a slow bus, wait for the last frame here, where nothing times out. */
static int co5300_atomic_commit(struct drm_device *drm, struct drm_atomic_state *state,
				bool nonblock)
{
	struct co5300_kms *kms = drm_to_kms(drm);

	if (kms->slow_bus)
		kthread_flush_worker(&kms->sender.worker);

	return drm_atomic_helper_commit(drm, state, nonblock && !kms->slow_bus);
}

/* The stock tails wait for the next vertical blank, but a flip may be done only at a later one. */
static void co5300_atomic_commit_tail(struct drm_atomic_state *state)
{
	struct drm_device *drm = state->dev;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, DRM_PLANE_COMMIT_ACTIVE_ONLY);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_funcs co5300_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = co5300_atomic_commit,
};

static const struct drm_mode_config_helper_funcs co5300_mode_config_helper_funcs = {
	.atomic_commit_tail = co5300_atomic_commit_tail,
};

int co5300_kms_init_pipe(struct co5300_kms *kms)
{
	struct drm_device *drm = &kms->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.min_width = 1;
	drm->mode_config.min_height = 1;
	drm->mode_config.max_width = CO5300_MAX_FB_SIDE;
	drm->mode_config.max_height = CO5300_MAX_FB_SIDE;
	drm->mode_config.preferred_depth = 24;
	drm->mode_config.funcs = &co5300_mode_config_funcs;
	drm->mode_config.helper_private = &co5300_mode_config_helper_funcs;

	ret = co5300_plane_init(kms);
	if (ret)
		return ret;

	/* Not managed: a late failure leaves the CRTC listed, and its destroy is called. */
	ret = drm_crtc_init_with_planes(drm, &kms->crtc, &kms->plane, NULL, &co5300_crtc_funcs,
					NULL);
	if (ret)
		return ret;

	ret = drmm_encoder_init(drm, &kms->encoder, NULL, DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;

	ret = drmm_connector_init(drm, &kms->connector, &co5300_connector_funcs,
				  DRM_MODE_CONNECTOR_SPI, NULL);
	if (ret)
		return ret;

	ret = drm_connector_attach_encoder(&kms->connector, &kms->encoder);
	if (ret)
		return ret;

	drm_crtc_helper_add(&kms->crtc, &co5300_crtc_helper_funcs);
	drm_connector_helper_add(&kms->connector, &co5300_connector_helper_funcs);
	kms->encoder.possible_crtcs = drm_crtc_mask(&kms->crtc);

	drm_mode_config_reset(drm);

	/* The reset hooks cannot report that they found no memory. */
	if (!kms->plane.state || !kms->crtc.state || !kms->connector.state)
		return -ENOMEM;

	return drm_vblank_init(drm, 1);
}

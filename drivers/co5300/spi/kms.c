// SPDX-License-Identifier: GPL-2.0-only
/* The plane, the CRTC and the connector, and the order of a commit. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_probe_helper.h>

#include "spi.h"

#define CO5300_MAX_FB_SIDE	4096

static bool has_border(struct co5300_spi *cs, const struct drm_plane_state *state)
{
	return co5300_area(&state->dst) < cs->mode.hdisplay * cs->mode.vdisplay;
}

/* The copy adds the black border. It is also faster for imported memory, which may be uncached. */
static bool needs_bounce_buf(struct co5300_spi *cs, const struct drm_plane_state *state)
{
	return has_border(cs, state) || drm_gem_fb_get_obj(state->fb, 0)->import_attach;
}

/* Returns the table that @lut asks for, or NULL if that would change no pixel. */
static const struct co5300_gamma *load_gamma(struct co5300_spi *cs, struct drm_property_blob *lut)
{
	const struct drm_color_lut *entries = lut ? lut->data : NULL;
	struct co5300_gamma *gamma = &cs->gamma;
	bool linear = true;
	int i;

	for (i = 0; entries && i < CO5300_GAMMA_SIZE; i++) {
		gamma->red[i] = entries[i].red >> 8;
		gamma->green[i] = entries[i].green >> 8;
		gamma->blue[i] = entries[i].blue >> 8;
		linear &= gamma->red[i] == i && gamma->green[i] == i && gamma->blue[i] == i;
	}

	return linear ? NULL : gamma;
}

/* The plane's rotation leads from the framebuffer to the screen, and the panel's from there. */
static struct co5300_source plane_source(struct co5300_spi *cs, struct drm_plane_state *state)
{
	struct co5300_source source = {
		.origin = to_drm_shadow_plane_state(state)->data[0].vaddr,
		.right = state->fb->format->cpp[0],
		.down = state->fb->pitches[0],
		.cpp = state->fb->format->cpp[0],
	};
	struct drm_rect src, screen;

	drm_rect_fp_to_int(&src, &state->src);
	source = co5300_source_rotate(source, &src, state->rotation);

	/* The screen extends beyond a small plane. */
	drm_rect_init(&screen, -state->dst.x1, -state->dst.y1, cs->mode.hdisplay,
		      cs->mode.vdisplay);
	source = co5300_source_rotate(source, &screen, cs->rotation);

	source.covers = state->dst;
	drm_rect_rotate(&source.covers, cs->mode.hdisplay, cs->mode.vdisplay, cs->rotation);

	return source;
}

static int pack_plane(struct co5300_spi *cs, struct drm_plane_state *before,
		      struct drm_plane_state *after, const struct co5300_gamma *gamma,
		      struct co5300_frame *frame, const struct co5300_frame *old)
{
	u8 *bounce_buf = needs_bounce_buf(cs, after) ? cs->bounce_buf : NULL;
	struct co5300_source source = plane_source(cs, after);
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect src, clip;
	int ret;

	if (to_drm_shadow_plane_state(after)->data[0].is_iomem)
		return -EOPNOTSUPP;

	ret = drm_gem_fb_begin_cpu_access(after->fb, DMA_FROM_DEVICE);
	if (ret)
		return ret;

	co5300_gem_sync(drm_gem_fb_get_obj(after->fb, 0));
	source.gamma = gamma;
	drm_rect_fp_to_int(&src, &after->src);
	drm_atomic_helper_damage_iter_init(&iter, before, after);
	if (iter.full_update || cs->needs_full_pack || !before->visible ||
	    before->rotation != after->rotation || has_border(cs, after)) {
		co5300_frame_update(frame, old, &source, &frame->bounds, bounce_buf);
	} else {
		co5300_frame_sync(frame, old);
		drm_atomic_for_each_plane_damage(&iter, &clip) {
			drm_rect_translate(&clip, -src.x1, -src.y1);
			drm_rect_rotate(&clip, drm_rect_width(&src), drm_rect_height(&src),
					after->rotation);
			drm_rect_rotate(&clip, cs->mode.hdisplay, cs->mode.vdisplay, cs->rotation);
			if (drm_rect_intersect(&clip, &frame->bounds))
				co5300_frame_update(frame, old, &source, &clip, bounce_buf);
		}
	}
	drm_gem_fb_end_cpu_access(after->fb, DMA_FROM_DEVICE);
	cs->needs_full_pack = false;

	return 0;
}

/* Fill the next frame with what @state shows, and queue it. After an error the picture stays. */
static void co5300_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct co5300_spi *cs = drm_to_spi(crtc->dev);
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, crtc);
	struct drm_plane_state *before = drm_atomic_get_old_plane_state(state, &cs->plane);
	struct drm_plane_state *after = drm_atomic_get_new_plane_state(state, &cs->plane);
	const struct co5300_gamma *gamma = load_gamma(cs, crtc_state->gamma_lut);
	static const u8 black_pixel[4];
	/* Its right and down are 0, so every pixel of this source is the same one. */
	const struct co5300_source black = { .origin = black_pixel, .cpp = 4, .gamma = gamma };
	const struct co5300_frame *old;
	struct co5300_frame *frame = co5300_begin_frame(cs, &old);
	int ret = 0;

	cs->needs_full_pack |= crtc_state->color_mgmt_changed;
	cs->needs_full_pack |= FBDEV_QUIRKS && co5300_quirk_fbdev_clip_is_old(crtc->dev);

	if (!crtc_state->plane_mask || (after && !after->visible))
		co5300_frame_update(frame, old, &black, &frame->bounds, NULL);
	else if (after)
		ret = pack_plane(cs, before, after, gamma, frame, old);
	else
		co5300_frame_sync(frame, old);

	if (ret) {
		panels_err(&cs->co.status, ret, "cannot read the framebuffer");
		co5300_frame_sync(frame, old);
		cs->needs_full_pack = true;
	}
	co5300_frame_finish(frame);
	co5300_queue_frame(cs, crtc_state);
}

static int co5300_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *plane_state = drm_atomic_get_new_plane_state(state, plane);
	struct co5300_spi *cs = drm_to_spi(plane->dev);
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &cs->crtc);
	int ret;

	ret = drm_atomic_helper_check_plane_state(plane_state, crtc_state, DRM_PLANE_NO_SCALING,
						  DRM_PLANE_NO_SCALING, true, true);
	if (ret || !plane_state->visible || cs->bounce_buf || !needs_bounce_buf(cs, plane_state))
		return ret;

	/* Allocate it now, because the commit itself must not fail. */
	cs->bounce_buf = drmm_kmalloc(&cs->drm, CO5300_BOUNCE_SIZE, GFP_KERNEL);

	return cs->bounce_buf ? 0 : -ENOMEM;
}

/* The work is in the CRTC's flush, which also runs for a commit without the plane. */
static void co5300_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_state *state)
{
}

static const struct drm_plane_helper_funcs co5300_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = co5300_plane_atomic_check,
	.atomic_update = co5300_plane_atomic_update,
};

static const struct drm_plane_funcs co5300_plane_funcs = {
	DRM_GEM_SHADOW_PLANE_FUNCS,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

static enum drm_mode_status co5300_crtc_mode_valid(struct drm_crtc *crtc,
						   const struct drm_display_mode *mode)
{
	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &drm_to_spi(crtc->dev)->mode);
}

static int co5300_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, crtc);

	if (crtc_state->active && drm_atomic_crtc_needs_modeset(crtc_state) &&
	    drm_dev_is_unplugged(crtc->dev))
		return -ENODEV;

	/* DRM counts vertical blanks by this mode's clock, and a client may send any. */
	if (crtc_state->enable) {
		drm_mode_copy(&crtc_state->adjusted_mode, &drm_to_spi(crtc->dev)->mode);
		drm_mode_set_crtcinfo(&crtc_state->adjusted_mode, 0);
	}

	if (!crtc_state->color_mgmt_changed)
		return 0;
	if (crtc_state->gamma_lut && drm_color_lut_size(crtc_state->gamma_lut) != CO5300_GAMMA_SIZE)
		return -EINVAL;

	/* The framebuffer must be read again, for the new table. */
	return drm_atomic_add_affected_planes(state, crtc);
}

static void co5300_crtc_send_event(struct co5300_spi *cs, struct drm_atomic_state *state)
{
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &cs->crtc);

	co5300_vblank_arm(&cs->crtc, crtc_state->event, 0);
	crtc_state->event = NULL;
}

/* This runs after the flush, so the panel wakes with the first frame. */
static void co5300_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct co5300_spi *cs = drm_to_spi(crtc->dev);

	backlight_enable(cs->co.backlight);
	co5300_set_state(&cs->co, CO5300_AWAKE);
	/* Followers start during the wait for display-on, as they do on DSI. */
	if (COMPAT_HAS_FOLLOWERS)
		drm_panel_prepare(cs->panel);
	co5300_set_state(&cs->co, CO5300_ON);
	if (COMPAT_HAS_FOLLOWERS)
		drm_panel_enable(cs->panel);

	/* Only now does TE pulse. Vertical blanks from the timer would have another phase. */
	drm_crtc_vblank_on(crtc);
	co5300_crtc_send_event(cs, state);
}

/* Finish the queued frames, and stop the vertical blanks. */
void co5300_kms_stop(struct co5300_spi *cs)
{
	kthread_flush_worker(&cs->worker);
	drm_crtc_vblank_off(&cs->crtc);
	co5300_vblank_stop(&cs->vblank);
}

static void co5300_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct co5300_spi *cs = drm_to_spi(crtc->dev);

	co5300_kms_stop(cs);
	if (COMPAT_HAS_FOLLOWERS) {
		drm_panel_disable(cs->panel);
		drm_panel_unprepare(cs->panel);
	}
	co5300_set_state(&cs->co, CO5300_OFF);

	if (!drm_atomic_get_new_crtc_state(state, crtc)->active)
		co5300_crtc_send_event(cs, state);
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
	.enable_vblank = co5300_enable_vblank,
	.disable_vblank = co5300_disable_vblank,
	.get_vblank_timestamp = co5300_get_vblank_timestamp,
};

static int co5300_connector_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector, &drm_to_spi(connector->dev)->mode);
}

static const struct drm_connector_helper_funcs co5300_connector_helper_funcs = {
	.get_modes = co5300_connector_get_modes,
};

static const struct drm_connector_funcs co5300_connector_funcs = {
	COMPAT_CONNECTOR_CREATE_STATE,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* On a slow bus, wait for the last frame here, where there is no timeout. */
static int co5300_atomic_commit(struct drm_device *drm, struct drm_atomic_state *state,
				bool nonblock)
{
	struct co5300_spi *cs = drm_to_spi(drm);

	if (cs->slow_bus)
		kthread_flush_worker(&cs->worker);

	return drm_atomic_helper_commit(drm, state, nonblock && !cs->slow_bus);
}

/* The helpers' tails wait for the next vertical blank, but a flip may end at a later one. */
static void co5300_atomic_commit_tail(struct drm_atomic_state *state)
{
	struct drm_device *drm = state->dev;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, DRM_PLANE_COMMIT_ACTIVE_ONLY);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_commit_hw_done(state);
	if (!FBDEV_QUIRKS || !co5300_quirk_is_fbdev_commit(drm))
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

static int co5300_plane_init(struct co5300_spi *cs)
{
	/* Alpha is premultiplied and the background is black, so alpha changes nothing. */
	static const u32 formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_ARGB8888,
	};
	int ret;

	ret = drm_universal_plane_init(&cs->drm, &cs->plane, 0, &co5300_plane_funcs, formats,
				       ARRAY_SIZE(formats), NULL, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(&cs->plane, &co5300_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&cs->plane);

	return drm_plane_create_rotation_property(&cs->plane, DRM_MODE_ROTATE_0,
						  DRM_MODE_ROTATE_MASK) ?:
	       drm_plane_create_blend_mode_property(&cs->plane, BIT(DRM_MODE_BLEND_PREMULTI));
}

int co5300_kms_init(struct co5300_spi *cs)
{
	struct drm_device *drm = &cs->drm;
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

	ret = co5300_plane_init(cs);
	if (ret)
		return ret;

	/* Not drmm_crtc_init_with_planes(): if that fails late, it calls a NULL destroy(). */
	ret = drm_crtc_init_with_planes(drm, &cs->crtc, &cs->plane, NULL, &co5300_crtc_funcs,
					NULL);
	if (ret)
		return ret;

	/* Only the legacy ioctl needs this size. */
	ret = drm_mode_crtc_set_gamma_size(&cs->crtc, CO5300_GAMMA_SIZE);
	if (ret)
		return ret;
	drm_crtc_enable_color_mgmt(&cs->crtc, 0, false, CO5300_GAMMA_SIZE);

	ret = drmm_encoder_init(drm, &cs->encoder, NULL, DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;

	ret = drmm_connector_init(drm, &cs->connector, &co5300_connector_funcs,
				  DRM_MODE_CONNECTOR_SPI, NULL);
	if (ret)
		return ret;

	ret = drm_connector_attach_encoder(&cs->connector, &cs->encoder);
	if (ret)
		return ret;

	drm_crtc_helper_add(&cs->crtc, &co5300_crtc_helper_funcs);
	drm_connector_helper_add(&cs->connector, &co5300_connector_helper_funcs);
	cs->encoder.possible_crtcs = drm_crtc_mask(&cs->crtc);

	/* Before the reset, which then turns vertical blanks off until the first modeset. */
	ret = drm_vblank_init(drm, 1);
	if (ret)
		return ret;

	drm->vblank_disable_immediate = true;
	drm_mode_config_reset(drm);

	/* The reset hooks cannot report a lack of memory. */
	return cs->plane.state && cs->crtc.state && cs->connector.state ? 0 : -ENOMEM;
}

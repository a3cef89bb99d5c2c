// SPDX-License-Identifier: GPL-2.0-only
/* The one plane: from a client's framebuffer to the driver's copy of frame memory. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "kms.h"

static struct co5300_source plane_source(struct co5300_kms *kms, struct drm_plane_state *state)
{
	struct drm_framebuffer *fb = state->fb;
	struct co5300_source source;
	struct drm_rect screen;

	/* In the framebuffer's coordinates; it reaches outside one that is smaller. */
	drm_rect_init(&screen, (state->src.x1 >> 16) - state->dst.x1,
		      (state->src.y1 >> 16) - state->dst.y1,
		      kms->mode.hdisplay, kms->mode.vdisplay);
	source = co5300_source_turn(to_drm_shadow_plane_state(state)->data[0].vaddr, fb->pitches[0],
				    fb->format->cpp[0], &screen, kms->rotation);

	source.covers = state->dst;
	drm_rect_rotate(&source.covers, kms->mode.hdisplay, kms->mode.vdisplay, kms->rotation);

	return source;
}

static int pack_damage(struct co5300_kms *kms, struct drm_plane_state *before,
		       struct drm_plane_state *after, struct co5300_frame *frame,
		       const struct co5300_frame *old)
{
	struct co5300_source source = plane_source(kms, after);
	bool has_border = !drm_rect_equals(&source.covers, &frame->glass);
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect clip;
	u8 *room = NULL;

	/* Another device's memory may be uncached. Without this room that is only slower. */
	if (has_border || drm_gem_fb_get_obj(after->fb, 0)->import_attach)
		room = kmalloc(CO5300_COPY_SIZE, GFP_KERNEL | __GFP_NOWARN);
	if (has_border && !room)
		return -ENOMEM;

	drm_atomic_helper_damage_iter_init(&iter, before, after);
	if (has_border || iter.full_update) {
		co5300_frame_update(frame, old, &source, &frame->glass, room);
	} else {
		co5300_frame_catch_up(frame, old);
		drm_atomic_for_each_plane_damage(&iter, &clip) {
			drm_rect_translate(&clip, -(after->src.x1 >> 16), -(after->src.y1 >> 16));
			drm_rect_rotate(&clip, kms->mode.hdisplay, kms->mode.vdisplay,
					kms->rotation);
			if (drm_rect_intersect(&clip, &frame->glass))
				co5300_frame_update(frame, old, &source, &clip, room);
		}
	}
	kfree(room);

	return 0;
}

static int pack_framebuffer(struct co5300_kms *kms, struct drm_plane_state *before,
			    struct drm_plane_state *after, struct co5300_frame *frame,
			    const struct co5300_frame *old)
{
	int ret;

	if (to_drm_shadow_plane_state(after)->data[0].is_iomem)
		return -EOPNOTSUPP;

	ret = drm_gem_fb_begin_cpu_access(after->fb, DMA_FROM_DEVICE);
	if (ret)
		return ret;

	ret = pack_damage(kms, before, after, frame, old);
	drm_gem_fb_end_cpu_access(after->fb, DMA_FROM_DEVICE);

	return ret;
}

/* Fill @frame with what @state shows, or failing that with @old. */
void co5300_plane_pack(struct co5300_kms *kms, struct drm_atomic_state *state,
		       struct co5300_frame *frame, const struct co5300_frame *old)
{
	struct drm_plane_state *before = drm_atomic_get_old_plane_state(state, &kms->plane);
	struct drm_plane_state *after = drm_atomic_get_new_plane_state(state, &kms->plane);
	int ret = after ? pack_framebuffer(kms, before, after, frame, old) : 0;

	if (ret)
		panels_fail(&kms->co.record, ret, "cannot read the framebuffer");
	if (ret || !after)
		co5300_frame_catch_up(frame, old);
}

static int co5300_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *plane_state = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state;
	int ret;

	if (!plane_state->crtc)
		return 0;

	crtc_state = drm_atomic_get_new_crtc_state(state, plane_state->crtc);
	ret = drm_atomic_helper_check_plane_state(plane_state, crtc_state, DRM_PLANE_NO_SCALING,
						  DRM_PLANE_NO_SCALING, true, false);
	if (ret)
		return ret;

	/* The helper lets a plane pass that is wholly off the screen. */
	return plane_state->visible ? 0 : -EINVAL;
}

/* The work is in the CRTC's flush, which a commit without the plane reaches too. */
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

int co5300_plane_init(struct co5300_kms *kms)
{
	/* Alpha is premultiplied and the background is black, so it changes nothing. */
	static const u32 formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_ARGB8888,
	};
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	int ret;

	ret = drm_universal_plane_init(&kms->drm, &kms->plane, 0, &co5300_plane_funcs, formats,
				       ARRAY_SIZE(formats), modifiers, DRM_PLANE_TYPE_PRIMARY,
				       NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(&kms->plane, &co5300_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&kms->plane);

	return drm_plane_create_blend_mode_property(&kms->plane, BIT(DRM_MODE_BLEND_PREMULTI));
}

// SPDX-License-Identifier: GPL-2.0-only
/* The rig as a DRM client. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_uapi.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_modeset_lock.h>

#include "canvas.h"
#include "client.h"
#include "expect.h"

/* Three frames on the slowest bus, which is 9-bit SPI with RGB888. */
#define SETTLE_MS	350
/* Longer than any pause in the middle of the SPI driver's work. */
#define QUIET_MS	65

static int is_card(struct device *dev, compat_match_data *unused)
{
	return strstarts(dev_name(dev), "card");
}

void rig_open(struct rig *rig)
{
	struct device *card = device_find_child(rig->slot->display ?: rig->panel, NULL, is_card);
	struct drm_connector_list_iter iter;
	struct drm_device *drm;

	KUNIT_ASSERT_NOT_NULL(rig->test, card);
	drm = ((struct drm_minor *)dev_get_drvdata(card))->dev;
	put_device(card);

	KUNIT_ASSERT_EQ(rig->test, drm_client_init(drm, &rig->client, "rig", NULL), 0);
	rig->crtc = list_first_entry(&drm->mode_config.crtc_list, struct drm_crtc, head);
	drm_connector_list_iter_begin(drm, &iter);
	rig->connector = drm_connector_list_iter_next(&iter);
	drm_connector_list_iter_end(&iter);
}
EXPORT_SYMBOL_GPL(rig_open);

void rig_close(struct rig *rig)
{
	struct canvas *canvas;

	if (!rig->client.dev)
		return;

	/* A client that just drops its framebuffer leaves a modeset to a worker. */
	if (rig->active)
		rig_commit(rig, false, rig->shown, NULL, 0);

	for (canvas = rig->canvases; canvas < rig->canvases + RIG_CANVASES; canvas++) {
		if (canvas->pixels)
			drm_client_buffer_vunmap(canvas->buffer);
		drm_client_buffer_delete(canvas->buffer);
	}
	drm_client_release(&rig->client);

	memset(&rig->client, 0, sizeof(rig->client));
	memset(rig->canvases, 0, sizeof(rig->canvases));
	rig->mode.clock = 0;
	rig->shown = NULL;
	rig->active = false;
}
EXPORT_SYMBOL_GPL(rig_close);

/* In the order that user space sees them; NULL after the last. */
const struct drm_display_mode *rig_mode(struct rig *rig, unsigned int index)
{
	const struct drm_display_mode *mode;

	list_for_each_entry(mode, &rig->connector->modes, head)
		if (!index--)
			return mode;

	return NULL;
}
EXPORT_SYMBOL_GPL(rig_mode);

/* Returns how many there are, and picks the first. */
int rig_probe_modes(struct rig *rig)
{
	struct drm_mode_config *config = &rig->client.dev->mode_config;
	int count;

	mutex_lock(&config->mutex);
	count = rig->connector->funcs->fill_modes(rig->connector, config->max_width,
						  config->max_height);
	if (count)
		drm_mode_copy(&rig->mode, rig_mode(rig, 0));
	mutex_unlock(&config->mutex);

	return count;
}
EXPORT_SYMBOL_GPL(rig_probe_modes);

/* A black one, @margin pixels wider and higher than the mode. */
struct canvas *rig_canvas(struct rig *rig, u32 format, int margin)
{
	struct canvas *canvas = rig->canvases;
	struct drm_client_buffer *buffer;
	struct iosys_map map;

	if (!rig->mode.clock)
		KUNIT_ASSERT_GT(rig->test, rig_probe_modes(rig), 0);

	while (canvas->buffer)
		KUNIT_ASSERT_LT(rig->test, ++canvas - rig->canvases, RIG_CANVASES);

	buffer = drm_client_buffer_create_dumb(&rig->client, rig->mode.hdisplay + margin,
					       rig->mode.vdisplay + margin, format);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, buffer);
	canvas->buffer = buffer;
	canvas->fb = buffer->fb;

	KUNIT_ASSERT_EQ(rig->test, drm_client_buffer_vmap(buffer, &map), 0);
	canvas->pixels = map.vaddr;

	return canvas;
}
EXPORT_SYMBOL_GPL(rig_canvas);

static int set_plane(struct rig *rig, struct drm_atomic_state *state, struct canvas *canvas,
		     const struct drm_rect *clips, unsigned int count)
{
	struct drm_plane_state *plane = drm_atomic_get_plane_state(state, rig->crtc->primary);
	struct drm_framebuffer *fb = canvas->fb;
	bool sideways = canvas->turn % 180;
	struct drm_property_blob *blob;

	if (IS_ERR(plane))
		return PTR_ERR(plane);

	drm_atomic_set_fb_for_plane(plane, canvas->fb);
	plane->crtc_x = canvas->crtc_x;
	plane->crtc_y = canvas->crtc_y;
	plane->crtc_w = min_t(u32, rig->mode.hdisplay, sideways ? fb->height : fb->width);
	plane->crtc_h = min_t(u32, rig->mode.vdisplay, sideways ? fb->width : fb->height);
	plane->src_x = canvas->x << 16;
	plane->src_y = canvas->y << 16;
	plane->src_w = (sideways ? plane->crtc_h : plane->crtc_w) << 16;
	plane->src_h = (sideways ? plane->crtc_w : plane->crtc_h) << 16;
	plane->rotation = DRM_MODE_ROTATE_0 << canvas->turn / 90;

	if (count) {
		blob = drm_property_create_blob(state->dev, count * sizeof(*clips), clips);
		if (IS_ERR(blob))
			return PTR_ERR(blob);

		drm_property_replace_blob(&plane->fb_damage_clips, blob);
		drm_property_blob_put(blob);
	}

	return drm_atomic_set_crtc_for_plane(plane, rig->crtc);
}

/* As user space does it, the table is replaced only when it changes. */
static int set_gamma(struct rig *rig, struct drm_crtc_state *crtc)
{
	size_t size = rig->gamma_size * sizeof(*rig->gamma);
	struct drm_property_blob *blob = crtc->gamma_lut;

	if (blob && blob->length == size && !memcmp(blob->data, rig->gamma, size))
		return 0;

	blob = size ? drm_property_create_blob(rig->client.dev, size, rig->gamma) : NULL;
	if (IS_ERR(blob))
		return PTR_ERR(blob);

	crtc->color_mgmt_changed = drm_property_replace_blob(&crtc->gamma_lut, blob);
	drm_property_blob_put(blob);

	return 0;
}

static int set_pipe(struct rig *rig, struct drm_atomic_state *state, bool active)
{
	struct drm_connector_state *connector;
	struct drm_crtc_state *crtc;

	crtc = drm_atomic_get_crtc_state(state, rig->crtc);
	if (IS_ERR(crtc))
		return PTR_ERR(crtc);

	connector = drm_atomic_get_connector_state(state, rig->connector);
	if (IS_ERR(connector))
		return PTR_ERR(connector);

	crtc->active = active;

	return set_gamma(rig, crtc) ?: drm_atomic_set_mode_for_crtc(crtc, &rig->mode) ?:
	       drm_atomic_set_crtc_for_connector(connector, rig->crtc);
}

static int commit(struct rig *rig, bool active, struct canvas *canvas, const struct drm_rect *clips,
		  unsigned int count, bool blocking)
{
	struct drm_device *drm = rig->client.dev;
	struct drm_modeset_acquire_ctx ctx;
	struct drm_atomic_state *state;
	int ret;

	/* As the ioctls would. */
	if (drm_dev_is_unplugged(drm))
		return -ENODEV;

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);

	state = drm_atomic_state_alloc(drm);
	ret = -ENOMEM;
	if (state) {
		state->acquire_ctx = &ctx;
		ret = set_pipe(rig, state, active) ?:
		      (canvas ? set_plane(rig, state, canvas, clips, count) : 0) ?:
		      (blocking ? drm_atomic_commit : drm_atomic_nonblocking_commit)(state);
		drm_atomic_state_put(state);
	}
	if (!ret) {
		rig->active = active;
		rig->shown = canvas;
	}

	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);

	return ret;
}

/* One blocking atomic commit. */
int rig_commit(struct rig *rig, bool active, struct canvas *canvas, const struct drm_rect *clips,
	       unsigned int count)
{
	return commit(rig, active, canvas, clips, count, true);
}
EXPORT_SYMBOL_GPL(rig_commit);

/* Also a modeset, if the panel is off. Gives -EBUSY until the last flip is done. */
int rig_flip_nonblocking(struct rig *rig, struct canvas *canvas)
{
	return commit(rig, true, canvas, NULL, 0, false);
}
EXPORT_SYMBOL_GPL(rig_flip_nonblocking);

/* Returns when user space would get the last commit's event. */
void rig_await_flip(struct rig *rig)
{
	KUNIT_EXPECT_EQ(rig->test, drm_crtc_commit_wait(rig->crtc->state->commit), 0);
}
EXPORT_SYMBOL_GPL(rig_await_flip);

/* Pick a mode and paint noise, unless the test has. */
void rig_prepare_picture(struct rig *rig)
{
	if (!rig->mode.clock)
		KUNIT_ASSERT_GT(rig->test, rig_probe_modes(rig), 0);

	if (!rig->shown && !(rig->no_framebuffer && !rig_is_co5300(rig))) {
		rig->shown = rig_canvas(rig, DRM_FORMAT_XRGB8888, 0);
		canvas_noise(rig->shown, NULL, 0);
	}
}
EXPORT_SYMBOL_GPL(rig_prepare_picture);

/* A commit may return before its pixels have been sent. */
void rig_settle(struct rig *rig)
{
	if (rig_is_co5300(rig))
		rig_sleep(SETTLE_MS);
	while (rig_is_spi(rig) && ktime_get_boottime() - rig->slot->stats.last_bit < MS(QUIET_MS))
		rig_sleep(QUIET_MS / 4);
}
EXPORT_SYMBOL_GPL(rig_settle);

void rig_light(struct rig *rig)
{
	rig_prepare_picture(rig);
	KUNIT_ASSERT_EQ(rig->test, rig_commit(rig, true, rig->shown, NULL, 0), 0);
	rig_settle(rig);
}
EXPORT_SYMBOL_GPL(rig_light);

void rig_blank(struct rig *rig)
{
	KUNIT_ASSERT_EQ(rig->test, rig_commit(rig, false, rig->shown, NULL, 0), 0);
}
EXPORT_SYMBOL_GPL(rig_blank);

/* The CO5300 keeps its rails for a while. */
void rig_blank_to_off(struct rig *rig)
{
	rig_blank(rig);
	if (rig_is_co5300(rig))
		rig_sleep(RIG_REST_MS);
	rig_expect_off(rig);
}
EXPORT_SYMBOL_GPL(rig_blank_to_off);

void rig_flip(struct rig *rig, struct canvas *canvas, const struct drm_rect *clips,
	      unsigned int count)
{
	KUNIT_ASSERT_EQ(rig->test, rig_commit(rig, true, canvas, clips, count), 0);
}
EXPORT_SYMBOL_GPL(rig_flip);

bool rig_link_is_bad(struct rig *rig)
{
	return rig->connector->state->link_status == DRM_LINK_STATUS_BAD;
}
EXPORT_SYMBOL_GPL(rig_link_is_bad);

/* The panel shows the framebuffer, and no rule has been broken. */
void rig_expect_lit(struct rig *rig)
{
	KUNIT_EXPECT_TRUE(rig->test, rig->slot->lit && !rig->slot->link_lost);
	if (rig->shown)
		KUNIT_EXPECT_EQ(rig->test, rig_wrong_pixels(rig), 0);
	rig_expect_legal(rig);
}
EXPORT_SYMBOL_GPL(rig_expect_lit);

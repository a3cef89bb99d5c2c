// SPDX-License-Identifier: GPL-2.0-only
/* A CO5300 on SPI, as a display device of its own. */

#include <linux/dma-mapping.h>
#include <linux/module.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "sender.h"

#define CO5300_MAX_FB_SIDE	4096

/* DRM gives up on a flip after 10 s, and one may wait for a frame's two tries and a repaint. */
#define CO5300_SLOW_FRAME_MS	2000

struct co5300_kms {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	unsigned int rotation;		/* that turns the picture onto the glass */

	struct co5300 co;
	struct co5300_spi_bus bus;
	struct co5300_vblank vblank;
	struct co5300_sender sender;
	bool running;
	bool slow_bus;
};

static struct co5300_kms *drm_to_kms(struct drm_device *drm)
{
	return container_of(drm, struct co5300_kms, drm);
}

static struct co5300_kms *co_to_kms(struct co5300 *co)
{
	return container_of(co, struct co5300_kms, co);
}

static int co5300_kms_write(struct co5300 *co, u8 command, const u8 *params, size_t count)
{
	return co5300_spi_command(&co_to_kms(co)->bus, command, params, count);
}

static int co5300_kms_read(struct co5300 *co, u8 command, u8 *value)
{
	return co5300_spi_read(&co_to_kms(co)->bus, command, value);
}

static void co5300_kms_setup(struct co5300 *co, int *err)
{
	co5300_send(co, err, CO5300_SPI_MODE, CO5300_SPI_WRITES_RAM);
}

static int co5300_kms_repaint(struct co5300 *co)
{
	return co5300_sender_repaint(&co_to_kms(co)->sender);
}

static const struct co5300_bus co5300_kms_bus = {
	.write = co5300_kms_write,
	.read = co5300_kms_read,
	.setup = co5300_kms_setup,
	.repaint = co5300_kms_repaint,
	.properties = (const char * const []) { CO5300_PROPERTIES, "dc-gpios", "spi-", NULL },
	.default_cpp = 2,
};

static void co5300_plane_pack(struct co5300_kms *kms, struct drm_atomic_state *state,
			      struct co5300_frame *frame, const struct co5300_frame *old)
{
	struct drm_plane_state *before = drm_atomic_get_old_plane_state(state, &kms->plane);
	struct drm_plane_state *after = drm_atomic_get_new_plane_state(state, &kms->plane);
	struct drm_atomic_helper_damage_iter iter;
	struct co5300_source source;
	struct drm_rect shown, clip;
	u8 *room = NULL;
	int ret = 0;

	if (after && to_drm_shadow_plane_state(after)->data[0].is_iomem)
		ret = -EOPNOTSUPP;
	else if (after)
		ret = drm_gem_fb_begin_cpu_access(after->fb, DMA_FROM_DEVICE);
	if (ret)
		panels_fail(&kms->co.record, ret, "cannot read the framebuffer");
	if (ret || !after) {
		co5300_frame_catch_up(frame, old);
		return;
	}

	drm_rect_fp_to_int(&shown, &after->src);
	source = co5300_source_turn(to_drm_shadow_plane_state(after)->data[0].vaddr,
				    after->fb->pitches[0], after->fb->format->cpp[0], &shown,
				    kms->rotation);
	drm_atomic_helper_damage_iter_init(&iter, before, after);

	/* Another device's memory may be uncached. Without this room it is only slower. */
	if (drm_gem_fb_get_obj(after->fb, 0)->import_attach)
		room = kmalloc(CO5300_COPY_SIZE, GFP_KERNEL | __GFP_NOWARN);

	/* With no clips every pixel is packed anyway. */
	if (!iter.full_update)
		co5300_frame_catch_up(frame, old);

	drm_atomic_for_each_plane_damage(&iter, &clip) {
		drm_rect_translate(&clip, -shown.x1, -shown.y1);
		drm_rect_rotate(&clip, kms->mode.hdisplay, kms->mode.vdisplay, kms->rotation);
		if (drm_rect_intersect(&clip, &frame->glass))
			co5300_frame_update(frame, old, &source, &clip, room);
	}

	kfree(room);
	drm_gem_fb_end_cpu_access(after->fb, DMA_FROM_DEVICE);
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
						  DRM_PLANE_NO_SCALING, false, false);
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
	if (crtc_state->active && drm_dev_is_unplugged(crtc->dev))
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

	frame = co5300_sender_begin(&kms->sender, &old);
	co5300_plane_pack(kms, state, frame, old);
	co5300_sender_queue(&kms->sender, crtc_state->event);
	crtc_state->event = NULL;
}

/* The first frame is sent during T4, and the sender then turns the display on. */
static void co5300_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct co5300_kms *kms = drm_to_kms(crtc->dev);
	struct co5300 *co = &kms->co;

	backlight_enable(co->backlight);

	mutex_lock(&co->lock);
	if (co5300_power_on(co) || co5300_wake(co))
		co5300_power_off(co);
	mutex_unlock(&co->lock);

	co5300_vblank_on(&kms->vblank);
	kms->running = true;
}

static void co5300_kms_stop(struct co5300_kms *kms)
{
	if (!kms->running)
		return;

	kms->running = false;
	kthread_flush_worker(&kms->sender.worker);
	co5300_vblank_off(&kms->vblank);

	mutex_lock(&kms->co.lock);
	co5300_sleep(&kms->co);
	co5300_power_off(&kms->co);
	mutex_unlock(&kms->co.lock);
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
	.reset = drm_atomic_helper_crtc_reset,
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

DEFINE_DRM_GEM_FOPS(co5300_fops);

static const struct drm_driver co5300_drm_driver = {
	DRM_GEM_SHMEM_DRIVER_OPS,
	DRM_FBDEV_SHMEM_DRIVER_OPS,
	COMPAT_DRIVER_DATE
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &co5300_fops,
	.name = "co5300",
	.desc = "Chipone CO5300 on SPI",
	.major = 1,
};

/* The mode is the glass as mounted, so user space has nothing left to turn. */
static int co5300_kms_init_mode(struct co5300_kms *kms)
{
	/* DRM turns anticlockwise, and so did whoever mounted the glass. */
	static const unsigned int to_undo[] = {
		DRM_MODE_ROTATE_0, DRM_MODE_ROTATE_270, DRM_MODE_ROTATE_180, DRM_MODE_ROTATE_90,
	};
	struct co5300_glass glass = kms->co.config.glass;
	u32 degrees = 0;
	int ret;

	/* A kernel for SPI alone has no of_drm_get_panel_orientation(). */
	ret = panels_read_cells(kms->co.dev, "rotation", &degrees, 1, 0, U32_MAX);
	if (ret)
		return ret;
	if (degrees % 90 || degrees > 270)
		return dev_err_probe(kms->co.dev, -EINVAL, "rotation: must be 0, 90, 180 or 270\n");
	kms->rotation = to_undo[degrees / 90];

	if (drm_rotation_90_or_270(kms->rotation)) {
		swap(glass.width, glass.height);
		swap(glass.width_mm, glass.height_mm);
	}

	kms->mode = (struct drm_display_mode) {
		DRM_MODE_INIT(CO5300_REFRESH, glass.width, glass.height, glass.width_mm,
			      glass.height_mm)
	};
	kms->mode.clock = max(kms->mode.clock, 1);

	return 0;
}

static int co5300_kms_init_pipe(struct co5300_kms *kms)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565 };
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	struct drm_device *drm = &kms->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.min_width = kms->mode.hdisplay;
	drm->mode_config.min_height = kms->mode.vdisplay;
	drm->mode_config.max_width = CO5300_MAX_FB_SIDE;
	drm->mode_config.max_height = CO5300_MAX_FB_SIDE;
	drm->mode_config.preferred_depth = 24;
	drm->mode_config.funcs = &co5300_mode_config_funcs;
	drm->mode_config.helper_private = &co5300_mode_config_helper_funcs;

	ret = drm_universal_plane_init(drm, &kms->plane, 0, &co5300_plane_funcs, formats,
				       ARRAY_SIZE(formats), modifiers, DRM_PLANE_TYPE_PRIMARY,
				       NULL);
	if (ret)
		return ret;

	ret = drmm_crtc_init_with_planes(drm, &kms->crtc, &kms->plane, NULL, &co5300_crtc_funcs,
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

	drm_plane_helper_add(&kms->plane, &co5300_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&kms->plane);
	drm_crtc_helper_add(&kms->crtc, &co5300_crtc_helper_funcs);
	drm_connector_helper_add(&kms->connector, &co5300_connector_helper_funcs);
	kms->encoder.possible_crtcs = drm_crtc_mask(&kms->crtc);

	drm_mode_config_reset(drm);

	/* The reset hooks cannot report that they found no memory. */
	if (!kms->plane.state || !kms->crtc.state || !kms->connector.state)
		return -ENOMEM;

	return drm_vblank_init(drm, 1);
}

static void co5300_kms_unplug(void *data)
{
	struct co5300_kms *kms = data;

	drm_dev_unplug(&kms->drm);
	drm_atomic_helper_shutdown(&kms->drm);

	/* That commit can fail for want of memory, and the bus is about to go. */
	co5300_kms_stop(kms);
}

static void co5300_kms_check_speed(struct co5300_kms *kms)
{
	const struct co5300_config *config = &kms->co.config;
	u64 bytes = config->glass.width * config->glass.height * config->cpp;
	u32 frame_ms = div_u64(bytes * kms->bus.byte_ps, 1000 * NSEC_PER_MSEC);

	kms->slow_bus = frame_ms > CO5300_SLOW_FRAME_MS;
	if (kms->slow_bus)
		dev_warn(kms->co.dev, "spi-max-frequency: a frame takes %u s, so every commit blocks\n",
			 DIV_ROUND_CLOSEST(frame_ms, 1000));
}

static int co5300_kms_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct co5300_kms *kms;
	int ret;

	kms = devm_drm_dev_alloc(dev, &co5300_drm_driver, struct co5300_kms, drm);
	if (IS_ERR(kms))
		return PTR_ERR(kms);

	ret = devm_co5300_init(&kms->co, dev, &co5300_kms_bus);
	if (ret)
		return ret;

	ret = co5300_kms_init_mode(kms);
	if (ret)
		return ret;

	ret = devm_co5300_spi_bus_init(&kms->bus, spi, kms->co.config.most_params);
	if (ret)
		return ret;

	co5300_kms_check_speed(kms);

	if (kms->co.config.health_ms && !co5300_spi_can_read(&kms->bus)) {
		dev_warn(dev, "chipone,health-check-ms: the controller cannot read at 10 MHz\n");
		kms->co.config.health_ms = 0;
	}

	/* Importing a dma-buf maps it for this device, though only the CPU reads it. */
	if (!dev->coherent_dma_mask)
		dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));

	ret = devm_co5300_vblank_init(dev, &kms->vblank, &kms->crtc);
	if (ret)
		return ret;

	ret = drmm_co5300_sender_init(&kms->drm, &kms->sender, &kms->co, &kms->bus, &kms->vblank);
	if (ret)
		return ret;

	ret = co5300_kms_init_pipe(kms);
	if (ret)
		return ret;

	ret = devm_co5300_register(&kms->co);
	if (ret)
		return ret;

	ret = drm_dev_register(&kms->drm, 0);
	if (ret) {
		/* A late failure leaves this set, and the clean-up would then warn. */
		kms->drm.registered = false;
		return ret;
	}

	ret = devm_add_action_or_reset(dev, co5300_kms_unplug, kms);
	if (ret)
		return ret;

	compat_fbdev_setup(&kms->drm);

	return 0;
}

static void co5300_kms_shutdown(struct spi_device *spi)
{
	drm_atomic_helper_shutdown(&co_to_kms(spi_get_drvdata(spi))->drm);
}

static int co5300_kms_suspend(struct device *dev)
{
	return drm_mode_config_helper_suspend(&co_to_kms(dev_get_drvdata(dev))->drm);
}

static int co5300_kms_resume(struct device *dev)
{
	return drm_mode_config_helper_resume(&co_to_kms(dev_get_drvdata(dev))->drm);
}

static DEFINE_SIMPLE_DEV_PM_OPS(co5300_kms_pm_ops, co5300_kms_suspend, co5300_kms_resume);

static const struct of_device_id co5300_kms_of_match[] = {
	{ .compatible = "chipone,co5300" },
	{ .compatible = "tailorpixels,toq206xvt-01", .data = &co5300_toq206xvt_01 },
	{ }
};
MODULE_DEVICE_TABLE(of, co5300_kms_of_match);

/* An SPI device's alias is its first compatible, less the vendor. */
static const struct spi_device_id co5300_kms_ids[] = {
	{ "co5300" },
	{ "toq206xvt-01" },
	{ }
};
MODULE_DEVICE_TABLE(spi, co5300_kms_ids);

static struct spi_driver co5300_kms_driver = {
	.probe = co5300_kms_probe,
	.shutdown = co5300_kms_shutdown,
	.id_table = co5300_kms_ids,
	.driver = {
		.name = "drm-panels-co5300-spi",
		.of_match_table = co5300_kms_of_match,
		.dev_groups = co5300_groups,
		.pm = pm_sleep_ptr(&co5300_kms_pm_ops),
	},
};
module_spi_driver(co5300_kms_driver);

MODULE_DESCRIPTION("Chipone CO5300 AMOLED panels on SPI and quad SPI");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(DRM_PANELS);

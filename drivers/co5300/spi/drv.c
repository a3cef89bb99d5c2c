// SPDX-License-Identifier: GPL-2.0-only
/* The SPI driver: its part in the controller's state machine, its probe, and power management. */

#include <linux/dma-mapping.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_dma_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper.h>

#include "spi.h"

/* The time for pixels between sleep-out and display-on, less 1 ms for the bus's jitter. */
#define CO5300_FILL_NS	((CO5300_SLEEP_OUT_MS - CO5300_SETTLE_MS - 1) * NSEC_PER_MSEC)

static void co5300_spi_setup(struct co5300 *co, int *err)
{
	co5300_send(co, err, CO5300_SPI_MODE, CO5300_SPI_WRITES_RAM);
}

static int co5300_spi_early_rows(struct co5300_spi *cs)
{
	u32 pixels = div_u64(CO5300_FILL_NS * 1000ULL, cs->pixel_ps);

	return min(round_down(pixels / cs->co.config.width, 2), cs->co.config.height);
}

/*
 * That frame memory works during sleep is only inferred. So the frame is written between
 * sleep-out and display-on. The rows that do not fit there go before and after instead.
 */
static int co5300_spi_fill_memory(struct co5300 *co)
{
	struct co5300_spi *cs = co_to_spi(co);
	struct drm_rect early_rows = cs->shown->bounds;
	int ret = 0;

	/* It may have reset itself unnoticed. */
	if (co->config.health_ms || co->needs_init)
		cs->needs_full_update = true;

	if (cs->needs_full_update || co5300_spi_early_rows(cs) < early_rows.y2)
		ret = co5300_send_windows(cs, cs->shown->damage.windows, cs->shown->damage.count);

	cs->late_rows = early_rows;
	cs->late_rows.y1 = co5300_spi_early_rows(cs);
	early_rows.y2 = cs->late_rows.y1;
	if (early_rows.y2)
		co5300_set_window(co, &ret, &early_rows);

	return ret;
}

static int co5300_spi_fill_awake(struct co5300 *co)
{
	struct co5300_spi *cs = co_to_spi(co);
	struct drm_rect early_rows = co->window;

	return co5300_send_windows(cs, &early_rows, !!cs->late_rows.y1);
}

static int co5300_spi_repair(struct co5300 *co)
{
	return co5300_send_windows(co_to_spi(co), NULL, 0);
}

static void co5300_spi_state_changed(struct co5300 *co)
{
	struct co5300_spi *cs = co_to_spi(co);
	struct co5300_dc *dc = cs->bus.dc;

	co5300_vblank_use_te(&cs->vblank, co->state >= CO5300_AWAKE);

	/* Frame memory is kept in sleep, and lost below that. */
	if (co->state < CO5300_SLEEP)
		cs->needs_full_update = true;

	if (co->state == CO5300_ON && drm_rect_visible(&cs->late_rows))
		co5300_send_windows(cs, &cs->late_rows, 1);

	/* The boot loader may have left D/C high. */
	if (co->state == CO5300_OFF && dc) {
		guard(mutex)(&dc->lock);
		gpiod_set_value_cansleep(dc->gpio, 0);
	}
}

static const struct co5300_bus co5300_spi_ops = {
	.write = co5300_spi_write,
	.read = co5300_spi_read,
	.setup = co5300_spi_setup,
	.fill_memory = co5300_spi_fill_memory,
	.fill_awake = co5300_spi_fill_awake,
	.repair = co5300_spi_repair,
	.show = co5300_show_te,
	.state_changed = co5300_spi_state_changed,
	.properties = (const char * const []) {
		CO5300_PROPERTIES, "dc-gpios", "spi-", "chipone,quad-protocol",
		"chipone,whole-rows", NULL
	},
	.default_cpp = 2,
};

#if HAVE_GEM_SHMEM
DEFINE_DRM_GEM_FOPS(co5300_fops);
#else
DEFINE_DRM_GEM_DMA_FOPS(co5300_fops);
#endif

static const struct drm_driver co5300_drm_driver = {
#if HAVE_GEM_SHMEM
	DRM_GEM_SHMEM_DRIVER_OPS,
	DRM_FBDEV_SHMEM_DRIVER_OPS,
#else
	DRM_GEM_DMA_DRIVER_OPS_VMAP,
	DRM_FBDEV_DMA_DRIVER_OPS,
#endif
	COMPAT_DRIVER_DATE
	.gem_create_object = co5300_gem_create_object,
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &co5300_fops,
	.name = "co5300",
	.desc = "Chipone CO5300 on SPI",
	.major = 1,
};

/* The mode is that of the panel as it is mounted, so user space need not rotate. */
static int co5300_spi_init_mode(struct co5300_spi *cs)
{
	/* DRM and the property both count anticlockwise, so rotate by the opposite angle. */
	static const unsigned int rotations[] = {
		DRM_MODE_ROTATE_0, DRM_MODE_ROTATE_270, DRM_MODE_ROTATE_180, DRM_MODE_ROTATE_90,
	};
	struct co5300_config config = cs->co.config;
	u32 degrees = 0;
	int ret;

	/* Older kernels have DRM's helper for this only with CONFIG_DRM_PANEL. */
	ret = panels_read_cells(cs->co.dev, "rotation", &degrees, 1, 0, U32_MAX);
	if (ret)
		return ret;
	if (degrees % 90 || degrees > 270)
		return panels_err_probe(cs->co.dev, -EINVAL,
					"rotation: must be 0, 90, 180 or 270\n");
	cs->rotation = rotations[degrees / 90];

	if (drm_rotation_90_or_270(cs->rotation)) {
		swap(config.width, config.height);
		swap(config.width_mm, config.height_mm);
	}

	cs->mode = (struct drm_display_mode) {
		DRM_MODE_INIT(CO5300_REFRESH, config.width, config.height, config.width_mm,
			      config.height_mm)
	};
	cs->mode.clock = max(cs->mode.clock, 1);

	return 0;
}

static void co5300_spi_shutdown(struct spi_device *spi)
{
	struct co5300_spi *cs = co_to_spi(spi_get_drvdata(spi));

	drm_atomic_helper_shutdown(&cs->drm);

	/* That commit can fail for lack of memory, and a client can commit after it. */
	co5300_shutdown(&cs->co);
}

static void co5300_spi_unplug(void *data)
{
	struct co5300_spi *cs = data;

	drm_dev_unplug(&cs->drm);

	/* A program may still be in FBIO_WAITFORVSYNC, which warns if no vertical blank comes. */
	if (!drm_crtc_vblank_get(&cs->crtc)) {
		drm_crtc_wait_one_vblank(&cs->crtc);
		drm_crtc_vblank_put(&cs->crtc);
	}

	co5300_spi_shutdown(cs->bus.mem.spi);
	co5300_kms_stop(cs);
}

static void co5300_spi_remove_panel(void *panel)
{
	drm_panel_remove(panel);
}

/* A touch controller can follow only a drm_panel, so register one that does nothing else. */
static int devm_co5300_spi_add_panel(struct co5300_spi *cs)
{
	static const struct drm_panel_funcs funcs;
	struct co5300_spi_panel {
		struct drm_panel base;
	} *panel;

	panel = devm_drm_panel_alloc(cs->co.dev, struct co5300_spi_panel, base, &funcs,
				     DRM_MODE_CONNECTOR_SPI);
	if (IS_ERR(panel))
		return PTR_ERR(panel);

	cs->panel = &panel->base;
	drm_panel_add(cs->panel);

	return devm_add_action_or_reset(cs->co.dev, co5300_spi_remove_panel, cs->panel);
}

static int co5300_spi_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct co5300_spi *cs;
	int ret;

	cs = devm_drm_dev_alloc(dev, &co5300_drm_driver, struct co5300_spi, drm);
	if (IS_ERR(cs))
		return PTR_ERR(cs);

	ret = devm_co5300_init(&cs->co, dev, &co5300_spi_ops) ?:
	      co5300_spi_init_mode(cs) ?:
	      devm_co5300_spi_bus_init(&cs->bus, spi, cs->co.config.max_params) ?:
	      devm_co5300_vblank_init(dev, &cs->vblank) ?:
	      drmm_co5300_flush_init(cs) ?:
	      co5300_kms_init(cs);
	if (!ret && COMPAT_HAS_FOLLOWERS)
		ret = devm_co5300_spi_add_panel(cs);
	if (ret)
		return ret;

	/* Only the CPU reads framebuffers, but DRM gets them through the DMA API. */
	if (!dev->coherent_dma_mask)
		dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));

	ret = drm_dev_register(&cs->drm, 0);
	if (ret) {
		/* A late failure leaves this set, and the clean-up would then warn. */
		cs->drm.registered = false;
		return ret;
	}

	ret = devm_add_action_or_reset(dev, co5300_spi_unplug, cs) ?: co5300_take_over(&cs->co);
	if (ret)
		return ret;

	compat_fbdev_setup(&cs->drm);
	if (FBDEV_QUIRKS) {
		co5300_quirk_repair_fbdev_pages(&cs->drm);
		co5300_quirk_hook_fbdev(&cs->drm);
	}

	return 0;
}

static int co5300_spi_suspend(struct device *dev)
{
	return drm_mode_config_helper_suspend(&co_to_spi(dev_get_drvdata(dev))->drm);
}

static int co5300_spi_resume(struct device *dev)
{
	return drm_mode_config_helper_resume(&co_to_spi(dev_get_drvdata(dev))->drm);
}

static const struct dev_pm_ops co5300_spi_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(co5300_spi_suspend, co5300_spi_resume)
	.runtime_suspend = co5300_runtime_suspend,
};

static const struct of_device_id co5300_spi_of_match[] = {
	{ .compatible = "chipone,co5300" },
	{ .compatible = "tailorpixels,toq206xvt-01" },
	{ }
};
MODULE_DEVICE_TABLE(of, co5300_spi_of_match);

/* An SPI device's alias is its first compatible, without the vendor. */
static const struct spi_device_id co5300_spi_ids[] = {
	{ "co5300" },
	{ "toq206xvt-01" },
	{ }
};
MODULE_DEVICE_TABLE(spi, co5300_spi_ids);

static struct spi_driver co5300_spi_driver = {
	.probe = co5300_spi_probe,
	.shutdown = co5300_spi_shutdown,
	.id_table = co5300_spi_ids,
	.driver = {
		.name = "drm-panels-co5300-spi",
		.of_match_table = co5300_spi_of_match,
		.dev_groups = co5300_groups,
		.pm = pm_ptr(&co5300_spi_pm_ops),
	},
};
module_spi_driver(co5300_spi_driver);

MODULE_DESCRIPTION("Chipone CO5300 AMOLED panels on SPI and quad SPI");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(DRM_PANELS);

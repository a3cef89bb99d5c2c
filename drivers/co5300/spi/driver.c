// SPDX-License-Identifier: GPL-2.0-only
/* The SPI driver: binding, power management and shutdown. */

#include <linux/dma-mapping.h>
#include <linux/module.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper.h>

#include "kms.h"

/* DRM gives up on a flip after 10 s, and one may wait for a frame's two tries and a repaint. */
#define CO5300_SLOW_FRAME_MS	2000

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
	struct co5300_kms *kms = co_to_kms(co);

	co5300_send(co, err, CO5300_SPI_MODE, CO5300_SPI_WRITES_RAM);
	if (*err || !co->config.health_ms || kms->can_read)
		return;

	kms->can_read = co5300_spi_can_read(&kms->bus, kms->sender.gather);
	if (!kms->can_read) {
		dev_warn(co->dev, "chipone,health-check-ms: the controller cannot read at 10 MHz\n");
		co->config.health_ms = 0;
	}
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
	.properties = (const char * const []) {
		CO5300_PROPERTIES, "dc-gpios", "spi-", "chipone,quad-protocol",
		"chipone,whole-rows", NULL
	},
	.default_cpp = 2,
	.always_up = true,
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

	/* A kernel for SPI alone has no drm_of_get_panel_orientation(). */
	ret = panels_read_cells(kms->co.dev, "rotation", &degrees, 1, 0, U32_MAX);
	if (ret)
		return ret;
	if (degrees % 90 || degrees > 270)
		return panels_refuse(kms->co.dev, -EINVAL, "rotation: must be 0, 90, 180 or 270\n");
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

static void co5300_kms_unplug(void *data)
{
	struct co5300_kms *kms = data;

	co5300_vblank_pace(&kms->vblank, NULL);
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

	co5300_fbdev_setup(kms);

	return 0;
}

static void co5300_kms_shutdown(struct spi_device *spi)
{
	drm_atomic_helper_shutdown(&co_to_kms(spi_get_drvdata(spi))->drm);
	co5300_power_down(&spi->dev);
}

static int co5300_kms_suspend(struct device *dev)
{
	return drm_mode_config_helper_suspend(&co_to_kms(dev_get_drvdata(dev))->drm);
}

static int co5300_kms_resume(struct device *dev)
{
	return drm_mode_config_helper_resume(&co_to_kms(dev_get_drvdata(dev))->drm);
}

static const struct dev_pm_ops co5300_kms_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(co5300_kms_suspend, co5300_kms_resume)
	CO5300_PM_OPS,
};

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
		.pm = pm_ptr(&co5300_kms_pm_ops),
	},
};
module_spi_driver(co5300_kms_driver);

MODULE_DESCRIPTION("Chipone CO5300 AMOLED panels on SPI and quad SPI");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(DRM_PANELS);

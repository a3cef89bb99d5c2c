// SPDX-License-Identifier: GPL-2.0-only
/* A CO5300 on MIPI DSI, as a drm_panel. */

#include <linux/media-bus-format.h>
#include <linux/module.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>

#include "../../common/panel.h"
#include "../co5300.h"

/* Section 6.4.1: UI is 2 to 12.5 ns. */
#define CO5300_MIN_LANE_BPS	80000000
#define CO5300_MAX_LANE_BPS	500000000
#define CO5300_MAX_LANES	2
/* A host may round the pixel clock up to a whole MHz, and then add a quarter to the lane rate. */
#define CO5300_SAFE_LANE_MBPS	399
#define CO5300_MAX_TOTAL	4095

/* Video may start in mid-frame, so only the second frame is sure to be whole. */
#define CO5300_VIDEO_FILL_FRAMES	2
/* A command-mode host starts after enable(), and then waits for TE. */
#define CO5300_COMMAND_FILL_FRAMES	3

/* Whole pixels in either format, and few enough for any host's packet. */
#define CO5300_CLEAR_BYTES		240

struct co5300_dsi {
	struct panels_panel panel;
	struct co5300 co;
	struct mipi_dsi_device *dsi;
	struct work_struct reveal;
	bool select_lanes;
	bool no_commands_in_video;
	bool host_is_first;			/* it is up in prepare() and unprepare() */
};

static struct co5300_dsi *panel_to_link(struct drm_panel *panel)
{
	return container_of(panel, struct co5300_dsi, panel.base);
}

static struct co5300_dsi *co_to_link(struct co5300 *co)
{
	return container_of(co, struct co5300_dsi, co);
}

static bool co5300_dsi_is_video(struct co5300_dsi *link)
{
	return link->dsi->mode_flags & MIPI_DSI_MODE_VIDEO;
}

/* Sleep until a host that has just started is taken to have filled frame memory. */
static void co5300_dsi_wait_for_frame(struct co5300_dsi *link)
{
	const struct drm_display_mode *mode = &link->panel.mode;
	u32 frame_ms = DIV_ROUND_UP(mode->htotal * mode->vtotal, mode->clock);
	u32 frames = co5300_dsi_is_video(link) ? CO5300_VIDEO_FILL_FRAMES :
						 CO5300_COMMAND_FILL_FRAMES;

	panels_sleep_until(ktime_add_ms(ktime_get_boottime(), frames * frame_ms));
}

static int co5300_dsi_write(struct co5300 *co, u8 command, const u8 *params, size_t count)
{
	u8 packet[1 + CO5300_MAX_PARAMS] = { command };
	ssize_t ret;

	memcpy(packet + 1, params, count);
	ret = mipi_dsi_dcs_write_buffer(co_to_link(co)->dsi, packet, 1 + count);

	return ret < 0 ? ret : 0;
}

static int co5300_dsi_read(struct co5300 *co, u8 command, u8 *value)
{
	ssize_t ret;

	/* Some hosts return 0 for a good read, so only the buffer tells whether one came. */
	*value = CO5300_LINE_FLOATING;
	ret = mipi_dsi_dcs_read(co_to_link(co)->dsi, command, value, 1);

	return ret < 0 ? ret : 0;
}

static void co5300_dsi_setup(struct co5300 *co, int *err)
{
	struct co5300_dsi *link = co_to_link(co);

	if (link->select_lanes) {
		co5300_send(co, err, CO5300_PAGE, CO5300_PAGE_KEYS);
		co5300_send(co, err, CO5300_KEY1, CO5300_KEY1_VALUE);
		co5300_send(co, err, CO5300_KEY2, CO5300_KEY2_VALUE);
		co5300_send(co, err, CO5300_PAGE, CO5300_PAGE_INTERFACE);
		co5300_send(co, err, CO5300_DSI_LANES, link->dsi->lanes - 1);
		co5300_send(co, err, CO5300_PAGE, CO5300_PAGE_USER);
	}

	/* In this one format the controller swaps red and blue; swap them back. */
	if (!co5300_dsi_is_video(link) && co->config.cpp == 2)
		co5300_send(co, err, MIPI_DCS_SET_ADDRESS_MODE, CO5300_ADDRESS_BGR);
}

/*
 * A command-mode host sends a frame only for a commit, and DRM gives a panel no
 * way to ask for one. Without this, a still picture would never be restored.
 */
static int co5300_dsi_ask_for_frame(struct co5300_dsi *link)
{
	struct drm_modeset_acquire_ctx ctx;
	struct drm_atomic_state *state;
	struct drm_device *drm = NULL;
	int ret;

	mutex_lock(&link->co.lock);
	if (IS_REACHABLE(CONFIG_DRM_KMS_HELPER) && link->co.keep_lit)
		drm = panels_get_host(&link->panel);
	drm_dev_get(drm);
	mutex_unlock(&link->co.lock);
	if (!drm)
		return -ENODEV;

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);

	/* With these locks held the display driver cannot finish shutting down. */
	if (READ_ONCE(link->co.keep_lit)) {
		state = drm_atomic_helper_duplicate_state(drm, &ctx);
		ret = PTR_ERR_OR_ZERO(state);
		if (!ret) {
			ret = drm_atomic_helper_commit_duplicated_state(state, &ctx);
			drm_atomic_state_put(state);
		}
	}

	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);
	drm_dev_put(drm);

	return ret ? panels_fail(&link->co.record, ret, "cannot ask the host for a frame") : 0;
}

static int co5300_dsi_repaint(struct co5300 *co)
{
	struct co5300_dsi *link = co_to_link(co);
	int ret = co5300_dsi_is_video(link) ? 0 : co5300_dsi_ask_for_frame(link);

	if (!ret)
		co5300_dsi_wait_for_frame(link);

	return ret;
}

static const struct co5300_bus co5300_dsi_bus = {
	.write = co5300_dsi_write,
	.read = co5300_dsi_read,
	.setup = co5300_dsi_setup,
	.repaint = co5300_dsi_repaint,
	.properties = (const char * const []) {
		CO5300_PROPERTIES, "dsi-lanes", "chipone,command-mode",
		"chipone,no-commands-in-video", "panel-timing", NULL
	},
	.default_cpp = 3,
};

/* Not in enable() itself: some hosts start their video only when that returns. */
static void co5300_dsi_reveal_work(struct work_struct *work)
{
	struct co5300_dsi *link = container_of(work, struct co5300_dsi, reveal);
	struct co5300 *co = &link->co;

	co5300_dsi_wait_for_frame(link);

	mutex_lock(&co->lock);
	if (co5300_show(co))
		co5300_sleep(co);
	mutex_unlock(&co->lock);
}

/* Fill frame memory with black, at high speed so that the wait after reset hides it. */
static int co5300_dsi_clear(struct co5300_dsi *link)
{
	const struct co5300_config *config = &link->co.config;
	size_t size, left = config->glass.width * config->glass.height * config->cpp;
	u8 packet[1 + CO5300_CLEAR_BYTES] = { MIPI_DCS_WRITE_MEMORY_START };
	ssize_t ret = 0;

	link->dsi->mode_flags &= ~MIPI_DSI_MODE_LPM;
	for (; left && ret >= 0; left -= size) {
		size = min_t(size_t, left, CO5300_CLEAR_BYTES);
		ret = mipi_dsi_dcs_write_buffer(link->dsi, packet, 1 + size);
		packet[0] = MIPI_DCS_WRITE_MEMORY_CONTINUE;
	}
	link->dsi->mode_flags |= MIPI_DSI_MODE_LPM;

	return ret < 0 ? ret : 0;
}

/* For a host that takes no command once video runs. The first frames replace the black. */
static int co5300_dsi_light_before_video(struct co5300_dsi *link)
{
	struct co5300 *co = &link->co;
	int ret;

	ret = co5300_configure(co);
	if (ret)
		return ret;

	ret = co5300_dsi_clear(link);
	if (ret)
		dev_warn(co->dev, "cannot clear frame memory; it may flash: %pe\n", ERR_PTR(ret));

	ret = co5300_show(co);
	co->host_is_deaf = !ret;

	return ret;
}

static int co5300_dsi_prepare(struct drm_panel *panel)
{
	struct co5300_dsi *link = panel_to_link(panel);
	struct co5300 *co = &link->co;
	int ret;

	co5300_hold(co);

	mutex_lock(&co->lock);
	ret = co5300_power_on(co);
	if (!ret && link->no_commands_in_video)
		ret = co5300_dsi_light_before_video(link);
	else if (!ret && link->host_is_first)
		ret = co5300_wake(co);
	if (ret)
		co5300_power_off(co);
	mutex_unlock(&co->lock);

	if (ret)
		co5300_let_go(co);

	return ret;
}

static int co5300_dsi_enable(struct drm_panel *panel)
{
	struct co5300_dsi *link = panel_to_link(panel);
	int ret;

	if (link->no_commands_in_video)
		return 0;

	mutex_lock(&link->co.lock);
	ret = co5300_wake(&link->co);
	mutex_unlock(&link->co.lock);

	if (!ret)
		queue_work(system_long_wq, &link->reveal);

	return ret;
}

static int co5300_dsi_disable(struct drm_panel *panel)
{
	struct co5300_dsi *link = panel_to_link(panel);

	if (link->no_commands_in_video)
		return 0;

	cancel_work_sync(&link->reveal);

	mutex_lock(&link->co.lock);
	co5300_sleep(&link->co);
	mutex_unlock(&link->co.lock);

	return 0;
}

static int co5300_dsi_unprepare(struct drm_panel *panel)
{
	struct co5300_dsi *link = panel_to_link(panel);

	mutex_lock(&link->co.lock);
	link->co.host_is_deaf = false;
	if (link->host_is_first || link->no_commands_in_video)
		co5300_sleep(&link->co);
	mutex_unlock(&link->co.lock);

	co5300_let_go(&link->co);

	return 0;
}

/* The host may be down, so reset stands in for the commands. */
static void co5300_dsi_power_down(struct drm_panel *panel)
{
	cancel_work_sync(&panel_to_link(panel)->reveal);
	co5300_power_down(panel->dev);
}

static const struct drm_panel_funcs co5300_dsi_funcs = {
	.prepare = co5300_dsi_prepare,
	.enable = co5300_dsi_enable,
	.disable = co5300_dsi_disable,
	.unprepare = co5300_dsi_unprepare,
	.get_modes = panels_get_fixed_mode,
	.get_orientation = panels_get_orientation,
};

/* Porches that other glass is known to run with, stretched if the lanes would be too slow. */
static void co5300_dsi_guess_mode(struct drm_display_mode *mode, const struct co5300_glass *glass,
				  u32 min_clock_hz)
{
	*mode = (struct drm_display_mode)PANELS_MODE(0, glass->width, 32, 4, 32,
						     glass->height, 18, 4, 12);

	mode->htotal = max_t(u32, mode->htotal,
			     DIV_ROUND_UP(min_clock_hz, CO5300_REFRESH * mode->vtotal));
	mode->clock = DIV_ROUND_UP(mode->htotal * mode->vtotal * CO5300_REFRESH, 1000);
}

static int co5300_dsi_read_link(struct co5300_dsi *link)
{
	const struct co5300_config *config = &link->co.config;
	struct panels_panel *panel = &link->panel;
	struct mipi_dsi_device *dsi = link->dsi;
	struct panels_limits limits = {
		.htotal = { config->glass.width + 1, CO5300_MAX_TOTAL },
		.vtotal = { config->glass.height + 1, CO5300_MAX_TOTAL },
	};
	u32 lanes = 1, bpp = config->cpp * BITS_PER_BYTE;
	int ret, safe_khz;

	ret = panels_read_cells(&dsi->dev, "dsi-lanes", &lanes, 1, 1, CO5300_MAX_LANES);
	if (ret)
		return ret;

	/* One lane is known to work untold, and the commands that tell are less sure. */
	link->select_lanes = device_property_present(&dsi->dev, "dsi-lanes");

	dsi->lanes = lanes;
	dsi->format = config->cpp == 2 ? MIPI_DSI_FMT_RGB565 : MIPI_DSI_FMT_RGB888;
	safe_khz = CO5300_SAFE_LANE_MBPS * lanes / bpp * 1000;
	dsi->hs_rate = safe_khz * 1000 / lanes * bpp / 4 * 5;
	dsi->mode_flags = MIPI_DSI_MODE_LPM;
	if (!device_property_present(&dsi->dev, "chipone,command-mode"))
		dsi->mode_flags |= MIPI_DSI_MODE_VIDEO | MIPI_DSI_MODE_VIDEO_BURST;

	limits.clock_hz[0].min = DIV_ROUND_UP(CO5300_MIN_LANE_BPS * lanes, bpp);
	limits.clock_hz[0].max = CO5300_MAX_LANE_BPS * lanes / bpp;

	if (config->glass.dsi_mode)
		drm_mode_copy(&panel->mode, config->glass.dsi_mode);
	else
		co5300_dsi_guess_mode(&panel->mode, &config->glass, limits.clock_hz[0].min);
	panel->mode.clock = min(panel->mode.clock, safe_khz);

	panel->width_mm = config->glass.width_mm;
	panel->height_mm = config->glass.height_mm;
	panel->bpc = bpp == 16 ? 6 : 8;
	panel->bus_format = bpp == 16 ? MEDIA_BUS_FMT_RGB565_1X16 : MEDIA_BUS_FMT_RGB888_1X24;

	ret = panels_read_geometry(panel, &limits);
	if (!ret && panel->mode.clock > safe_khz) {
		dev_warn(&dsi->dev, "panel-timing: clock-frequency is lowered to %d000, for the lanes\n",
			 safe_khz);
		panel->mode.clock = safe_khz;
	}

	return ret;
}

static void co5300_dsi_read_habits(struct co5300_dsi *link)
{
	struct device *dev = link->co.dev;

	if (!device_property_present(dev, "chipone,no-commands-in-video"))
		return;

	link->no_commands_in_video = co5300_dsi_is_video(link);
	if (!link->no_commands_in_video) {
		dev_warn(dev, "chipone,no-commands-in-video: is ignored in command mode\n");
	} else if (link->co.config.health_ms) {
		dev_warn(dev, "chipone,health-check-ms: is ignored, as it needs commands in video\n");
		link->co.config.health_ms = 0;
	}
}

/* Not devm_mipi_dsi_attach(): a host that goes first has detached us, and that would warn. */
static void co5300_dsi_detach(void *data)
{
	struct mipi_dsi_device *dsi = data;

	if (compat_dsi_is_attached(dsi))
		mipi_dsi_detach(dsi);
}

static int co5300_dsi_probe(struct mipi_dsi_device *dsi)
{
	struct device *dev = &dsi->dev;
	struct co5300_dsi *link;
	int ret;

	link = devm_drm_panel_alloc(dev, struct co5300_dsi, panel.base, &co5300_dsi_funcs,
				    DRM_MODE_CONNECTOR_DSI);
	if (IS_ERR(link))
		return PTR_ERR(link);

	link->dsi = dsi;
	link->panel.record = &link->co.record;
	link->panel.power_down = co5300_dsi_power_down;
	link->host_is_first = compat_prepare_host_first(&link->panel.base);
	INIT_WORK(&link->reveal, co5300_dsi_reveal_work);

	ret = devm_co5300_init(&link->co, dev, &co5300_dsi_bus);
	if (ret)
		return ret;

	ret = co5300_dsi_read_link(link);
	if (ret)
		return ret;

	ret = devm_co5300_register(&link->co);
	if (ret)
		return ret;

	co5300_dsi_read_habits(link);

	/* The core keeps a panel's backlight at 0 until video runs, too late for some. */
	if (!link->no_commands_in_video) {
		link->panel.base.backlight = link->co.backlight;
		backlight_disable(link->co.backlight);
	}

	ret = devm_panels_add(&link->panel);
	if (ret)
		return ret;

	ret = mipi_dsi_attach(dsi);
	if (ret)
		return panels_refuse(dev, ret, "the DSI host will not do %s mode on %u lane(s)\n",
				     co5300_dsi_is_video(link) ? "video" : "command", dsi->lanes);

	return devm_add_action_or_reset(dev, co5300_dsi_detach, dsi);
}

static const struct of_device_id co5300_dsi_of_match[] = {
	{ .compatible = "chipone,co5300" },
	{ .compatible = "tailorpixels,toq206xvt-01", .data = &co5300_toq206xvt_01 },
	{ }
};
MODULE_DEVICE_TABLE(of, co5300_dsi_of_match);

static const struct dev_pm_ops co5300_dsi_pm_ops = { CO5300_PM_OPS };

static struct mipi_dsi_driver co5300_dsi_driver = {
	.probe = co5300_dsi_probe,
	.driver = {
		.name = "drm-panels-co5300-dsi",
		.of_match_table = co5300_dsi_of_match,
		.dev_groups = co5300_groups,
		.pm = pm_ptr(&co5300_dsi_pm_ops),
		.suppress_bind_attrs = true,
	},
};
module_mipi_dsi_driver(co5300_dsi_driver);

MODULE_DESCRIPTION("Chipone CO5300 AMOLED panels on MIPI DSI");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(DRM_PANELS);

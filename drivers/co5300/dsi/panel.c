// SPDX-License-Identifier: GPL-2.0-only
/*
 * A CO5300 on MIPI DSI, as a drm_panel. In system suspend the host calls disable() and
 * unprepare(), as for a blank. The callbacks send commands only while the host can:
 *
 *                         prepare()        enable()    disable()   unprepare()
 * normally                init, sleep-out  display-on  sleep-in    no command
 * host down in prepare()  no command       all three   sleep-in    no command
 * no-commands-in-video    all three        no command  no command  sleep-in
 *
 * Reset and power-off follow unprepare(): at once in suspend, and else through runtime PM.
 */

#include <linux/media-bus-format.h>

#include "../../quirks/dsi/host-pm.h"
#include "../co5300.h"

/* Section 6.4.1: UI is 2 to 12.5 ns. */
#define CO5300_MIN_LANE_BPS	80000000
#define CO5300_MAX_LANE_BPS	500000000
#define CO5300_MAX_LANES	2
/* A host may round the pixel clock up to a whole MHz, and then add a quarter to the lane rate. */
#define CO5300_SAFE_LANE_MBPS	399
#define CO5300_MAX_TOTAL	4095
/* Section 6.4.4: TLPX is 50 to 75 ns. */
#define CO5300_LOW_POWER_HZ	19200000

/* Video may start in mid-frame, so only the second frame is sure to be whole. */
#define CO5300_VIDEO_FILL_FRAMES	2
/* A command-mode host starts after enable(), and then waits for TE. */
#define CO5300_COMMAND_FILL_FRAMES	3

/* Whole pixels in either format, and small enough for any host's packet. */
#define CO5300_CLEAR_BYTES		240

struct co5300_dsi {
	struct panels_panel panel;
	struct co5300 co;
	struct mipi_dsi_device *dsi;
	bool select_lanes;
	bool no_commands_in_video;
	bool host_up_in_prepare;
};

static struct co5300_dsi *panel_to_link(struct drm_panel *panel)
{
	return container_of(panel, struct co5300_dsi, panel.base);
}

static struct co5300_dsi *co_to_link(struct co5300 *co)
{
	return container_of(co, struct co5300_dsi, co);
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

	/* Some hosts return 0 for a good read, so only the buffer tells whether data came. */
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
	if (!co->config.video_mode && co->config.cpp == 2)
		co5300_send(co, err, MIPI_DCS_SET_ADDRESS_MODE, CO5300_ADDRESS_BGR);
}

/* The host gives no signal when it has sent a frame, so wait for long enough. */
static int co5300_dsi_wait_for_frame(struct co5300 *co, bool was_reset)
{
	struct co5300_dsi *link = co_to_link(co);
	const struct drm_display_mode *mode = &link->panel.mode;
	u32 frame_ms = DIV_ROUND_UP(mode->htotal * mode->vtotal, mode->clock);
	u32 frames = co->config.video_mode ? CO5300_VIDEO_FILL_FRAMES : CO5300_COMMAND_FILL_FRAMES;
	int ret;

	if (PANELS_QUIRKS && was_reset && !co->config.video_mode) {
		ret = panels_quirk_commit(&link->panel.display, NULL);
		if (ret)
			return panels_err(&co->status, ret, "cannot ask the host for a frame");
	}

	panels_sleep_until(ktime_add_ms(ktime_get_boottime(), frames * frame_ms));

	return 0;
}

/* Fill frame memory with black. At high speed this fits in the wait after reset. */
static int co5300_dsi_clear(struct co5300 *co)
{
	size_t size, left = co->config.width * co->config.height * co->config.cpp;
	u8 packet[1 + CO5300_CLEAR_BYTES] = { MIPI_DCS_WRITE_MEMORY_START };
	struct mipi_dsi_device *dsi = co_to_link(co)->dsi;
	ssize_t ret = 0;

	if (panels_host_has(co->dev, HOST_SLOW_LONG_WRITES))
		return 0;

	dsi->mode_flags &= ~MIPI_DSI_MODE_LPM;
	for (; left && ret >= 0; left -= size) {
		size = min_t(size_t, left, CO5300_CLEAR_BYTES);
		ret = mipi_dsi_dcs_write_buffer(dsi, packet, 1 + size);
		packet[0] = MIPI_DCS_WRITE_MEMORY_CONTINUE;
	}
	dsi->mode_flags |= MIPI_DSI_MODE_LPM;

	if (ret < 0)
		dev_warn(co->dev, "cannot clear frame memory; it may flash: %pe\n", ERR_PTR(ret));

	return 0;
}

static const char * const co5300_dsi_properties[] = {
	CO5300_PROPERTIES, "dsi-lanes", "chipone,command-mode", "chipone,no-commands-in-video",
	"panel-timing", NULL
};

static const struct co5300_bus co5300_dsi_bus = {
	.write = co5300_dsi_write,
	.read = co5300_dsi_read,
	.setup = co5300_dsi_setup,
	.wait_for_frame = co5300_dsi_wait_for_frame,
	.properties = co5300_dsi_properties,
	.default_cpp = 3,
};

/* If video allows no commands, the display goes on before it starts, and shows black. */
static const struct co5300_bus co5300_dsi_no_commands_bus = {
	.write = co5300_dsi_write,
	.read = co5300_dsi_read,
	.setup = co5300_dsi_setup,
	.fill_memory = co5300_dsi_clear,
};

static void co5300_dsi_allow_commands(struct co5300_dsi *link, bool allow)
{
	guard(mutex)(&link->co.lock);
	link->co.commands_blocked = !allow;
}

static bool co5300_dsi_is_prepared(struct co5300_dsi *link)
{
	return READ_ONCE(link->co.target) != CO5300_OFF;
}

/* The host will be down when the supplies go off. If VCI may stay on, enter deep standby now. */
static void co5300_dsi_sleep(struct co5300_dsi *link)
{
	bool standby = link->co.vci_was_on && link->co.reset;

	if (co5300_dsi_is_prepared(link))
		co5300_set_state(&link->co, standby ? CO5300_STANDBY : CO5300_SLEEP);
}

/* What seemed to be the boot loader's picture was kept until a host came. Reset the panel now. */
static void co5300_dsi_end_boot_picture(struct co5300_dsi *link)
{
	if (READ_ONCE(link->co.needs_init) && !co5300_dsi_is_prepared(link))
		co5300_set_state(&link->co, CO5300_OFF);
}

static int co5300_dsi_prepare(struct drm_panel *panel)
{
	struct co5300_dsi *link = panel_to_link(panel);
	struct co5300 *co = &link->co;
	int ret;

	co5300_dsi_end_boot_picture(link);
	if (link->no_commands_in_video) {
		co5300_dsi_allow_commands(link, true);
		ret = co5300_set_state(co, CO5300_ON);
		co5300_dsi_allow_commands(link, false);
	} else {
		co5300_dsi_allow_commands(link, link->host_up_in_prepare);
		ret = co5300_set_state(co, link->host_up_in_prepare ? CO5300_AWAKE : CO5300_SLEEP);

		/* Only a command has failed. enable() tries again. */
		if (READ_ONCE(co->state) == CO5300_RESET)
			ret = 0;
	}

	if (ret)
		co5300_set_state(co, CO5300_OFF);

	/* An error is not returned: the panel is tried again until unprepare() is called. */
	panels_panel_watch(&link->panel, ret && ret != -ESHUTDOWN);

	return 0;
}

static int co5300_dsi_enable(struct drm_panel *panel)
{
	struct co5300_dsi *link = panel_to_link(panel);

	/* A host calls this even if prepare() failed. */
	if (!co5300_dsi_is_prepared(link))
		return -ENXIO;

	/* An error is not returned: the core retries, so disable() must still be called. */
	if (!link->no_commands_in_video) {
		co5300_dsi_allow_commands(link, true);
		co5300_set_state(&link->co, CO5300_ON);
	}

	return 0;
}

static int co5300_dsi_disable(struct drm_panel *panel)
{
	struct co5300_dsi *link = panel_to_link(panel);

	if (!link->no_commands_in_video)
		co5300_dsi_sleep(link);

	return 0;
}

static int co5300_dsi_unprepare(struct drm_panel *panel)
{
	struct co5300_dsi *link = panel_to_link(panel);

	WRITE_ONCE(link->panel.needs_modeset, false);

	/* disable() has put the panel to sleep, unless it could not or was never called. */
	if (link->no_commands_in_video)
		co5300_dsi_allow_commands(link, true);
	if (link->no_commands_in_video || READ_ONCE(link->co.state) == CO5300_AWAKE)
		co5300_dsi_sleep(link);

	co5300_dsi_allow_commands(link, false);
	co5300_set_state(&link->co, CO5300_OFF);

	return 0;
}

static int co5300_dsi_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct co5300_dsi *link = panel_to_link(panel);

	co5300_dsi_end_boot_picture(link);
	panels_fill_connector(&link->panel, connector);

	return panels_add_mode(connector, &link->panel.mode, true);
}

static const struct drm_panel_funcs co5300_dsi_funcs = {
	.prepare = co5300_dsi_prepare,
	.enable = co5300_dsi_enable,
	.disable = co5300_dsi_disable,
	.unprepare = co5300_dsi_unprepare,
	.get_modes = co5300_dsi_get_modes,
	.get_orientation = panels_get_orientation,
};

static bool co5300_dsi_is_off(struct panels_panel *panel)
{
	return !co5300_dsi_is_prepared(panel_to_link(&panel->base));
}

/* The host may be down already, so a reset replaces the commands. */
static void co5300_dsi_shutdown(struct panels_panel *panel)
{
	struct co5300_dsi *link = panel_to_link(&panel->base);

	co5300_dsi_allow_commands(link, false);
	co5300_shutdown(&link->co);
}

/* Porches that are known to work with other panels. htotal is raised if the lanes are too slow. */
static void co5300_dsi_guess_mode(struct drm_display_mode *mode,
				  const struct co5300_config *config, u32 min_clock_hz)
{
	*mode = (struct drm_display_mode)PANELS_MODE(0, config->width, 32, 4, 32,
						     config->height, 18, 4, 12);

	mode->htotal = max_t(u32, mode->htotal,
			     DIV_ROUND_UP(min_clock_hz, CO5300_REFRESH * mode->vtotal));
	mode->clock = DIV_ROUND_UP(mode->htotal * mode->vtotal * CO5300_REFRESH, 1000);
}

/* The extra columns lie beyond the panel's right edge. They take the place of front porch. */
static void co5300_dsi_pad_line(struct drm_display_mode *mode, struct co5300_config *config)
{
	int shift;

	config->width = round_up(config->width, 4);
	config->column = min(config->column, CO5300_MAX_SIDE - config->width);
	mode->hdisplay = config->width;

	shift = max(mode->hdisplay + 1 - mode->hsync_start, 0);
	mode->hsync_start += shift;
	mode->hsync_end += shift;
	mode->htotal += shift;
}

static void co5300_dsi_set_rates(struct mipi_dsi_device *dsi, const struct drm_display_mode *mode)
{
	u32 lane_kbps = mode->clock * mipi_dsi_pixel_format_to_bpp(dsi->format) / dsi->lanes;

	/* A quarter more, for the packets' headers and for commands between the lines. */
	dsi->hs_rate = lane_kbps * 1250;
	dsi->lp_rate = CO5300_LOW_POWER_HZ;
	if (panels_host_has(&dsi->dev, HOST_RATES_ARE_CLOCKS)) {
		dsi->hs_rate = CO5300_MAX_LANE_BPS / 2;
		dsi->lp_rate /= 2;
	}
}

static int co5300_dsi_init_panel(struct co5300_dsi *link)
{
	struct co5300_config *config = &link->co.config;
	struct panels_panel *panel = &link->panel;
	struct mipi_dsi_device *dsi = link->dsi;
	struct panels_limits limits = {
		.htotal = { config->width + 1, CO5300_MAX_TOTAL },
		.vtotal = { config->height + 1, CO5300_MAX_TOTAL },
	};
	u32 lanes = 1, bpp = config->cpp * BITS_PER_BYTE;
	int ret, safe_khz;

	ret = panels_read_cells(&dsi->dev, "dsi-lanes", &lanes, 1, 1, CO5300_MAX_LANES);
	if (ret)
		return ret;

	/* One lane is known to work by default. The commands that select lanes are less certain. */
	link->select_lanes = device_property_present(&dsi->dev, "dsi-lanes");

	dsi->lanes = lanes;
	dsi->format = config->cpp == 2 ? MIPI_DSI_FMT_RGB565 : MIPI_DSI_FMT_RGB888;
	safe_khz = CO5300_SAFE_LANE_MBPS * lanes / bpp * 1000;
	dsi->mode_flags = MIPI_DSI_MODE_LPM;
	if (config->video_mode)
		dsi->mode_flags |= MIPI_DSI_MODE_VIDEO | MIPI_DSI_MODE_VIDEO_BURST;

	limits.clock_hz[0].min = DIV_ROUND_UP(CO5300_MIN_LANE_BPS * lanes, bpp);
	limits.clock_hz[0].max = CO5300_MAX_LANE_BPS * lanes / bpp;

	if (config->dsi_mode)
		drm_mode_copy(&panel->mode, config->dsi_mode);
	else
		co5300_dsi_guess_mode(&panel->mode, config, limits.clock_hz[0].min);
	panel->mode.clock = min(panel->mode.clock, safe_khz);

	panel->width_mm = config->width_mm;
	panel->height_mm = config->height_mm;
	panel->bpc = bpp == 16 ? 6 : 8;
	panel->bus_format = bpp == 16 ? MEDIA_BUS_FMT_RGB565_1X16 : MEDIA_BUS_FMT_RGB888_1X24;

	ret = devm_panels_panel_init(panel, &limits);
	if (ret)
		return ret;

	if (panel->mode.clock > safe_khz) {
		dev_warn(&dsi->dev, "panel-timing: clock-frequency is lowered to %d000, for the lanes\n",
			 safe_khz);
		panel->mode.clock = safe_khz;
	}
	if (panels_host_has(&dsi->dev, HOST_NEEDS_4_PIXELS) && config->width % 4)
		co5300_dsi_pad_line(&panel->mode, config);
	co5300_dsi_set_rates(dsi, &panel->mode);

	return PANELS_QUIRKS ? devm_co5300_quirk_let_host_suspend(&dsi->dev) : 0;
}

static void co5300_dsi_parse_host_flags(struct co5300_dsi *link)
{
	struct co5300 *co = &link->co;
	bool asked = device_property_present(co->dev, "chipone,no-commands-in-video");

	if (asked && !co->config.video_mode)
		dev_warn(co->dev, "chipone,no-commands-in-video: is ignored in command mode\n");
	if (!co->config.video_mode ||
	    !(asked || panels_host_has(co->dev, HOST_NO_COMMANDS_IN_VIDEO)))
		return;

	if (co->config.health_ms)
		dev_warn(co->dev, "chipone,health-check-ms: is ignored, as it needs commands in video\n");
	co->config.health_ms = 0;
	co->bus = &co5300_dsi_no_commands_bus;
	link->no_commands_in_video = true;
}

/* Not devm_mipi_dsi_attach(): it warns if the host was unbound first and has detached the panel. */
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
	link->panel.shutdown = co5300_dsi_shutdown;
	link->panel.is_off = co5300_dsi_is_off;
	link->co.commands_blocked = true;
	link->host_up_in_prepare = compat_prepare_host_first(&link->panel.base);

	ret = devm_co5300_init(&link->co, dev, &co5300_dsi_bus);
	if (ret)
		return ret;

	link->co.config.video_mode = !device_property_present(dev, "chipone,command-mode");
	ret = co5300_dsi_init_panel(link);
	if (ret)
		return ret;

	co5300_dsi_parse_host_flags(link);

	/* DRM sets the brightness after video has started, so the host must allow commands. */
	if (!link->no_commands_in_video) {
		link->panel.base.backlight = link->co.backlight;
		backlight_disable(link->co.backlight);
	}

	drm_panel_add(&link->panel.base);

	ret = mipi_dsi_attach(dsi);
	if (ret)
		return panels_err_probe(dev, ret,
					"the DSI host will not do %s mode on %u lane(s)\n",
					link->co.config.video_mode ? "video" : "command",
					dsi->lanes);

	return devm_add_action_or_reset(dev, co5300_dsi_detach, dsi) ?: co5300_take_over(&link->co);
}

static const struct of_device_id co5300_dsi_of_match[] = {
	{ .compatible = "chipone,co5300" },
	{ .compatible = "tailorpixels,toq206xvt-01" },
	{ }
};
MODULE_DEVICE_TABLE(of, co5300_dsi_of_match);

static const struct dev_pm_ops co5300_dsi_pm_ops = { .runtime_suspend = co5300_runtime_suspend };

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

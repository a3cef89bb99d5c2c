// SPDX-License-Identifier: GPL-2.0-only
/* Leadtek LTK104XGNCT17, a 10.4" 1024x768 LVDS panel. */

#include <linux/backlight.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>

#include <video/display_timing.h>

#include "../common/panel.h"
#include "../common/props.h"
#include "../common/timing.h"

enum ltk_edge {
	LTK_VDD_ON,
	LTK_PINS,
	LTK_READY,
	LTK_VIDEO,
	LTK_LIGHT,
	LTK_DARK,
	LTK_VIDEO_MAY_STOP,
	LTK_VIDEO_STOPPED,
	LTK_VDD_OFF,
};

#define LTK_MAX_DELAY_MS	2000
#define LTK_T7_FALL_MS		20

/*
 * Section 6.3; which edges each limit joins is inferred. t3 may start at VDD
 * or at the pins, so its minimum counts from the later, its maximum from the
 * earlier. Software cannot see VDD fall, so t7 is added to t8.
 */
static const struct panels_interval ltk_sequence[] = {
	{ "t2", LTK_VDD_ON, LTK_PINS, PANELS_MS(1), PANELS_MS(5), "VDD to control pins" },
	{ "t3", LTK_PINS, LTK_READY, PANELS_MS(10), PANELS_MS(50), "pins to video allowed" },
	{ "t3-vdd", LTK_VDD_ON, LTK_VIDEO, 0, PANELS_MS(50), "VDD to video running" },
	{ "t4", LTK_VIDEO, LTK_LIGHT, PANELS_MS(200), PANELS_MS(500), "video to light" },
	{ "t5", LTK_DARK, LTK_VIDEO_MAY_STOP, PANELS_MS(200), PANELS_MS(500), "dark to video off" },
	{ "t6", LTK_VIDEO_STOPPED, LTK_VDD_OFF, PANELS_MS(50), PANELS_MS(200),
	  "video off to VDD off" },
	{ "t7+t8", LTK_VDD_OFF, LTK_VDD_ON, PANELS_MS(LTK_T7_FALL_MS + 500), PANELS_NO_MAX,
	  "VDD fall and off time" },
	{ }
};

/* Section 7.4 gives fclk, th and tv; the split is that of standard XGA. */
static const struct drm_display_mode ltk_mode =
	PANELS_MODE(65000, 1024, 24, 136, 160, 768, 3, 6, 29);

static const struct panels_limits ltk_limits = {
	.clock_hz = { { 52000000, 71000000 } },	/* fclk */
	.htotal = { 1114, 1400 },		/* th */
	.vtotal = { 778, 845 },			/* tv */
};

/* The same ranges, shared out so that any choice keeps th and tv. */
static const struct display_timing ltk_timing = {
	.pixelclock = { 52000000, 65000000, 71000000 },
	.hactive = { 1024, 1024, 1024 },
	.hfront_porch = { 10, 24, 40 },
	.hsync_len = { 20, 136, 136 },
	.hback_porch = { 60, 160, 200 },
	.vactive = { 768, 768, 768 },
	.vfront_porch = { 1, 3, 20 },
	.vsync_len = { 1, 6, 10 },
	.vback_porch = { 8, 29, 47 },
	.flags = DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW | DISPLAY_FLAGS_DE_HIGH,
};

enum ltk_mapping { LTK_VESA_24, LTK_JEIDA_18, LTK_JEIDA_24 };

static const char * const ltk_mappings[] = {
	[LTK_VESA_24] = "vesa-24",
	[LTK_JEIDA_18] = "jeida-18",
	[LTK_JEIDA_24] = "jeida-24",
};

static const u32 ltk_bus_formats[] = {
	[LTK_VESA_24] = MEDIA_BUS_FMT_RGB888_1X7X4_SPWG,
	[LTK_JEIDA_18] = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	[LTK_JEIDA_24] = MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA,
};

struct ltk {
	struct drm_panel panel;
	struct panels_record record;
	struct panels_rail vdd;
	struct panels_host host;
	struct gpio_desc *enable;
	struct gpio_desc *sel68;
	struct gpio_desc *reverse;
	bool sel68_level;
	bool reverse_level;
	bool host_waits_t3;
	struct drm_display_mode mode;
	struct panels_glass glass;
};

static struct ltk *to_ltk(struct drm_panel *panel)
{
	return container_of(panel, struct ltk, panel);
}

/* A pin left high would feed the unpowered panel. */
static void ltk_set_pins(struct ltk *ltk, bool powered)
{
	gpiod_set_value_cansleep(ltk->sel68, powered && ltk->sel68_level);
	gpiod_set_value_cansleep(ltk->reverse, powered && ltk->reverse_level);
}

static int ltk_prepare(struct drm_panel *panel)
{
	struct ltk *ltk = to_ltk(panel);
	struct panels_sequence *seq = &ltk->record.seq;
	int ret;

	if (ltk->record.state != PANELS_OFF)
		return 0;

	/* An enable pin may work a load switch: then t8 holds though the rail stayed. */
	if (ltk->enable)
		panels_seq_wait(seq, LTK_VDD_ON);
	panels_rail_rest(&ltk->vdd, LTK_VDD_OFF, LTK_VDD_ON);

	ret = panels_rail_take(&ltk->vdd);
	if (ret)
		return ret;
	gpiod_set_value_cansleep(ltk->enable, 1);
	panels_seq_mark(seq, LTK_VDD_ON);

	/* A host that waits by itself is slow, and t3's maximum leaves nothing to spare. */
	if (!ltk->host_waits_t3 || ltk->sel68_level || ltk->reverse_level) {
		panels_seq_wait(seq, LTK_PINS);
		ltk_set_pins(ltk, true);
		panels_seq_mark(seq, LTK_PINS);
	}
	if (!ltk->host_waits_t3)
		panels_seq_pass(seq, LTK_READY);

	panels_record_state(&ltk->record, PANELS_POWERED);

	return 0;
}

static int ltk_enable(struct drm_panel *panel)
{
	struct ltk *ltk = to_ltk(panel);

	/* The bridge calls this even after prepare() failed; keep the backlight off. */
	if (ltk->record.state == PANELS_OFF)
		return -ENXIO;

	if (ltk->record.state == PANELS_POWERED) {
		panels_seq_mark(&ltk->record.seq, LTK_VIDEO);
		panels_seq_pass(&ltk->record.seq, LTK_LIGHT);
		panels_record_state(&ltk->record, PANELS_LIT);
	}

	return 0;
}

static int ltk_disable(struct drm_panel *panel)
{
	struct ltk *ltk = to_ltk(panel);

	if (ltk->record.state == PANELS_LIT) {
		panels_seq_mark(&ltk->record.seq, LTK_DARK);
		panels_seq_pass(&ltk->record.seq, LTK_VIDEO_MAY_STOP);
		panels_record_state(&ltk->record, PANELS_POWERED);
	}

	return 0;
}

static int ltk_unprepare(struct drm_panel *panel)
{
	struct ltk *ltk = to_ltk(panel);
	struct panels_sequence *seq = &ltk->record.seq;

	if (ltk->record.state == PANELS_OFF)
		return 0;

	panels_seq_mark(seq, LTK_VIDEO_STOPPED);
	panels_seq_wait(seq, LTK_VDD_OFF);
	ltk_set_pins(ltk, false);
	gpiod_set_value_cansleep(ltk->enable, 0);
	panels_rail_drop(&ltk->vdd);
	panels_seq_mark(seq, LTK_VDD_OFF);
	panels_record_state(&ltk->record, PANELS_OFF);

	return 0;
}

static int ltk_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct ltk *ltk = to_ltk(panel);

	panels_host_remember(&ltk->host, connector->dev);
	panels_describe(connector, &ltk->glass);

	return panels_add_mode(connector, &ltk->mode, true);
}

static int ltk_get_timings(struct drm_panel *panel, unsigned int count,
			   struct display_timing *timings)
{
	if (timings && count)
		timings[0] = ltk_timing;

	return 1;
}

static enum drm_panel_orientation ltk_get_orientation(struct drm_panel *panel)
{
	return to_ltk(panel)->glass.orientation;
}

static const struct drm_panel_funcs ltk_funcs = {
	.prepare = ltk_prepare,
	.enable = ltk_enable,
	.disable = ltk_disable,
	.unprepare = ltk_unprepare,
	.get_modes = ltk_get_modes,
	.get_timings = ltk_get_timings,
	.get_orientation = ltk_get_orientation,
};

/* From this bridge's enable pin to its LVDS clock is 10 ms, and it starts after prepare(). */
static bool ltk_is_behind_sn65dsi83(struct device *dev)
{
	struct device_node *np = of_graph_get_remote_node(dev->of_node, 0, 0);
	bool found = np && (of_device_is_compatible(np, "ti,sn65dsi83") ||
			    of_device_is_compatible(np, "ti,sn65dsi84"));

	of_node_put(np);

	return found;
}

/* The sequence is inferred, so a user who knows better may leave the limits, with a warning. */
static void ltk_set_delay(struct ltk *ltk, const char *name, enum ltk_edge edge, u32 ms)
{
	const struct panels_interval *row = ltk_sequence;
	struct device *dev = ltk->panel.dev;
	u32 us = PANELS_MS(ms);

	while (row->to != edge)
		row++;

	if (us < row->min_us && row->max_us == PANELS_NO_MAX)
		dev_warn(dev, "%s: %u is below the datasheet's %u for %s\n", name, ms,
			 row->min_us / PANELS_MS(1), row->symbol);
	else if (us < row->min_us || us > row->max_us)
		dev_warn(dev, "%s: %u is outside the datasheet's %u..%u for %s\n", name, ms,
			 row->min_us / PANELS_MS(1), row->max_us / PANELS_MS(1), row->symbol);

	panels_seq_set_wait(&ltk->record.seq, edge, us);
}

static int ltk_read_delays(struct ltk *ltk, struct device *dev)
{
	/* The edge that each cell delays: t2, t3, t4, t5, t6 and t7+t8. */
	static const enum ltk_edge edges[] = {
		LTK_PINS, LTK_READY, LTK_LIGHT, LTK_VIDEO_MAY_STOP, LTK_VDD_OFF, LTK_VDD_ON,
	};
	static const char name[] = "leadtek,sequence-delays-ms";
	u32 ms[ARRAY_SIZE(edges)];
	unsigned int i;
	int ret;

	if (!panels_has(dev, name)) {
		ltk->host_waits_t3 = ltk_is_behind_sn65dsi83(dev);
		return 0;
	}

	ret = panels_read_cells(dev, name, ms, ARRAY_SIZE(ms), 0, LTK_MAX_DELAY_MS);
	if (ret)
		return ret;

	for (i = 0; i < ARRAY_SIZE(edges); i++)
		ltk_set_delay(ltk, name, edges[i], ms[i]);

	return 0;
}

static int ltk_read_properties(struct ltk *ltk, struct device *dev)
{
	static const char * const known[] = {
		"power-supply", "backlight", "enable-gpios", "data-mapping", "sel68-gpios",
		"reverse-gpios", "leadtek,reverse-inverted", "leadtek,sequence-delays-ms",
		"rotation", "panel-timing", NULL
	};
	bool inverted = panels_has(dev, "leadtek,reverse-inverted");
	bool wired = panels_has(dev, "reverse-gpios");
	int mapping, ret;
	bool turn;

	mapping = panels_read_choice(dev, "data-mapping", ltk_mappings, ARRAY_SIZE(ltk_mappings),
				     LTK_VESA_24);
	if (mapping < 0)
		return mapping;

	ltk->sel68_level = mapping == LTK_JEIDA_18;
	ltk->glass.bpc = mapping == LTK_JEIDA_18 ? 6 : 8;
	ltk->glass.bus_format = ltk_bus_formats[mapping];
	ltk->glass.bus_flags = DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_DATA_MSB_TO_LSB;
	ltk->glass.width_mm = 210;
	ltk->glass.height_mm = 158;

	ret = panels_read_orientation(dev, &ltk->glass.orientation);
	if (ret)
		return ret;

	if (inverted && !wired)
		return dev_err_probe(dev, -EINVAL,
				     "leadtek,reverse-inverted: needs reverse-gpios\n");

	/* What the pin turns, user space must not turn back. */
	turn = wired && ltk->glass.orientation == DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP;
	if (turn)
		ltk->glass.orientation = DRM_MODE_PANEL_ORIENTATION_NORMAL;
	ltk->reverse_level = turn != inverted;

	drm_mode_copy(&ltk->mode, &ltk_mode);
	ret = panels_read_timing(dev, &ltk_limits, &ltk->mode, &ltk->glass.bus_flags);
	if (ret < 0)
		return ret;

	panels_warn_ignored(dev, dev->of_node, "", known);

	return ltk_read_delays(ltk, dev);
}

/* Pins keep their level if the boot loader left a picture, and so does the rail. */
static int ltk_take_over(struct ltk *ltk, struct device *dev)
{
	struct panels_sequence *seq = &ltk->record.seq;
	bool running;
	int ret;

	/* Version 0.1.0 ignored enable-gpios, so a tree with a bad one must still bind. */
	ret = panels_take_over(&ltk->panel, &ltk->vdd, &ltk->enable, &running);
	if (ret == -EPROBE_DEFER)
		return ret;
	panels_seq_mark(seq, running ? LTK_DARK : LTK_VDD_OFF);

	ret = panels_get_gpio(dev, "sel68", running && ltk->sel68_level ?
			      GPIOD_OUT_HIGH : GPIOD_OUT_LOW, &ltk->sel68);
	if (ret)
		return ret;

	ret = panels_get_gpio(dev, "reverse", running && ltk->reverse_level ?
			      GPIOD_OUT_HIGH : GPIOD_OUT_LOW, &ltk->reverse);
	if (ret)
		return ret;

	if (!running)
		return 0;

	ret = panels_rail_take(&ltk->vdd);
	if (ret)
		return ret;
	panels_record_state(&ltk->record, PANELS_POWERED);

	/* The host may stop the video once we return. */
	if (ltk->panel.backlight)
		panels_seq_wait(seq, LTK_VIDEO_MAY_STOP);

	return 0;
}

static void ltk_power_down(struct drm_panel *panel)
{
	backlight_disable(panel->backlight);
	ltk_disable(panel);
	ltk_unprepare(panel);
}

static int ltk_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct ltk *ltk;
	int ret;

	ret = panels_check_suppliers(dev);
	if (ret)
		return ret;

	ltk = devm_drm_panel_alloc(dev, struct ltk, panel, &ltk_funcs, DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(ltk))
		return PTR_ERR(ltk);

	ret = devm_panels_record_init(dev, &ltk->record, ltk_sequence);
	if (ret)
		return ret;

	ret = ltk_read_properties(ltk, dev);
	if (ret)
		return ret;

	ret = devm_panels_rail_get(&ltk->record, &ltk->vdd, "power");
	if (ret)
		return ret;

	ret = panels_get_backlight(&ltk->panel, &ltk->record);
	if (ret)
		return ret;

	ret = ltk_take_over(ltk, dev);
	if (ret)
		return ret;

	ret = devm_panels_host_init(&ltk->host, &ltk->panel, &ltk->record, ltk_power_down);
	if (ret)
		return ret;

	return devm_panels_add(&ltk->panel);
}

static const struct of_device_id ltk_of_match[] = {
	{ .compatible = "leadtek,ltk104xgnct17" },
	{ }
};
MODULE_DEVICE_TABLE(of, ltk_of_match);

static struct platform_driver ltk_driver = {
	.probe = ltk_probe,
	.driver = {
		.name = "drm-panels-ltk104xgnct17",
		.of_match_table = ltk_of_match,
		.suppress_bind_attrs = true,
	},
};
module_platform_driver(ltk_driver);

MODULE_DESCRIPTION("Leadtek LTK104XGNCT17 LVDS panel");
MODULE_LICENSE("GPL");

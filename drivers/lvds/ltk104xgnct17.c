// SPDX-License-Identifier: GPL-2.0-only
/* Leadtek LTK104XGNCT17, a 10.4" 1024x768 LVDS panel. */

#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>

#include "../common/lcd.h"
#include "../common/props.h"

enum ltk_edge {
	LTK_PINS = LCD_EDGES,
	LTK_READY,
	LTK_VIDEO_STOPPED,
};

#define LTK_MAX_DELAY_MS	2000
#define LTK_T7_FALL_MS		20

/*
 * Section 6.3; which edges each limit joins is inferred. t3 may start at VDD
 * or at the pins, so its minimum counts from the later, its maximum from the
 * earlier. Software cannot see VDD fall, so t7 is added to t8.
 */
static const struct panels_interval ltk_sequence[] = {
	{ "t2", LCD_POWER_ON, LTK_PINS, PANELS_MS(1), PANELS_MS(5), "VDD to control pins" },
	{ "t3", LTK_PINS, LTK_READY, PANELS_MS(10), PANELS_MS(50), "pins to video allowed" },
	{ "t3-vdd", LCD_POWER_ON, LCD_VIDEO, 0, PANELS_MS(50), "VDD to video running" },
	{ "t4", LCD_VIDEO, LCD_LIGHT, PANELS_MS(200), PANELS_MS(500), "video to light" },
	{ "t5", LCD_DARK, LCD_VIDEO_MAY_STOP, PANELS_MS(200), PANELS_MS(500), "dark to video off" },
	{ "t6", LTK_VIDEO_STOPPED, LCD_POWER_OFF, PANELS_MS(50), PANELS_MS(200),
	  "video off to VDD off" },
	{ "t7+t8", LCD_POWER_OFF, LCD_POWER_ON, PANELS_MS(LTK_T7_FALL_MS + 500), PANELS_NO_MAX,
	  "VDD fall and off time" },
	{ }
};

/* Section 7.4 gives fclk, th and tv; the split is that of standard XGA. */
static const struct drm_display_mode ltk_mode =
	PANELS_MODE(65000, 1024, 24, 136, 160, 768, 3, 6, 29);

static const struct panels_lcd_datasheet ltk_datasheet = {
	.modes = &ltk_mode,
	.num_modes = 1,
	.limits = {
		.clock_hz = { { 52000000, 71000000 } },	/* fclk */
		.htotal = { 1114, 1400 },		/* th */
		.vtotal = { 778, 845 },			/* tv */
	},
	.width_mm = 210,
	.height_mm = 158,
	.sequence = ltk_sequence,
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
	struct panels_lcd lcd;
	struct gpio_desc *sel68;
	struct gpio_desc *reverse;
	bool sel68_level;
	bool reverse_level;
	bool host_waits_t3;
};

static struct ltk *to_ltk(struct drm_panel *panel)
{
	return container_of(panel, struct ltk, lcd.panel.base);
}

/* A pin left high would feed the unpowered panel. */
static void ltk_set_pins(struct ltk *ltk, bool powered)
{
	gpiod_set_value_cansleep(ltk->sel68, powered && ltk->sel68_level);
	gpiod_set_value_cansleep(ltk->reverse, powered && ltk->reverse_level);
}

static int ltk_power_on(struct ltk *ltk)
{
	struct panels_sequence *seq = &ltk->lcd.record.seq;
	int ret;

	ret = panels_lcd_power_on(&ltk->lcd);
	if (ret)
		return ret;

	/* A host that waits by itself is slow, and t3's maximum leaves nothing to spare. */
	if (!ltk->host_waits_t3 || ltk->sel68_level || ltk->reverse_level) {
		panels_seq_wait(seq, LTK_PINS);
		ltk_set_pins(ltk, true);
		panels_seq_mark(seq, LTK_PINS);
	}
	if (!ltk->host_waits_t3)
		panels_seq_pass(seq, LTK_READY);

	panels_record_state(&ltk->lcd.record, PANELS_POWERED);

	return 0;
}

static int ltk_prepare(struct drm_panel *panel)
{
	struct ltk *ltk = to_ltk(panel);
	int ret = 0;

	mutex_lock(&ltk->lcd.lock);
	if (ltk->lcd.record.state == PANELS_OFF)
		ret = ltk_power_on(ltk);
	mutex_unlock(&ltk->lcd.lock);

	return ret;
}

static int ltk_unprepare(struct drm_panel *panel)
{
	struct ltk *ltk = to_ltk(panel);
	struct panels_lcd *lcd = &ltk->lcd;

	mutex_lock(&lcd->lock);
	if (lcd->record.state != PANELS_OFF) {
		panels_seq_mark(&lcd->record.seq, LTK_VIDEO_STOPPED);
		panels_seq_wait(&lcd->record.seq, LCD_POWER_OFF);
		ltk_set_pins(ltk, false);
		panels_lcd_power_off(lcd);
	}
	mutex_unlock(&lcd->lock);

	return 0;
}

static const struct drm_panel_funcs ltk_funcs = {
	.prepare = ltk_prepare,
	.enable = panels_lcd_enable,
	.disable = panels_lcd_disable,
	.unprepare = ltk_unprepare,
	.get_modes = panels_get_fixed_mode,
	.get_orientation = panels_get_orientation,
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
static void ltk_set_delay(struct ltk *ltk, const char *name, u8 edge, u32 ms)
{
	const struct panels_interval *row = ltk_sequence;
	struct device *dev = ltk->lcd.record.dev;
	u32 us = PANELS_MS(ms);

	while (row->to != edge)
		row++;

	if (us < row->min_us && row->max_us == PANELS_NO_MAX)
		dev_warn(dev, "%s: %u is below the datasheet's %u for %s\n", name, ms,
			 row->min_us / PANELS_MS(1), row->symbol);
	else if (us < row->min_us || us > row->max_us)
		dev_warn(dev, "%s: %u is outside the datasheet's %u..%u for %s\n", name, ms,
			 row->min_us / PANELS_MS(1), row->max_us / PANELS_MS(1), row->symbol);

	panels_seq_set_wait(&ltk->lcd.record.seq, edge, us);
}

static int ltk_read_delays(struct ltk *ltk, struct device *dev)
{
	/* The edge that each cell delays: t2, t3, t4, t5, t6 and t7+t8. */
	static const u8 edges[] = {
		LTK_PINS, LTK_READY, LCD_LIGHT, LCD_VIDEO_MAY_STOP, LCD_POWER_OFF, LCD_POWER_ON,
	};
	static const char name[] = "leadtek,sequence-delays-ms";
	u32 ms[ARRAY_SIZE(edges)];
	unsigned int i;
	int ret;

	if (!device_property_present(dev, name)) {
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
	struct panels_panel *panel = &ltk->lcd.panel;
	bool inverted = device_property_present(dev, "leadtek,reverse-inverted");
	bool wired = device_property_present(dev, "reverse-gpios");
	int mapping;
	bool turn;

	mapping = panels_read_choice(dev, "data-mapping", ltk_mappings, ARRAY_SIZE(ltk_mappings),
				     LTK_VESA_24);
	if (mapping < 0)
		return mapping;

	ltk->sel68_level = mapping == LTK_JEIDA_18;
	panel->bpc = mapping == LTK_JEIDA_18 ? 6 : 8;
	panel->bus_format = ltk_bus_formats[mapping];

	if (inverted && !wired)
		return panels_refuse(dev, -EINVAL,
				     "leadtek,reverse-inverted: needs reverse-gpios\n");

	/* What the pin turns, user space must not turn back. */
	turn = wired && panel->orientation == DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP;
	if (turn)
		panel->orientation = DRM_MODE_PANEL_ORIENTATION_NORMAL;
	ltk->reverse_level = turn != inverted;

	return ltk_read_delays(ltk, dev);
}

/* Pins keep their level if the boot loader left a picture, and so does the rail. */
static int ltk_take_over(struct ltk *ltk, struct device *dev)
{
	struct panels_lcd *lcd = &ltk->lcd;
	bool running;
	int ret;

	/* Version 0.1.0 ignored enable-gpios, so a tree with a bad one must still bind. */
	ret = panels_lcd_take_over(lcd, &running);
	if (ret == -EPROBE_DEFER)
		return ret;

	ret = panels_get_gpio(dev, "sel68", running && ltk->sel68_level ?
			      GPIOD_OUT_HIGH : GPIOD_OUT_LOW, &ltk->sel68);
	if (ret)
		return ret;

	ret = panels_get_gpio(dev, "reverse", running && ltk->reverse_level ?
			      GPIOD_OUT_HIGH : GPIOD_OUT_LOW, &ltk->reverse);
	if (ret || !running)
		return ret;

	ret = panels_rail_take(&lcd->rail);
	if (ret)
		return ret;
	panels_record_state(&lcd->record, PANELS_POWERED);

	/* The host may stop the video once we return. */
	panels_seq_wait(&lcd->record.seq, LCD_VIDEO_MAY_STOP);

	return 0;
}

static int ltk_probe(struct platform_device *pdev)
{
	static const char * const known[] = {
		"power-supply", "backlight", "enable-gpios", "data-mapping", "sel68-gpios",
		"reverse-gpios", "leadtek,reverse-inverted", "leadtek,sequence-delays-ms",
		"rotation", "panel-timing", NULL
	};
	struct device *dev = &pdev->dev;
	struct ltk *ltk;
	int ret;

	ret = panels_check_node(dev, known);
	if (ret)
		return ret;

	ltk = devm_drm_panel_alloc(dev, struct ltk, lcd.panel.base, &ltk_funcs,
				   DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(ltk))
		return PTR_ERR(ltk);

	ltk->lcd.panel.bus_flags = DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_DATA_MSB_TO_LSB;
	ret = devm_panels_lcd_init(&ltk->lcd, &ltk_datasheet);
	if (ret)
		return ret;

	ret = ltk_read_properties(ltk, dev);
	if (ret)
		return ret;

	ret = ltk_take_over(ltk, dev);
	if (ret)
		return ret;

	return devm_panels_add(&ltk->lcd.panel);
}

static const struct of_device_id ltk_of_match[] = {
	{ .compatible = "leadtek,ltk104xgnct17", .data = &ltk_datasheet },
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
MODULE_IMPORT_NS(DRM_PANELS);

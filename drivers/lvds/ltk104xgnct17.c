// SPDX-License-Identifier: GPL-2.0-only
/* Leadtek LTK104XGNCT17, a 10.4" 1024x768 LVDS panel. */

#include <linux/media-bus-format.h>
#include <linux/platform_device.h>

#include "../common/lcd.h"

enum ltk_event {
	LTK_PINS = LCD_EVENTS,
	LTK_READY,
	LTK_VIDEO_STOPPED,
};

enum { LTK_SEL68, LTK_REVERSE };	/* the control pins */

#define LTK_MAX_DELAY_MS	2000
#define LTK_T7_FALL_MS		20

/*
 * Section 6.3; which events each limit joins is inferred. t3 may start at VDD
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

static_assert(ARRAY_SIZE(ltk_sequence) - 1 <= PANELS_MAX_INTERVALS);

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
	bool host_waits_t3;
	int enable_error;	/* why enable-gpios could not be requested */
};

static int ltk_power_on(struct panels_lcd *lcd, unsigned int attempt)
{
	struct ltk *ltk = container_of(lcd, struct ltk, lcd);

	/* An SN65DSI83 takes all of t3, so do not wait for t2 if no pin needs to rise. */
	if (!ltk->host_waits_t3 || lcd->pins[LTK_SEL68].level || lcd->pins[LTK_REVERSE].level) {
		panels_seq_wait(&lcd->seq, LTK_PINS);
		panels_lcd_set_pins(lcd, true);
		panels_seq_mark(&lcd->seq, LTK_PINS);
	}
	if (!ltk->host_waits_t3)
		panels_seq_wait_and_mark(&lcd->seq, LTK_READY);

	return 0;
}

static void ltk_power_off(struct panels_lcd *lcd)
{
	panels_seq_mark(&lcd->seq, LTK_VIDEO_STOPPED);
	panels_seq_wait(&lcd->seq, LCD_POWER_OFF);
}

static const struct panels_lcd_ops ltk_ops = {
	.power_on = ltk_power_on,
	.power_off = ltk_power_off,
};

static void ltk_show_status(struct panels_status *status, struct seq_file *s)
{
	struct ltk *ltk = container_of(status, struct ltk, lcd.status);

	if (ltk->enable_error)
		seq_printf(s, "enable-error: %pe\n", ERR_PTR(ltk->enable_error));
}

/* The sequence is inferred, so a delay outside the limits is accepted, with a warning. */
static int ltk_read_delays(struct ltk *ltk, struct device *dev)
{
	/* The row of ltk_sequence[] that each cell sets: all but t3-vdd. */
	static const u8 rows[] = { 0, 1, 3, 4, 5, 6 };
	static const char name[] = "leadtek,sequence-delays-ms";
	u32 ms[ARRAY_SIZE(rows)];
	int i, ret;

	if (!device_property_present(dev, name)) {
		ltk->host_waits_t3 = panels_host_has(dev, HOST_TAKES_T3);
		return 0;
	}

	ret = panels_read_cells(dev, name, ms, ARRAY_SIZE(ms), 0, LTK_MAX_DELAY_MS);
	if (ret)
		return ret;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		const struct panels_interval *row = &ltk->lcd.seq.table[rows[i]];
		u32 min_ms = row->min_us / PANELS_MS(1), max_ms = row->max_us / PANELS_MS(1);

		if (ms[i] < min_ms && row->max_us == PANELS_NO_MAX)
			dev_warn(dev, "%s: %u is below the datasheet's %u for %s\n", name, ms[i],
				 min_ms, row->symbol);
		else if (ms[i] < min_ms || ms[i] > max_ms)
			dev_warn(dev, "%s: %u is outside the datasheet's %u..%u for %s\n", name,
				 ms[i], min_ms, max_ms, row->symbol);
		ltk->lcd.seq.rows[rows[i]].wait_us = PANELS_MS(ms[i]);
	}

	return 0;
}

static int ltk_read_properties(struct ltk *ltk, struct device *dev)
{
	struct panels_panel *panel = &ltk->lcd.panel;
	bool inverted = device_property_present(dev, "leadtek,reverse-inverted");
	bool wired = device_property_present(dev, "reverse-gpios");
	int mapping;
	bool rotate;

	mapping = panels_read_choice(dev, "data-mapping", ltk_mappings, ARRAY_SIZE(ltk_mappings),
				     LTK_VESA_24);
	if (mapping < 0)
		return mapping;

	ltk->lcd.pins[LTK_SEL68].level = mapping == LTK_JEIDA_18;
	panel->bpc = mapping == LTK_JEIDA_18 ? 6 : 8;
	panel->bus_format = ltk_bus_formats[mapping];

	if (inverted && !wired)
		return panels_err_probe(dev, -EINVAL,
					"leadtek,reverse-inverted: needs reverse-gpios\n");

	/* The Reverse pin does the rotation, so report none. */
	rotate = wired && panel->orientation == DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP;
	if (rotate)
		panel->orientation = DRM_MODE_PANEL_ORIENTATION_NORMAL;
	ltk->lcd.pins[LTK_REVERSE].level = rotate != inverted;

	return ltk_read_delays(ltk, dev);
}

/* Device trees are in use whose enable pin cannot be had, and their panels work without it. */
static int ltk_get_enable_pin(struct ltk *ltk, struct device *dev)
{
	struct gpio_desc *gpio = devm_gpiod_get_optional(dev, "enable", GPIOD_ASIS);

	if (IS_ERR(gpio))
		ltk->enable_error = dev_err_probe(dev, PTR_ERR(gpio),
						  "enable-gpios: cannot get the pin\n");
	else
		ltk->lcd.enable = gpio;

	return ltk->enable_error == -EPROBE_DEFER ? -EPROBE_DEFER : 0;
}

static int ltk_probe(struct platform_device *pdev)
{
	static const char * const known[] = {
		"power-supply", "backlight", "enable-gpios", "data-mapping", "sel68-gpios",
		"reverse-gpios", "leadtek,reverse-inverted", "leadtek,sequence-delays-ms",
		"rotation", "panel-timing", NULL
	};
	struct device *dev = &pdev->dev;
	const struct panels_lcd_datasheet *sheet = device_get_match_data(dev);
	struct ltk *ltk;
	int ret;

	ret = sheet ? panels_check_node(dev, known) : -ENODEV;
	if (ret)
		return ret;

	ltk = devm_drm_panel_alloc(dev, struct ltk, lcd.panel.base, &panels_lcd_funcs,
				   DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(ltk))
		return PTR_ERR(ltk);

	ret = ltk_get_enable_pin(ltk, dev);
	if (ret)
		return ret;

	ltk->lcd.ops = &ltk_ops;
	ltk->lcd.status.show = ltk_show_status;
	ltk->lcd.pins[LTK_SEL68].name = "sel68";
	ltk->lcd.pins[LTK_REVERSE].name = "reverse";
	ltk->lcd.panel.bus_flags = DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_DATA_MSB_TO_LSB;
	ret = devm_panels_lcd_init(&ltk->lcd, sheet);
	if (ret)
		return ret;

	ret = ltk_read_properties(ltk, dev);
	if (ret)
		return ret;

	return panels_lcd_add(&ltk->lcd);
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
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
		.suppress_bind_attrs = true,
	},
};
module_platform_driver(ltk_driver);

MODULE_DESCRIPTION("Leadtek LTK104XGNCT17 LVDS panel");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(DRM_PANELS);

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Binding, unbinding and sharing a board. Suspend, reboot and module unloading
 * need user space, and are in shell/test-system.sh.
 */

#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>

#include "../board/models/co5300.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

RIG_PARAMS(rig_panels)

static void tear_down(struct kunit *test, void (*how)(struct rig *rig))
{
	int lit;

	for (lit = 0; lit < 2; lit++) {
		struct rig *rig = rig_new(test, test->param_value);

		rig->no_framebuffer = true;
		rig_prepare_picture(rig);
		if (lit)
			rig_light(rig);

		/* The client still has the device open, and its framebuffer. */
		how(rig);
		rig_expect_off(rig);
		rig_sleep(RIG_REST_MS);
		KUNIT_EXPECT_EQ(test, rig_commit(rig, true, rig->shown, NULL, 0), -ENODEV);
		rig_end(rig);
	}
}

static void unbind_dark_and_lit(struct kunit *test)
{
	tear_down(test, rig_unbind);
}

static void remove_the_overlay_dark_and_lit(struct kunit *test)
{
	tear_down(test, rig_remove);
}

static const struct setup hosted[] = {
	{ NULL, "kingtech", .knobs.no_link = 1 }, { NULL, "huawei-platform", .knobs.no_link = 1 },
	{ NULL, "leadtek", .knobs.no_link = 1 }, { NULL, "co5300-dsi", .knobs.no_link = 1 },
};

RIG_PARAMS(hosted)

/* Before the host has asked for modes, and then lit. KASAN watches. */
static void the_overlay_stays_while_a_host_holds_the_panel(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	KUNIT_ASSERT_EQ(test, board_try_remove(rig->slot), -EBUSY);
	rig->no_framebuffer = true;
	rig_light(rig);
	KUNIT_ASSERT_EQ(test, board_try_remove(rig->slot), -EBUSY);
	EXPECT_LOGGED(rig, "cannot be removed while a display driver holds it", 2);

	rig_blank(rig);
	rig_light(rig);
	rig_expect_lit(rig);
}

static void another_panels_overlay_may_go(struct kunit *test)
{
	struct rig *held = RIG(test, "leadtek");

	held->no_framebuffer = true;
	rig_light(held);
	rig_end(RIG(test, "huawei-platform"));
	rig_expect_lit(held);
}

static const struct suppliers {
	struct setup setup;
	const char *paths[3];
} suppliers[] = {
	{ { .panel = "kingtech" }, { "/edp-vdd", "/edp-backlight" } },
	{ { .panel = "huawei-platform" }, { "/edp-vdd", "/edp-backlight", "/edp" } },
	{ { .panel = "leadtek" }, { "/lvds-vdd", "/lvds-backlight", "/lvds" } },
	{ { .panel = "co5300-dsi" },
	  { "/regulator-dsi-iovcc", "/regulator-dsi-vci", "/regulator-dsi-vbat" } },
	{ { .panel = "co5300-qspi" },
	  { "/regulator-spi-iovcc", "/regulator-spi-vci", "/regulator-spi-vbat" } },
};

RIG_PARAMS(suppliers)

static void set_bound(struct kunit *test, const char *path, bool bound)
{
	struct device_node *np = of_find_node_by_path(path);
	struct platform_device *pdev = of_find_device_by_node(np);

	of_node_put(np);
	KUNIT_ASSERT_NOT_NULL(test, pdev);
	if (bound)
		KUNIT_EXPECT_GE(test, device_attach(&pdev->dev), 0);
	else
		device_release_driver(&pdev->dev);
	put_device(&pdev->dev);
	board_finish_probing();
}

/* The panel tries first; deferred probing alone must then bring it up. */
static void suppliers_may_come_in_any_order(struct kunit *test)
{
	static const u8 orders[][3] = {
		{ 0, 1, 2 }, { 0, 2, 1 }, { 1, 0, 2 }, { 1, 2, 0 }, { 2, 0, 1 }, { 2, 1, 0 },
	};
	const struct suppliers *board = test->param_value;
	struct rig *rig = rig_new(test, &board->setup);
	unsigned int order, i;

	rig->no_framebuffer = true;
	for (order = 0; order < ARRAY_SIZE(orders); order++) {
		rig_close(rig);
		rig_unbind(rig);
		for (i = 0; i < 3 && board->paths[i]; i++)
			set_bound(test, board->paths[i], false);

		KUNIT_EXPECT_FALSE(test, rig_bind(rig));
		for (i = 0; i < 3; i++)
			if (board->paths[orders[order][i]])
				set_bound(test, board->paths[orders[order][i]], true);

		KUNIT_ASSERT_TRUE(test, rig_is_bound(rig));
		KUNIT_ASSERT_TRUE(test, rig_bind(rig));
		rig_open(rig);
		rig_light(rig);
		rig_expect_lit(rig);
	}
	KUNIT_EXPECT_EQ(test, rig_complaints(rig), 0);
}

/* This host adds its GPIOs only once it has found its panel. */
#define LATE_HPD	TWEAKS(FLAG("edp", "gpio-controller"), SET("edp", "#gpio-cells", 2), \
			       REF("panel", "hpd-gpios", "edp", LINE(SLOT_EDP, PIN_HPD), 0))

static void hpd_provider_may_come_after_the_panel(struct kunit *test)
{
	struct rig *rig = RIG(test, "huawei", .tweaks = LATE_HPD);

	rig->no_framebuffer = true;
	rig_sleep(RIG_REST_MS);
	rig_light(rig);
	rig_expect_lit(rig);
	EXPECT_HAS(test, rig_debugfs(rig, "status"), "hpd: high\n");
}

static void a_late_hpd_pin_that_is_busy_is_named(struct kunit *test)
{
	struct rig *rig = RIG(test, "huawei", .tweaks = LATE_HPD);
	struct gpio_desc *taken = gpiod_get(rig->panel, "hpd", GPIOD_IN);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, taken);
	rig->no_framebuffer = true;
	rig_sleep(RIG_REST_MS);
	rig_light(rig);
	rig_expect_lit(rig);
	EXPECT_LOGGED(rig, "hpd-gpios: cannot get the pin", 1);
	gpiod_put(taken);
}

static const struct sharing {
	struct setup setup;
	const char *supply;
} sharings[] = {
	{ { NULL, "kingtech", .knobs.rail_shared = 1 }, "power" },
	{ { NULL, "leadtek", TWEAKS(ROTATION(180)), { .rail_shared = 1 } }, "power" },
	{ { "IOVCC", "co5300-dsi", .knobs.rail_shared = 1 }, "iovcc" },
	{ { "VCI, with VCI-EN", "co5300-qspi", .knobs.rail_shared = 1 }, "vci" },
	{ { "one rail for both", "co5300-spi4", TWEAKS(ONE_RAIL),
	    { .rail_shared = 1, .few_wires = 1, .one_rail = 1 } }, "vci" },
};

RIG_PARAMS(sharings)

static void a_shared_rail_may_be_cut_by_its_other_user(struct kunit *test)
{
	const struct sharing *sharing = test->param_value;
	struct rig *rig = rig_new(test, &sharing->setup);
	struct regulator *other = regulator_get(rig->panel, sharing->supply);
	ktime_t start;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, other);
	KUNIT_EXPECT_EQ(test, regulator_enable(other), 0);
	rig->no_framebuffer = true;
	rig_light(rig);
	rig_blank(rig);

	/* The rail has stayed, so no off time is needed. */
	start = ktime_get_boottime();
	rig_light(rig);
	rig_expect_lit(rig);
	KUNIT_EXPECT_LT(test, rig->slot->stats.lit_at - start, MS(220));
	rig_blank(rig);

	/* Now it is needed, from a cut that the driver did not make. */
	rig_sleep(RIG_REST_MS);
	KUNIT_EXPECT_EQ(test, regulator_disable(other), 0);
	regulator_put(other);
	rig_light(rig);
	rig_expect_lit(rig);

	rig_blank_to_off(rig);
	rig->slot->knobs.rail_shared = 0;
	rig_expect_off(rig);
}

#define ALWAYS_ON TWEAKS(FLAG("vdd", "regulator-always-on"))

static const struct setup always_on[] = {
	{ NULL, "huawei", ALWAYS_ON, { .rail_shared = 1 } },
	{ NULL, "leadtek", ALWAYS_ON, { .rail_shared = 1 } },
};

RIG_PARAMS(always_on)

static void a_rail_that_is_always_on_needs_no_off_time(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	ktime_t start;
	int round;

	rig->no_framebuffer = true;
	for (round = 0; round < 2; round++) {
		start = ktime_get_boottime();
		rig_light(rig);
		rig_expect_lit(rig);
		KUNIT_EXPECT_LT(test, rig->slot->stats.lit_at - start, MS(220));
		rig_blank(rig);
	}
}

/* The enable pin may control a load switch, so the driver waits, and reports that. */
static void an_enable_pin_needs_the_off_time(struct kunit *test)
{
	struct rig *rig = RIG(test, "leadtek", .knobs.rail_shared = 1,
			      .tweaks = TWEAKS(FLAG("vdd", "regulator-always-on"),
					       LVDS_ENABLE_PIN));

	rig->no_framebuffer = true;
	rig_light(rig);
	rig_blank(rig);
	rig_light(rig);
	EXPECT_HAS(test, rig_debugfs(rig, "sequence"), "\nt7+t8       520.0");
}

static void four_panels_at_once(struct kunit *test)
{
	struct rig *rigs[] = {
		RIG(test, "kingtech"), RIG(test, "leadtek"), RIG(test, "co5300-dsi"),
		RIG(test, "co5300-qspi"),
	};
	unsigned int i, dark;

	for (i = 0; i < ARRAY_SIZE(rigs); i++) {
		rigs[i]->no_framebuffer = true;
		rig_light(rigs[i]);
	}

	KUNIT_EXPECT_EQ(test, rig_dim(rigs[2], 20), 0);
	KUNIT_EXPECT_EQ(test, co5300_model_state(rigs[3]->slot).level, 192);

	for (dark = 0; dark < ARRAY_SIZE(rigs); dark++) {
		rig_blank_to_off(rigs[dark]);
		for (i = dark + 1; i < ARRAY_SIZE(rigs); i++)
			rig_expect_lit(rigs[i]);
	}
}

RIG_SUITE(lifecycle, "Tests of the drivers' life cycle",
	  RIG_CASE(unbind_dark_and_lit, rig_panels),
	  RIG_CASE(remove_the_overlay_dark_and_lit, rig_panels),
	  RIG_CASE(the_overlay_stays_while_a_host_holds_the_panel, hosted),
	  KUNIT_CASE(another_panels_overlay_may_go),
	  RIG_CASE(suppliers_may_come_in_any_order, suppliers),
	  KUNIT_CASE(hpd_provider_may_come_after_the_panel),
	  KUNIT_CASE(a_late_hpd_pin_that_is_busy_is_named),
	  RIG_CASE(a_shared_rail_may_be_cut_by_its_other_user, sharings),
	  RIG_CASE(a_rail_that_is_always_on_needs_no_off_time, always_on),
	  KUNIT_CASE(an_enable_pin_needs_the_off_time),
	  KUNIT_CASE(four_panels_at_once));

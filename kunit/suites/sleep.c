// SPDX-License-Identifier: GPL-2.0-only
/* The CO5300 between a blank and power-off: the quick wake, and deep standby. */

#include <linux/regulator/consumer.h>

#include "../board/models/co5300.h"
#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

static const struct setup buses[] = {
	{ .panel = "co5300-dsi" },
	{ "command mode", "co5300-dsi", TWEAKS(COMMAND_MODE) },
	{ .panel = "co5300-qspi" }, { .panel = "co5300-qspi1" }, { .panel = "co5300-spi4" },
	{ "rails that stay", "co5300-spi3", TWEAKS(FIXED_RAILS), FIXED_KNOBS },
};

RIG_PARAMS(buses)

static void a_wake_soon_after_a_blank_takes_t4(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	ktime_t start;

	rig_light(rig);
	rig_blank(rig);
	rig_sleep(1000);
	KUNIT_EXPECT_FALSE(test, rig->slot->lit);
	EXPECT_HAS(test, rig_debugfs(rig, "status"), "state: powered\n");

	canvas_invert(rig->shown, &(struct drm_rect)RECT(10, 10, 20, 20));
	start = ktime_get_boottime();
	rig_light(rig);
	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.resets, 0);

	/* A command-mode host is given three frames after its enable(). */
	EXPECT_WITHIN(test, rig->slot->stats.lit_at - start, MS(60),
		      MS(rig->setup.name && !rig_is_spi(rig) ? 70 : 61));

	/* The timer of the blank is void. */
	rig_sleep(RIG_REST_MS);
	rig_expect_lit(rig);
}

static const struct setup front_ends[] = { { .panel = "co5300-dsi" }, { .panel = "co5300-qspi" } };

RIG_PARAMS(front_ends)

/* Runtime PM may be a quarter late. */
static void expect_off_after(struct rig *rig, unsigned int ms)
{
	rig_light(rig);
	rig_blank(rig);
	rig_sleep(ms - 1);
	KUNIT_EXPECT_TRUE(rig->test, rig->slot->pin[PIN_POWER]);
	rig_sleep(ms / 4 + 2);
	rig_expect_off(rig);
	KUNIT_EXPECT_STREQ(rig->test, rig_sysfs(rig, "power/runtime_status"), "suspended\n");
}

static void the_rails_follow_runtime_pm(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	KUNIT_EXPECT_STREQ(test, rig_sysfs(rig, "power/autosuspend_delay_ms"), "2000\n");
	expect_off_after(rig, 2000);
	KUNIT_EXPECT_EQ(test, rig_store(rig, "power/autosuspend_delay_ms", "400", 3), 0);
	expect_off_after(rig, 400);
}

static void without_a_delay_no_time_is_wasted(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	KUNIT_EXPECT_EQ(test, rig_store(rig, "power/autosuspend_delay_ms", "0", 1), 0);
	rig_light(rig);
	rig_blank_to_off(rig);
	if (rig_is_spi(rig))
		rig_expect_interval(rig, "standby", MS(120));
	else
		rig_expect_interval(rig, "T6", MS(83));
}

static void a_wake_at_once_lets_the_controller_rest(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	rig_light(rig);
	rig_blank(rig);
	rig_light(rig);
	rig_expect_lit(rig);
	rig_expect_interval(rig, "rest", MS(120));
}

static void modes_left_during_sleep_are_gone_at_the_wake(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	int on;

	for (on = 1; on >= 0; on--) {
		KUNIT_EXPECT_EQ(test, rig_switch(rig, "idle_mode", on), 0);
		KUNIT_EXPECT_EQ(test, rig_switch(rig, "high_brightness_mode", on), 0);
		rig_light(rig);
		KUNIT_EXPECT_EQ(test, co5300_model_state(rig->slot).idle, on);
		KUNIT_EXPECT_EQ(test, co5300_model_state(rig->slot).high_brightness, on);
		rig_blank(rig);
	}
}

static const struct setup forgetful[] = {
	{ NULL, "co5300-qspi", .knobs.forgets_asleep = 1 },
	{ "RGB888 at the default clock", "co5300-qspi",
	  TWEAKS(FORMAT("rgb888"), DROP("panel", "spi-max-frequency")),
	  { .forgets_asleep = 1, .transfer_us = 30 }, .depth = 24 },
	{ NULL, "co5300-spi4", .knobs.forgets_asleep = 1 },
};

RIG_PARAMS(forgetful)

/* That the memory works in sleep is only inferred. One line cannot carry a frame within T4. */
static void a_controller_that_forgets_in_sleep_gets_its_picture(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	struct slot *slot = rig->slot;
	int round;

	for (round = 0; round < 2; round++) {
		rig_light(rig);
		rig_expect_interval(rig, "T4", MS(60));
		if (slot->type->strap == STRAP_4_WIRE) {
			KUNIT_EXPECT_STREQ(test, slot->violation, "stale memory is shown");
			slot->violations--;
			EXPECT_WITHIN(test, slot->stats.last_bit - slot->stats.lit_at, 0, MS(13));
		}
		rig_expect_lit(rig);
		rig_blank(rig);
	}
}

static void chip_select_is_low_while_the_panel_is_off(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi", .tweaks =
			      TWEAKS(STR("panel", "pinctrl-names", "default\0sleep"),
				     REF("panel", "pinctrl-0", "bus"),
				     REF("panel", "pinctrl-1", "low")));
	int round;

	for (round = 0; round < 2; round++) {
		KUNIT_EXPECT_TRUE(test, rig->slot->select_parked);
		rig_light(rig);
		rig_expect_lit(rig);
		rig_blank_to_off(rig);
	}
}

static void a_watched_panel_may_reset_itself_in_sleep(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi", .tweaks = TWEAKS(HEALTH(60000)));

	rig_light(rig);
	rig_blank(rig);
	co5300_model_discharge(rig->slot);
	rig_light(rig);
	rig_expect_lit(rig);
}

/* As on a Raspberry Pi. */
#define ONLY_A_PIN	TWEAKS(FLAG("vci", "regulator-always-on"),	\
			       REF("panel", "iovcc-supply", "vci")), \
			{ .rail_shared = 1, .one_rail = 1, .enable_not_vci = 1 }

static const struct setup fixed_rails[] = {
	{ NULL, "co5300-dsi", TWEAKS(FIXED_RAILS), FIXED_KNOBS },
	{ NULL, "co5300-qspi", TWEAKS(FIXED_RAILS), FIXED_KNOBS },
	{ "only an enable pin", "co5300-dsi", ONLY_A_PIN },
	{ "only an enable pin", "co5300-spi4", ONLY_A_PIN },
};

RIG_PARAMS(fixed_rails)

static void deep_standby_when_the_rails_stay(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	KUNIT_EXPECT_EQ(test, rig_store(rig, "power/autosuspend_delay_ms", "0", 1), 0);
	rig_light(rig);
	rig->slot->commands[0] = '\0';
	rig_blank_to_off(rig);
	EXPECT_HAS(test, rig->slot->commands, "28, 10, 4f 01");
	rig_expect_interval(rig, "standby", MS(120));
	KUNIT_EXPECT_TRUE(test, co5300_model_state(rig->slot).standby);

	/* Reset low costs current, but the pin may switch VCI on another module. */
	KUNIT_EXPECT_EQ(test, rig->slot->pin[PIN_RESET], !rig->slot->knobs.enable_not_vci);

	rig_light(rig);
	rig_expect_lit(rig);
}

static void deep_standby_when_another_device_takes_the_rail_later(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi", .tweaks = TWEAKS(ONE_RAIL),
			      .knobs = FIXED_KNOBS);
	struct regulator *other = regulator_get(rig->panel, "vci");

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, other);
	rig_light(rig);
	KUNIT_EXPECT_EQ(test, regulator_enable(other), 0);
	rig_blank_to_off(rig);
	KUNIT_EXPECT_TRUE(test, co5300_model_state(rig->slot).standby);

	KUNIT_EXPECT_EQ(test, regulator_disable(other), 0);
	regulator_put(other);
}

RIG_SUITE(sleep, "Tests of the CO5300's sleep and deep standby",
	  RIG_CASE(a_wake_soon_after_a_blank_takes_t4, buses),
	  RIG_CASE(the_rails_follow_runtime_pm, front_ends),
	  RIG_CASE(without_a_delay_no_time_is_wasted, front_ends),
	  RIG_CASE(a_wake_at_once_lets_the_controller_rest, front_ends),
	  RIG_CASE(modes_left_during_sleep_are_gone_at_the_wake, front_ends),
	  RIG_CASE(a_controller_that_forgets_in_sleep_gets_its_picture, forgetful),
	  KUNIT_CASE(chip_select_is_low_while_the_panel_is_off),
	  KUNIT_CASE(a_watched_panel_may_reset_itself_in_sleep),
	  RIG_CASE(deep_standby_when_the_rails_stay, fixed_rails),
	  KUNIT_CASE(deep_standby_when_another_device_takes_the_rail_later));

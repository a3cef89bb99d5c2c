// SPDX-License-Identifier: GPL-2.0-only
/* A CO5300 through a real system suspend, on boards and hosts of each kind. */

#include "../board/models/co5300.h"
#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

static const struct setup boards[] = {
	{ .panel = "co5300-qspi" }, { .panel = "co5300-spi4" },
	{ "it cannot be read", "co5300-qspi", .knobs.sdo_open = 1 },
	{ "no slow clock", "co5300-spi4", .knobs.one_clock = 1 },
	{ NULL, "co5300-dsi", TWEAKS(COMMAND_MODE) },
	{ "it cannot be read", "co5300-dsi", TWEAKS(COMMAND_MODE), { .sdo_open = 1 } },
	{ "a host that blanks early", "co5300-dsi", TWEAKS(COMMAND_MODE), { .blanks_early = 1 } },
};

RIG_PARAMS(boards)

static struct rig *always_on(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	KUNIT_ASSERT_EQ(test, rig_switch(rig, "always_on", true), 0);
	rig_prepare_picture(rig);

	return rig;
}

/* The suspend comes straight after the modeset. */
static void it_never_goes_dark(struct kunit *test)
{
	struct rig *rig = always_on(test);
	const struct knobs *knobs = &rig->slot->knobs;
	ktime_t start;

	rig_flip(rig, rig->shown, NULL, 0);
	start = ktime_get_boottime();
	rig_suspend(rig);
	rig_sleep(RIG_REST_MS);
	rig_expect_lit(rig);
	KUNIT_EXPECT_LT(test, rig->slot->stats.lit_at - start, MS(100));
	KUNIT_EXPECT_EQ(test, rig->slot->stats.resets, 0);

	/* A panel that says that it is lit has its picture still. */
	rig->slot->stats.pixels = 0;
	rig_suspend(rig);
	rig_sleep(RIG_REST_MS);
	if (!knobs->sdo_open && !knobs->one_clock)
		KUNIT_EXPECT_EQ(test, rig->slot->stats.pixels, 0);
}

static void it_returns_if_the_board_cut_its_power(struct kunit *test)
{
	struct rig *rig = always_on(test);
	int round;

	rig->slot->knobs.reset_in_suspend = 1;
	rig_light(rig);
	KUNIT_EXPECT_EQ(test, rig_switch(rig, "high_brightness_mode", true), 0);
	for (round = 0; round < 2; round++) {
		rig_suspend(rig);
		rig_sleep(1000);
		rig_expect_lit(rig);
		KUNIT_EXPECT_TRUE(test, co5300_model_state(rig->slot).high_brightness);
	}
}

/* The resume's modeset switches the backlight on again, as it does for any panel. */
static void the_backlight_is_as_sysfs_says(struct kunit *test)
{
	struct rig *rig = always_on(test);
	char name[80];

	snprintf(name, sizeof(name), "backlight/%s/bl_power", dev_name(rig->panel));
	rig_light(rig);
	KUNIT_EXPECT_EQ(test, rig_store(rig, name, "4", 1), 0);
	KUNIT_EXPECT_FALSE(test, rig->slot->lit);

	rig_suspend(rig);
	rig_sleep(1000);
	KUNIT_EXPECT_STREQ(test, rig_sysfs(rig, name), "0\n");
	rig_expect_lit(rig);
}

/* The board objects to a panel that still has power as the system sleeps. */
static void without_always_on_it_does_not_wait_for_runtime_pm(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	rig->slot->knobs.off_in_suspend = 1;
	rig_light(rig);
	rig_suspend(rig);
	rig_settle(rig);
	rig_expect_lit(rig);

	rig_blank(rig);
	rig_suspend(rig);
	rig_expect_off(rig);

	rig_light(rig);
	rig_blank(rig);
	rig_sleep(1000);
	KUNIT_EXPECT_TRUE_MSG(test, rig->slot->pin[PIN_POWER], "the quick wake is lost");
}

RIG_SUITE(suspend, "Tests of a CO5300 in system suspend",
	  RIG_CASE(it_never_goes_dark, boards),
	  RIG_CASE(it_returns_if_the_board_cut_its_power, boards),
	  RIG_CASE(the_backlight_is_as_sysfs_says, boards),
	  RIG_CASE(without_always_on_it_does_not_wait_for_runtime_pm, boards));

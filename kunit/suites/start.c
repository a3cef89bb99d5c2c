// SPDX-License-Identifier: GPL-2.0-only
/* From the driver's arrival to the first light. */

#include "../board/faults.h"
#include "../board/models/co5300.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

/* The floor is that of a modeset after a rest. */
static const struct start {
	struct setup setup;
	unsigned int floor_ms;
} starts[] = {
	{ { NULL, "kingtech", TWEAKS(OFF_ON_DELAY(510)) }, 141 },
	{ { NULL, "kingtech-platform", TWEAKS(OFF_ON_DELAY(510), ENABLE_PIN) }, 141 },
	{ { NULL, "huawei", TWEAKS(OFF_ON_DELAY(510)) }, 81 },
	{ { NULL, "leadtek", TWEAKS(OFF_ON_DELAY(520)) }, 212 },
	{ { "no delay", "kingtech" }, 510 + 141 },
	{ { "too short a delay", "leadtek", TWEAKS(OFF_ON_DELAY(519)) }, 520 + 212 },
	{ { "a regulator that ignores the delay", "huawei",
	    TWEAKS(FALLIBLE("vdd"), OFF_ON_DELAY(510)) }, 510 + 81 },
};

RIG_PARAMS(starts)

static void bind_and_light(struct rig *rig)
{
	KUNIT_ASSERT_TRUE(rig->test, rig_bind(rig));
	rig_open(rig);
	rig->no_framebuffer = true;
	rig_light(rig);
	rig_expect_lit(rig);
}

static void no_off_time_is_waited_if_the_supply_keeps_it(struct kunit *test)
{
	const struct start *row = test->param_value;
	struct rig *rig = rig_plug(test, &row->setup);
	ktime_t start;

	KUNIT_ASSERT_TRUE(test, rig_apply(rig));
	rig_unbind(rig);
	rig_sleep(RIG_REST_MS);

	start = ktime_get_boottime();
	bind_and_light(rig);
	EXPECT_WITHIN(test, rig->slot->stats.lit_at - start, MS(row->floor_ms),
		      MS(row->floor_ms + 4));
}

/* The model checks it: straight after the supply's registration, and after an unbind. */
static void the_off_time_is_kept_by_the_supply_or_the_driver(struct kunit *test)
{
	struct rig *rig = rig_plug(test, test->param_value);

	KUNIT_ASSERT_TRUE(test, rig_apply(rig));
	bind_and_light(rig);
	rig_close(rig);
	rig_unbind(rig);
	bind_and_light(rig);
}

static const struct setup on_aux[] = {
	{ .panel = "kingtech" }, { "AUX only in probe", "huawei", .knobs.aux_in_probe = 1 },
};

RIG_PARAMS(on_aux)

static void other_devices_do_not_wait_for_the_off_time(struct kunit *test)
{
	struct rig *rig = rig_plug(test, test->param_value);
	struct device_driver *driver;
	ktime_t start;

	KUNIT_ASSERT_TRUE(test, rig_apply(rig));
	driver = rig->panel->driver;
	rig_unbind(rig);

	start = ktime_get_boottime();
	KUNIT_EXPECT_EQ(test, driver_attach(driver), 0);
	KUNIT_EXPECT_LT(test, ktime_get_boottime() - start, MS(1));

	board_finish_probing();
	KUNIT_EXPECT_TRUE(test, rig_is_bound(rig));
	bind_and_light(rig);
}

static void the_modes_do_not_wait_for_hpd_again(struct kunit *test)
{
	struct rig *rig = RIG(test, "kingtech", .knobs.hpd_misses = 100);
	ktime_t start = ktime_get_boottime();

	KUNIT_EXPECT_GT(test, rig_probe_modes(rig), 0);
	KUNIT_EXPECT_LT(test, ktime_get_boottime() - start, MS(1));
}

static const struct setup silent_in_probe[] = {
	{ "no HPD", "huawei", TWEAKS(AUX_BACKLIGHT), { .aux_backlight = 1, .hpd_misses = 3 } },
	{ "no AUX", "kingtech", TWEAKS(AUX_BACKLIGHT), { .aux_backlight = 1, .aux_dead = 1 } },
	{ "no HPD, and AUX only with video", "kingtech", TWEAKS(AUX_BACKLIGHT),
	  { .aux_backlight = 1, .hpd_misses = 3, .aux_in_probe = 1, .aux_blind = 1 } },
};

RIG_PARAMS(silent_in_probe)

static void an_aux_backlight_is_found_after_the_probe(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	rig->no_framebuffer = true;
	if (rig->slot->knobs.aux_dead) {
		rig_light(rig);
		KUNIT_EXPECT_FALSE(test, rig->slot->lit);
		EXPECT_HAS(test, rig_debugfs(rig, "status"), "error: cannot set up the backlight");
		rig_blank(rig);
		rig->slot->knobs.aux_dead = 0;
	}

	rig_light(rig);
	rig_expect_lit(rig);
	EXPECT_HAS(test, rig_debugfs(rig, "status"), "error: none\n");
	KUNIT_EXPECT_EQ(test, rig_dim(rig, 100), 0);
}

static const struct setup amoleds[] = {
	{ .panel = "co5300-qspi" }, { .panel = "co5300-spi4" }, { .panel = "co5300-dsi" },
	{ "command mode", "co5300-dsi", TWEAKS(COMMAND_MODE) },
	{ "with a health check", "co5300-qspi", TWEAKS(HEALTH(60000)) },
};

RIG_PARAMS(amoleds)

/* One run for each step that could be the first to fail. Nobody commits again. */
static void an_amoled_lights_once_its_bus_works_again(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	unsigned int step;

	rig_prepare_picture(rig);
	for (step = 1; test->status != KUNIT_FAILURE; step++) {
		board_faults = (struct faults){ .at = step, .run = UINT_MAX };
		rig_light(rig);
		if (!board_faults.kind)
			break;
		if (!rig->slot->pin[PIN_POWER])
			rig_expect_off(rig);

		board_faults = (struct faults){ };
		rig_sleep(RIG_REST_MS);
		rig_expect_lit(rig);
		rig_blank_to_off(rig);
	}
	KUNIT_EXPECT_GT(test, step, 10);
}

static const struct setup late_errors[] = {
	{ .panel = "co5300-qspi" }, { .panel = "co5300-dsi" },
	{ "no reset pin", "co5300-qspi", TWEAKS(NO_RESET), { .reset_tied = 1 } },
};

RIG_PARAMS(late_errors)

/* A host may report a timeout for a transfer that the panel has received. */
static void a_command_that_fails_but_arrives_keeps_its_intervals(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	unsigned int run, step;
	bool failed;

	rig_prepare_picture(rig);
	for (run = 1; run <= 3; run += 2) {
		for (step = 1, failed = true; failed && test->status != KUNIT_FAILURE; step++) {
			board_faults = (struct faults){ .at = step, .run = run, .arrives = true };
			rig_light(rig);
			rig_blank(rig);
			failed = board_faults.kind;

			board_faults = (struct faults){ };
			rig_sleep(RIG_REST_MS);
			rig_expect_legal(rig);
			rig_expect_off(rig);
		}
		KUNIT_EXPECT_GT(test, step, 10);
	}
}

/* The timed write is among the first operations. */
static void one_failed_write_does_not_end_the_health_check(struct kunit *test)
{
	unsigned int step;

	for (step = 1; step < 6; step++) {
		struct rig *rig = RIG(test, "co5300-qspi", .tweaks = TWEAKS(HEALTH(500)));

		rig_prepare_picture(rig);
		board_faults = (struct faults){ .at = step, .run = 1 };
		rig_light(rig);
		rig_blank(rig);
		rig_light(rig);

		co5300_model_discharge(rig->slot);
		rig_sleep(RIG_REST_MS);
		rig_expect_lit(rig);
		EXPECT_LOGGED(rig, "the controller cannot read", 0);
		rig_end(rig);
	}
}

RIG_SUITE(start, "Tests of the first light after a probe",
	  RIG_CASE(no_off_time_is_waited_if_the_supply_keeps_it, starts),
	  RIG_CASE(the_off_time_is_kept_by_the_supply_or_the_driver, starts),
	  RIG_CASE(other_devices_do_not_wait_for_the_off_time, on_aux),
	  KUNIT_CASE(the_modes_do_not_wait_for_hpd_again),
	  RIG_CASE(an_aux_backlight_is_found_after_the_probe, silent_in_probe),
	  RIG_CASE(an_amoled_lights_once_its_bus_works_again, amoleds),
	  RIG_CASE(a_command_that_fails_but_arrives_keeps_its_intervals, late_errors),
	  KUNIT_CASE(one_failed_write_does_not_end_the_health_check));

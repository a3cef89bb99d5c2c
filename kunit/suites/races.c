// SPDX-License-Identifier: GPL-2.0-only
/*
 * Everything at once, under lockdep. The board has one CPU, so threads meet
 * wherever a driver sleeps: at each wait, transfer and lock.
 */

#include <linux/kthread.h>
#include <linux/prandom.h>

#include "rig/actions.h"
#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/rig.h"

#define RACE_MS		30000

struct racer {
	int (*step)(struct rig *rig, u32 random);
	unsigned int pause_us;
	bool co5300_only;

	struct rig *rig;
	struct task_struct *thread;
	struct rnd_state random;
	unsigned int steps, errors;
};

static int flip(struct rig *rig, u32 random)
{
	struct drm_rect clip = RECT(random % 300, random / 300 % 200, 100, 300);

	if (rig->shown)
		canvas_invert(rig->shown, &clip);

	return rig_commit(rig, rig->active, rig->shown, NULL, 0);
}

static int blank(struct rig *rig, u32 random)
{
	return rig_commit(rig, random % 4, rig->shown, NULL, 0);
}

static int list_modes(struct rig *rig, u32 random)
{
	return rig_probe_modes(rig) ? 0 : -ENOENT;
}

static int race(void *data)
{
	struct racer *racer = data;

	while (!kthread_should_stop()) {
		u32 pause_us = 1 + prandom_u32_state(&racer->random) % racer->pause_us;

		racer->errors += !!racer->step(racer->rig, prandom_u32_state(&racer->random));
		racer->steps++;
		board_sleep_until(ktime_add_us(ktime_get_boottime(), pause_us));
	}

	return 0;
}

static void run(struct rig *rig, struct racer *racers, unsigned int count, unsigned int ms)
{
	struct racer *racer;

	for (racer = racers; racer < racers + count; racer++) {
		if (racer->co5300_only && !rig_is_co5300(rig))
			continue;

		racer->rig = rig;
		prandom_seed_state(&racer->random, rig_options.seed * count + (racer - racers));
		racer->thread = kthread_run(race, racer, "racer");
	}

	rig_sleep(ms);

	for (racer = racers; racer < racers + count; racer++) {
		if (!racer->thread)
			continue;

		kthread_stop(racer->thread);
		KUNIT_EXPECT_GE_MSG(rig->test, racer->steps, 5, "%ps was starved", racer->step);
		KUNIT_EXPECT_EQ_MSG(rig->test, racer->errors, 0, "in %ps", racer->step);
	}
}

static const struct setup boards[] = {
	{ .panel = "kingtech" },
	{ "backlight over AUX", "huawei",
	  TWEAKS(AUX_BACKLIGHT),
	  { .aux_backlight = 1 } },
	{ .panel = "leadtek" },
	{ NULL, "co5300-dsi", TWEAKS(HEALTH(100)) },
	{ "command mode", "co5300-dsi", TWEAKS(HEALTH(100), COMMAND_MODE) },
	{ NULL, "co5300-qspi", TWEAKS(HEALTH(100)) },
	{ NULL, "co5300-spi4", TWEAKS(HEALTH(100)) },
	{ NULL, "co5300-spi3", TWEAKS(HEALTH(100)) },
};

RIG_PARAMS(boards)

static void everything_at_once(struct kunit *test)
{
	struct racer racers[] = {
		{ action_dim, 100000 }, { action_switch_mode, 100000, true }, { flip, 400000 },
		{ blank, 1500000 }, { list_modes, 500000 }, { action_discharge, 3000000, true },
	};
	struct rig *rig = rig_new(test, test->param_value);

	rig->no_framebuffer = true;
	rig_light(rig);
	run(rig, racers, ARRAY_SIZE(racers), RACE_MS);

	/* Without a modeset, if it was left on. */
	rig_light(rig);
	rig_sleep(1000);
	KUNIT_EXPECT_EQ(test, rig_dim(rig, 12), 0);
	if (rig_is_co5300(rig)) {
		KUNIT_EXPECT_EQ(test, rig_switch(rig, "idle_mode", false), 0);
		KUNIT_EXPECT_EQ(test, co5300_model_state(rig->slot).level, 12);
	}
	rig_expect_lit(rig);
}

static const struct setup spi_buses[] = {
	{ NULL, "co5300-qspi", .knobs.max_transfer = 4096 },
	{ .panel = "co5300-spi4" }, { .panel = "co5300-spi3" },
};

RIG_PARAMS(spi_buses)

/* The model objects to any command inside a pixel write. */
static void brightness_during_a_stream_of_frames(struct kunit *test)
{
	struct racer racers[] = { { flip, 1 }, { action_dim, 3000 } };
	struct rig *rig = rig_new(test, test->param_value);

	rig_light(rig);
	run(rig, racers, ARRAY_SIZE(racers), 1000);
	rig_settle(rig);

	rig_expect_lit(rig);
	EXPECT_WITHIN(test, co5300_model_state(rig->slot).level, 1, 15);
}

/* The second has a rail for both VCI and IOVCC. */
static void two_panels_share_a_bus_and_its_dc_line(struct kunit *test)
{
	struct racer others[] = { { flip, 1 }, { action_dim, 3000 } }, first = { flip, 20000 };
	struct rig *one = RIG(test, "co5300-spi4", .knobs.rail_shared = 1,
			      .tweaks = TWEAKS(FLAG("iovcc", "regulator-always-on"), HEALTH(100)));
	struct rig *two = RIG(test, "co5300-second", .knobs = { .few_wires = 1, .one_rail = 1 });

	rig_light(one);
	rig_light(two);

	first.rig = one;
	prandom_seed_state(&first.random, rig_options.seed);
	first.thread = kthread_run(race, &first, "racer");
	run(two, others, ARRAY_SIZE(others), 2000);
	kthread_stop(first.thread);

	rig_settle(one);
	rig_expect_lit(one);
	rig_expect_lit(two);
	KUNIT_EXPECT_EQ(test, one->slot->stats.resets, 0);

	/* The pin outlasts the panel that took it first. */
	rig_unbind(one);
	canvas_invert(two->shown, NULL);
	rig_light(two);
	rig_expect_lit(two);
}

RIG_SUITE(races, "Tests of the drivers under concurrent use",
	  RIG_CASE(everything_at_once, boards),
	  RIG_CASE(brightness_during_a_stream_of_frames, spi_buses),
	  KUNIT_CASE(two_panels_share_a_bus_and_its_dc_line));

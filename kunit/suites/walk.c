// SPDX-License-Identifier: GPL-2.0-only
/* A seeded random walk through all that a user or a board can do to a panel. */

#include <linux/prandom.h>
#include <linux/sizes.h>

#include <drm/drm_modeset_helper.h>

#include "rig/actions.h"
#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/rig.h"

/* The measurement itself varies by this much. */
#define MEMORY_NOISE	SZ_128K
#define WARM_UP_STEPS	50

static const struct setup boards[] = {
	{ .panel = "kingtech" }, { .panel = "kingtech-platform" },
	{ .panel = "huawei" }, { .panel = "huawei-platform" },
	{ NULL, "leadtek", TWEAKS(ROTATION(180)), .turn = 180 },
	{ NULL, "co5300-dsi", TWEAKS(HEALTH(1000)) },
	{ "command mode", "co5300-dsi", TWEAKS(HEALTH(1000), COMMAND_MODE) },
	{ "deaf in video", "co5300-dsi", TWEAKS(NO_COMMANDS_IN_VIDEO), { .deaf_in_video = 1 } },
	{ NULL, "co5300-qspi", TWEAKS(HEALTH(1000)) },
	{ NULL, "co5300-qspi1", TWEAKS(HEALTH(1000)) },
	{ NULL, "co5300-spi4", TWEAKS(HEALTH(1000)) },
	{ NULL, "co5300-spi3", TWEAKS(HEALTH(1000)) },
	{ "no reset line", "co5300-qspi", TWEAKS(HEALTH(1000), NO_RESET), { .reset_tied = 1 } },
};

RIG_PARAMS(boards)

static struct rnd_state random;

static u32 below(u32 limit)
{
	return prandom_u32_state(&random) % limit;
}

/* These return at once, so that the next step may find the driver still busy. */
static void wake(struct rig *rig)
{
	rig_prepare_picture(rig);
	rig_flip(rig, rig->shown, NULL, 0);
}

static void blank(struct rig *rig)
{
	rig_prepare_picture(rig);
	rig_blank(rig);
}

static void draw(struct rig *rig)
{
	struct drm_rect clip = RECT(0, 0, 1 + below(100), 1 + below(100));

	drm_rect_translate(&clip, below(310), below(400));
	rig_prepare_picture(rig);
	if (rig->shown)
		canvas_invert(rig->shown, &clip);
	rig_flip(rig, rig->shown, &clip, below(2));
}

static void flip_without_blocking(struct rig *rig)
{
	rig_prepare_picture(rig);
	KUNIT_EXPECT_EQ(rig->test, rig_flip_nonblocking(rig, rig->shown), 0);
	rig_await_flip(rig);
}

static void change_mode(struct rig *rig)
{
	drm_mode_copy(&rig->mode, rig_mode(rig, below(rig_probe_modes(rig))));
	wake(rig);
}

static void dim(struct rig *rig)
{
	KUNIT_EXPECT_EQ(rig->test, action_dim(rig, below(U32_MAX)), 0);
}

static void switch_mode(struct rig *rig)
{
	if (rig_is_co5300(rig))
		KUNIT_EXPECT_EQ(rig->test, action_switch_mode(rig, below(U32_MAX)), 0);
}

static void pause(struct rig *rig)
{
	rig_sleep(below(1 << below(15)));
}

static void cause_fault(struct rig *rig)
{
	if (!rig_is_co5300(rig))
		rig->slot->knobs.hpd_misses = below(3);
	else if (below(2))
		rig->slot->knobs.te_dead = below(2);
	else if (!rig->slot->knobs.deaf_in_video)
		action_discharge(rig, 0);
}

static void suspend(struct rig *rig)
{
	KUNIT_EXPECT_EQ(rig->test, drm_mode_config_helper_suspend(rig->client.dev), 0);
	KUNIT_EXPECT_FALSE(rig->test, rig->slot->lit);
	pause(rig);
	KUNIT_EXPECT_EQ(rig->test, drm_mode_config_helper_resume(rig->client.dev), 0);
}

static void rebind(struct rig *rig)
{
	rig_unbind(rig);
	rig_expect_off(rig);
	rig_close(rig);
	KUNIT_ASSERT_TRUE(rig->test, rig_bind(rig));
	rig_open(rig);
}

/* Long enough for the health check to have restored the panel. */
static void check_picture(struct rig *rig)
{
	rig_sleep(1800);
	if (rig_is_co5300(rig) && co5300_model_state(rig->slot).idle)
		rig->setup.depth = 3;
	else
		rig->setup.depth = rig_is_spi(rig) ? 16 : 24;

	if (rig->active)
		rig_expect_lit(rig);
	else
		KUNIT_EXPECT_FALSE(rig->test, rig->slot->lit);
}

static void (* const operations[])(struct rig *rig) = {
	wake, wake, blank, blank, draw, draw, draw, change_mode, dim, dim, switch_mode, pause,
	pause, cause_fault, suspend, check_picture, check_picture, flip_without_blocking,
};

/* The panel is in the same state each time. */
static long measure_memory(struct rig *rig)
{
	wake(rig);
	check_picture(rig);

	return rig_memory(rig->test);
}

/* Rebinding would hide what grows in a bound device, so the second half has none. */
static void walk(struct kunit *test)
{
	const struct setup *board = test->param_value;
	unsigned int step = 0, steps = rig_options.steps;
	struct rig *rig = rig_new(test, board);
	long memory = 0;

	rig->no_framebuffer = true;
	prandom_seed_state(&random, (u64)rig_options.seed << 8 | (board - boards));

	while (step < WARM_UP_STEPS + steps) {
		void (*operation)(struct rig *rig) = operations[below(ARRAY_SIZE(operations))];

		if (step++ == WARM_UP_STEPS)
			memory = measure_memory(rig);
		if (step < steps / 2 && !below(20))
			operation = rebind;

		operation(rig);
		KUNIT_ASSERT_EQ_MSG(test, rig->slot->violations, 0, "seed %u, step %u, %ps: %s",
				    rig_options.seed, step, operation, rig->slot->violation);
	}

	memory = measure_memory(rig) - memory;
	kunit_info(test, "%s: %u steps, memory %+ld bytes\n", rig->setup.panel, steps, memory);
	KUNIT_EXPECT_LE(test, memory, MEMORY_NOISE);
}

RIG_SUITE(walk, "A random walk with each panel", RIG_CASE(walk, boards));

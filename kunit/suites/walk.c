// SPDX-License-Identifier: GPL-2.0-only
/* A seeded random walk through all that a user or a board can do to a panel. */

#include <linux/prandom.h>
#include <linux/sizes.h>

#include "../board/faults.h"
#include "../board/models/edp.h"
#include "rig/actions.h"
#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/rig.h"

/* The measurement itself varies by this much. */
#define MEMORY_NOISE	SZ_128K
#define WARM_UP_STEPS	50
/* The driver looks at HPD twice a second. */
#define UNPLUGGED_MS	600

static const struct setup boards[] = {
	{ NULL, "kingtech", TWEAKS(FALLIBLE("vdd")) }, { .panel = "kingtech-platform" },
	{ NULL, "huawei", TWEAKS(DROP("panel", "hpd-gpios")) },
	{ NULL, "huawei-platform", TWEAKS(FALLIBLE("vdd")) },
	{ NULL, "leadtek", TWEAKS(FALLIBLE("vdd"), ROTATION(180)), .turn = 180 },
	{ NULL, "co5300-dsi", TWEAKS(FALLIBLE("vci"), HEALTH(1000)) },
	{ "command mode", "co5300-dsi", TWEAKS(FALLIBLE("iovcc"), HEALTH(1000), COMMAND_MODE) },
	{ "no commands in video", "co5300-dsi", TWEAKS(FALLIBLE("vci"), NO_COMMANDS_IN_VIDEO),
	  { .deaf_in_video = 1 } },
	{ NULL, "co5300-qspi", TWEAKS(FALLIBLE("vbat"), HEALTH(1000)) },
	{ "it cannot be read", "co5300-qspi", .knobs.sdo_open = 1 },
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
	KUNIT_EXPECT_TRUE(rig->test, !action_dim(rig, below(U32_MAX)) || board_faults.kind);
}

static void switch_mode(struct rig *rig)
{
	if (rig_is_co5300(rig))
		KUNIT_EXPECT_TRUE(rig->test,
				  !action_switch_mode(rig, below(U32_MAX)) || board_faults.kind);
}

static void pause(struct rig *rig)
{
	rig_sleep(below(1 << below(15)));
}

/* Long enough for a retry or the health check to have restored the panel. */
static void check_picture(struct rig *rig)
{
	rig_sleep(RIG_RECOVERY_MS);

	/* Once it has been told, user space sets the mode again. */
	if (rig->active && rig_link_is_bad(rig)) {
		rig_blank(rig);
		rig_light(rig);
	}

	if (rig_is_co5300(rig) && co5300_model_state(rig->slot).idle)
		rig->setup.depth = 3;
	else
		rig->setup.depth = rig_is_spi(rig) ? 16 : 24;

	rig_ignore_video_errors(rig);
	if (!rig->active) {
		KUNIT_EXPECT_FALSE(rig->test, rig->slot->lit);
		return;
	}

	rig_expect_lit(rig);
	if (rig_is_co5300(rig) && !rig->slot->knobs.deaf_in_video) {
		struct co5300_model_state model = co5300_model_state(rig->slot);
		char line[32];

		snprintf(line, sizeof(line), "brightness: %u/", model.level);
		EXPECT_HAS(rig->test, rig_debugfs(rig, "status"), line);
		KUNIT_EXPECT_EQ(rig->test, *rig_sysfs(rig, "idle_mode") - '0', model.idle);
	}
}

/* With always_on, the board may also cut the panel's power and not say so. */
static void suspend(struct rig *rig)
{
	struct knobs *knobs = &rig->slot->knobs;
	bool always_on = rig_is_co5300(rig) && !rig_switch(rig, "always_on", below(2)) &&
			 *rig_sysfs(rig, "always_on") == '1';

	knobs->off_in_suspend = !always_on;
	knobs->reset_in_suspend = always_on && below(2);
	rig_suspend(rig);
	if (knobs->reset_in_suspend && !board_faults.kind)
		check_picture(rig);
}

static void start_fault(struct rig *rig)
{
	static const char * const buses[SLOT_COUNT] = { "aux", "regulator on", "dsi", "spi" };
	struct slot *slot = rig->slot;
	bool edp = slot->type->slot == SLOT_EDP;

	board_faults = (struct faults){ .kind = "regulator on" };
	switch (below(5)) {
	case 0:
		board_faults.run = 1 + below(4);
		break;
	case 1:
		slot->knobs.hpd_misses = edp ? below(8) : 0;
		slot->knobs.te_dead = below(2);
		break;
	case 2:
		if (edp)
			edp_model_unplug_for(slot, UNPLUGGED_MS);
		else if (device_property_present(rig->panel, "chipone,health-check-ms"))
			action_discharge(rig, 0);
		break;
	default:
		board_faults.kind = buses[slot->type->slot];
		board_faults.run = 1 + below(1 << below(8));
		board_faults.arrives = below(2);
	}
}

/* Whatever is done during a fault, the picture is right soon after it, and nobody helps. */
static void pass_through_a_fault(struct rig *rig)
{
	static void (* const meanwhile[])(struct rig *rig) = {
		wake, wake, draw, draw, dim, switch_mode, pause, blank, suspend,
	};
	/* Without a reset line, only the bus can switch the panel off in order. */
	unsigned int choices = ARRAY_SIZE(meanwhile) - (rig->slot->knobs.reset_tied ? 2 : 0);
	unsigned int steps = below(4);

	start_fault(rig);
	while (steps--)
		meanwhile[below(choices)](rig);
	rig_sleep(below(UNPLUGGED_MS));

	board_faults = (struct faults){ };
	rig->slot->knobs.hpd_misses = 0;
	rig_sleep(rig->slot->link_lost ? UNPLUGGED_MS : 0);
	check_picture(rig);
}

static void rebind(struct rig *rig)
{
	rig_unbind(rig);
	rig_expect_off(rig);
	rig_close(rig);
	KUNIT_ASSERT_TRUE(rig->test, rig_bind(rig));
	rig_open(rig);
}

static void (* const operations[])(struct rig *rig) = {
	wake, wake, blank, blank, draw, draw, draw, change_mode, dim, dim, switch_mode, pause,
	pause, pass_through_a_fault, pass_through_a_fault, suspend, check_picture,
	flip_without_blocking,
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
		KUNIT_ASSERT_FALSE_MSG(test, rig->slot->violations || test->status == KUNIT_FAILURE,
				       "seed %u, step %u, %ps: %s", rig_options.seed, step,
				       operation, rig->slot->violation);
	}

	memory = measure_memory(rig) - memory;
	kunit_info(test, "%s: %u steps, memory %+ld bytes\n", rig->setup.panel, steps, memory);
	KUNIT_EXPECT_LE(test, memory, MEMORY_NOISE);
}

RIG_SUITE(walk, "A random walk with each panel", RIG_CASE(walk, boards));

// SPDX-License-Identifier: GPL-2.0-only
/* A CO5300 whose reset pin is tied high. The model then objects to deep standby. */

#include "../board/models/co5300.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

#define TIED		TWEAKS(NO_RESET, HEALTH(500)), { .reset_tied = 1 }
#define TIED_AND_FIXED	TWEAKS(NO_RESET, HEALTH(500), FIXED_RAILS), \
			{ .reset_tied = 1, .few_wires = 1, .one_rail = 1, .rail_shared = 1 }

static const struct setup boards[] = {
	{ NULL, "co5300-dsi", TIED }, { NULL, "co5300-qspi", TIED }, { NULL, "co5300-spi3", TIED },
	{ "fixed supplies", "co5300-dsi", TIED_AND_FIXED },
	{ "fixed supplies", "co5300-spi4", TIED_AND_FIXED },
};

RIG_PARAMS(boards)

static void a_soft_reset_replaces_the_pin(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	int round;

	EXPECT_HAS(test, rig_debugfs(rig, "status"), "reset: soft\n");
	for (round = 0; round < 2; round++) {
		rig->slot->commands[0] = '\0';
		rig_light(rig);
		rig_expect_lit(rig);
		EXPECT_HAS(test, rig->slot->commands, "fe 00, 01, fe 00");
		rig_expect_interval(rig, "tRESET", MS(120));
		rig_blank_to_off(rig);
	}
	KUNIT_EXPECT_EQ(test, rig_complaints(rig), 0);
}

static void a_quick_wake_needs_none(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	rig_light(rig);
	rig->slot->stats.resets = 0;
	rig_blank(rig);
	rig_sleep(1000);
	rig_light(rig);
	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.resets, 0);
}

static void the_health_check_restores_the_picture(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	rig_light(rig);
	co5300_model_discharge(rig->slot);
	rig_sleep(2000);
	rig_expect_lit(rig);
}

/* On SPI the probe can send commands. Without that, a picture would stay on for ever. */
static void a_boot_loaders_picture_goes_off(struct kunit *test)
{
	struct rig *rig = RIG_PLUG(test, "co5300-spi4", .knobs = FIXED_KNOBS,
				   .tweaks = TWEAKS(NO_RESET, FIXED_RAILS, BOOT_ON("iovcc"),
						    BOOT_ON("vci")));

	rig->slot->knobs.reset_tied = 1;
	slot_set_pin(rig->slot, PIN_IOVCC, true);
	slot_set_pin(rig->slot, PIN_POWER, true);
	rig_sleep(30);
	co5300_model_send(rig->slot, (const u8[]){ 0x01 }, 1);
	rig_sleep(120);
	co5300_model_send(rig->slot, (const u8[]){ 0x11 }, 1);
	rig_sleep(60);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.resets, 1);

	rig_start(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.resets, 2);
}

RIG_SUITE(reset, "Tests of a CO5300 without a reset line",
	  RIG_CASE(a_soft_reset_replaces_the_pin, boards),
	  RIG_CASE(a_quick_wake_needs_none, boards),
	  RIG_CASE(the_health_check_restores_the_picture, boards),
	  KUNIT_CASE(a_boot_loaders_picture_goes_off));

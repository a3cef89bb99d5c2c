// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panels behind mainline's own host drivers. Those do not survive being
 * unbound, so each chain gets a boot of its own, and its cases share one panel.
 */

#include <linux/pm_runtime.h>

#include <drm/drm_modeset_helper.h>

#include "../board/models/co5300.h"
#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

static const struct setup chains[] = {
	{ .panel = "kingtech-sn65dsi86" },
	{ .panel = "huawei-sn65dsi86" },
	{ NULL, "leadtek-ldb", TWEAKS(MAPPING("jeida-18")), .depth = 18 },
	{ .panel = "leadtek-sn65dsi83" },
	{ NULL, "co5300-dsim", TWEAKS(HEALTH(500)) },
	{ NULL, "co5300-sfc", TWEAKS(HEALTH(500)), { .transfer_us = 30 } },
};

RIG_PARAMS(chains)

static struct rig *open_chain(struct kunit *test)
{
	const struct setup *chain = test->param_value;

	rig_skip_without(test, IS_ENABLED(CONFIG_DRM_SAMSUNG_DSIM) || !strstr(chain->panel, "dsi"),
			 "samsung-dsim");

	return rig_new(test, chain);
}

/*
 * The sleeps of samsung-dsim and ti-sn65dsi83 take up all of t3, and outlast it
 * unless another timer ends one early. The record counts up to enable(), a little later.
 */
static void expect_t3_spent_by_the_host(struct rig *rig)
{
	const struct interval *t3 = slot_interval(rig->slot, "t3");

	KUNIT_ASSERT_NOT_NULL(rig->test, t3);
	EXPECT_WITHIN(rig->test, t3->most, US(50800), US(51100) + rig_ramp_slack(rig));
	if (t3->last <= t3->max)
		return;

	EXPECT_HAS(rig->test, rig_debugfs(rig, "sequence"), "50.000 LONG    VDD to video running");
	rig->slot->violations--;
}

/* Once for each time that the panel is lit. */
static void expect_all_well(struct rig *rig)
{
	if (!strcmp(rig->setup.panel, "leadtek-sn65dsi83"))
		expect_t3_spent_by_the_host(rig);
	else
		KUNIT_EXPECT_NULL(rig->test, strstr(rig_debugfs(rig, "sequence"), "LONG"));

	KUNIT_EXPECT_NULL(rig->test, strstr(rig_debugfs(rig, "sequence"), "SHORT"));
	KUNIT_EXPECT_EQ(rig->test, rig_complaints(rig), rig_logged(rig, "cannot read at 10 MHz"));
	rig_expect_lit(rig);
}

static void lights_blanks_and_lights_again(struct kunit *test)
{
	struct rig *rig = open_chain(test);

	rig_light(rig);
	expect_all_well(rig);
	rig_blank_to_off(rig);
	rig_light(rig);
	expect_all_well(rig);
}

static void lights_straight_after_blanking(struct kunit *test)
{
	struct rig *rig = open_chain(test);

	rig_light(rig);
	expect_all_well(rig);
	rig_blank(rig);

	/* T7: samsung-dsim stops its lanes as it suspends, and reset comes 2 s later. */
	if (rig->slot->type->slot == SLOT_DSI)
		KUNIT_EXPECT_TRUE(test, pm_runtime_suspended(rig->panel->parent));
	rig_light(rig);
	expect_all_well(rig);
}

static void lights_long_after_its_modes_were_read(struct kunit *test)
{
	struct rig *rig = open_chain(test);

	rig_prepare_picture(rig);
	rig_sleep(RIG_REST_MS);
	rig_light(rig);
	expect_all_well(rig);
	if (rig->slot->type->slot == SLOT_EDP)
		EXPECT_HAS(test, rig_debugfs(rig, "status"), "edid: used\n");
}

static void flips_without_blocking(struct kunit *test)
{
	struct rig *rig = open_chain(test);
	struct canvas *back;

	rig_light(rig);
	back = rig_canvas(rig, DRM_FORMAT_XRGB8888, 0);
	canvas_noise(back, NULL, 1);
	KUNIT_ASSERT_EQ(test, rig_flip_nonblocking(rig, back), 0);
	rig_await_flip(rig);
	rig_settle(rig);
	expect_all_well(rig);
}

static void suspends_and_resumes(struct kunit *test)
{
	struct rig *rig = open_chain(test);

	rig_light(rig);
	expect_all_well(rig);
	KUNIT_ASSERT_EQ(test, drm_mode_config_helper_suspend(rig->client.dev), 0);
	rig_sleep(RIG_REST_MS);
	rig_expect_off(rig);
	KUNIT_ASSERT_EQ(test, drm_mode_config_helper_resume(rig->client.dev), 0);
	rig_settle(rig);
	expect_all_well(rig);
}

/* SPI has no host that holds the panel, and this SFC cannot slow down to read it. */
static void stays_lit_through_faults(struct kunit *test)
{
	struct rig *rig = open_chain(test);

	rig_light(rig);
	expect_all_well(rig);
	if (!rig_is_spi(rig))
		KUNIT_ASSERT_EQ(test, board_try_remove(rig->slot), -EBUSY);
	if (rig->slot->type->slot == SLOT_DSI)
		co5300_model_discharge(rig->slot);

	rig_sleep(RIG_REST_MS);
	rig_expect_lit(rig);
}

RIG_SUITE(hosts, "Tests behind mainline's host drivers",
	  RIG_CASE(lights_blanks_and_lights_again, chains),
	  RIG_CASE(lights_straight_after_blanking, chains),
	  RIG_CASE(lights_long_after_its_modes_were_read, chains),
	  RIG_CASE(flips_without_blocking, chains),
	  RIG_CASE(suspends_and_resumes, chains),
	  RIG_CASE(stays_lit_through_faults, chains));

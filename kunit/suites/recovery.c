// SPDX-License-Identifier: GPL-2.0-only
/* After a passing fault the picture returns, although nobody commits again. See also walk.c. */

#include "../board/faults.h"
#include "../board/models/co5300.h"
#include "../board/models/edp.h"
#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

#define MINUTE_MS	60000

static void fail_all(const char *kind)
{
	board_faults = (struct faults){ .kind = kind, .run = UINT_MAX };
}

static void expect_back(struct rig *rig)
{
	board_faults = (struct faults){ };
	rig_sleep(RIG_RECOVERY_MS);
	rig_ignore_video_errors(rig);
	rig_expect_lit(rig);
	KUNIT_EXPECT_FALSE(rig->test, rig_link_is_bad(rig));
	EXPECT_HAS(rig->test, rig_debugfs(rig, "status"), "error: none\n");
}

static const struct setup supplies[] = {
	{ NULL, "kingtech", TWEAKS(FALLIBLE("vdd")) },
	{ NULL, "huawei-platform", TWEAKS(FALLIBLE("vdd")) },
	{ NULL, "leadtek", TWEAKS(FALLIBLE("vdd")) },
	{ NULL, "co5300-dsi", TWEAKS(FALLIBLE("vci")) },
	{ "command mode", "co5300-dsi", TWEAKS(FALLIBLE("vci"), COMMAND_MODE) },
	{ "no commands in video", "co5300-dsi", TWEAKS(FALLIBLE("vci"), NO_COMMANDS_IN_VIDEO),
	  { .deaf_in_video = 1 } },
	{ NULL, "co5300-qspi", TWEAKS(FALLIBLE("vci")) },
};

RIG_PARAMS(supplies)

static struct rig *light_without_a_supply(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	rig->no_framebuffer = true;
	rig_prepare_picture(rig);
	rig_sleep(RIG_REST_MS);
	fail_all("regulator on");
	rig_light(rig);
	KUNIT_EXPECT_FALSE(test, rig->slot->lit);

	return rig;
}

static void a_supply_that_failed_is_tried_again(struct kunit *test)
{
	expect_back(light_without_a_supply(test));
}

static void retries_end_with_a_blank(struct kunit *test)
{
	struct rig *rig = light_without_a_supply(test);

	rig_sleep(1000);
	rig_blank(rig);
	board_faults = (struct faults){ };
	rig->slot->stats.power_ups = 0;
	rig_sleep(MINUTE_MS);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.power_ups, 0);
	rig_ignore_video_errors(rig);
}

/* Where a retry needs a modeset the pauses grow long, so user space is told meanwhile. */
static void a_lasting_fault_is_quiet_and_is_overcome_too(struct kunit *test)
{
	struct rig *rig = light_without_a_supply(test);
	bool by_modeset = rig->slot->type->slot == SLOT_LVDS || rig->slot->type->slot == SLOT_DSI;

	rig_sleep(MINUTE_MS);
	EXPECT_LOGGED(rig, "-supply: cannot switch on", 1);
	KUNIT_EXPECT_LE(test, rig_complaints(rig), 8);
	EXPECT_WITHIN(test, UINT_MAX - board_faults.run, 6, by_modeset ? 8 : 40);
	KUNIT_EXPECT_EQ(test, rig_link_is_bad(rig), by_modeset);

	board_faults = (struct faults){ };
	rig_sleep(by_modeset ? 32000 : 0);
	expect_back(rig);
}

#define NO_HPD_PIN	DROP("panel", "hpd-gpios")

static const struct setup edps[] = {
	{ .panel = "kingtech" }, { .panel = "huawei-platform" },
	{ "HPD by the AUX channel", "huawei", TWEAKS(NO_HPD_PIN) },
	{ "no-hpd", "kingtech", TWEAKS(NO_HPD_PIN, FLAG("panel", "no-hpd")) },
};

RIG_PARAMS(edps)

static void an_edp_panel_that_was_unplugged_returns(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	unsigned int away_ms;

	rig->no_framebuffer = true;
	rig_light(rig);
	rig_sleep(MINUTE_MS);
	KUNIT_EXPECT_EQ_MSG(test, rig->slot->stats.power_ups, 1, "a healthy panel was restarted");

	for (away_ms = 600; away_ms <= MINUTE_MS; away_ms *= 10) {
		rig_log_restart(rig);
		edp_model_unplug_for(rig->slot, away_ms);
		rig_sleep(550);
		KUNIT_EXPECT_NULL(test, strstr(rig_debugfs(rig, "status"), "hpd: high"));
		KUNIT_EXPECT_NULL(test, strstr(rig->text, "error: none"));
		rig_sleep(away_ms - 550);
		expect_back(rig);
		KUNIT_EXPECT_LE(test, rig_complaints(rig), 4);
	}
}

/* Only AUX can tell this, as HPD is high again when the driver next reads it. */
static void an_edp_panel_that_lost_power_for_a_moment_returns(struct kunit *test)
{
	struct rig *rig = RIG(test, "kingtech");

	rig->no_framebuffer = true;
	rig_light(rig);
	edp_model_unplug_for(rig->slot, 20);
	expect_back(rig);
}

static void an_aux_backlight_that_failed_to_switch_on_is_lit(struct kunit *test)
{
	struct rig *rig = RIG(test, "kingtech", .tweaks = TWEAKS(AUX_BACKLIGHT),
			      .knobs.aux_backlight = 1);

	rig->no_framebuffer = true;
	rig_prepare_picture(rig);
	fail_all("aux");
	rig_light(rig);
	KUNIT_EXPECT_FALSE(test, rig->slot->lit);
	expect_back(rig);
}

static const struct setup amoleds[] = {
	{ .panel = "co5300-qspi" }, { .panel = "co5300-spi4" }, { .panel = "co5300-dsi" },
};

RIG_PARAMS(amoleds)

static void a_still_picture_and_its_brightness_are_sent_again(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	unsigned int fault_ms;

	rig_light(rig);
	for (fault_ms = 20; fault_ms < MINUTE_MS; fault_ms *= 10) {
		rig_log_restart(rig);
		fail_all(rig_is_spi(rig) ? "spi" : "dsi");
		canvas_invert(rig->shown, NULL);
		rig_flip(rig, rig->shown, NULL, 0);
		KUNIT_EXPECT_NE(test, rig_dim(rig, fault_ms % 255), 0);
		rig_sleep(fault_ms);
		expect_back(rig);
		KUNIT_EXPECT_EQ(test, co5300_model_state(rig->slot).level, fault_ms % 255);
		KUNIT_EXPECT_LE(test, rig_complaints(rig), 4);
	}
	KUNIT_EXPECT_EQ(test, rig->slot->stats.resets, 0);
}

RIG_SUITE(recovery, "Tests of what follows a passing fault",
	  RIG_CASE(a_supply_that_failed_is_tried_again, supplies),
	  RIG_CASE(retries_end_with_a_blank, supplies),
	  RIG_CASE(a_lasting_fault_is_quiet_and_is_overcome_too, supplies),
	  RIG_CASE(an_edp_panel_that_was_unplugged_returns, edps),
	  KUNIT_CASE(an_edp_panel_that_lost_power_for_a_moment_returns),
	  KUNIT_CASE(an_aux_backlight_that_failed_to_switch_on_is_lit),
	  RIG_CASE(a_still_picture_and_its_brightness_are_sent_again, amoleds));

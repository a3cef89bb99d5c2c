// SPDX-License-Identifier: GPL-2.0-only
/* The panels behind virtual hosts that have one real host's habit each. */

#include <linux/console.h>
#include <linux/fb.h>

#include <drm/drm_panel.h>

#include "../board/faults.h"
#include "../board/models/co5300.h"
#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

#define NO_COMMANDS	{ .deaf_in_video = 1 }

static const struct setup no_commands[] = {
	{ NULL, "co5300-dsi", TWEAKS(NO_COMMANDS_IN_VIDEO), NO_COMMANDS },
	{ "RGB565", "co5300-dsi", TWEAKS(NO_COMMANDS_IN_VIDEO, FORMAT("rgb565")), NO_COMMANDS,
	  .depth = 16 },
	{ "enable() first", "co5300-dsi", TWEAKS(NO_COMMANDS_IN_VIDEO),
	  { .deaf_in_video = 1, .enable_first = 1 } },
	{ "a health check is asked for", "co5300-dsi", TWEAKS(NO_COMMANDS_IN_VIDEO, HEALTH(100)),
	  NO_COMMANDS },
};

RIG_PARAMS(no_commands)

static void no_command_is_sent_during_video(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	ktime_t start = ktime_get_boottime();

	rig_light(rig);
	rig_expect_lit(rig);
	EXPECT_WITHIN(test, rig->slot->stats.lit_at - start, MS(193), MS(203));

	/* These wait for the next wake. */
	KUNIT_EXPECT_EQ(test, rig_dim(rig, 40), 0);
	KUNIT_EXPECT_EQ(test, rig_switch(rig, "high_brightness_mode", true), 0);
	KUNIT_EXPECT_EQ(test, co5300_model_state(rig->slot).level, 192);

	rig->slot->commands[0] = '\0';
	rig_blank_to_off(rig);
	KUNIT_EXPECT_STREQ(test, rig->slot->commands, "28, 10");

	rig_light(rig);
	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, co5300_model_state(rig->slot).level, 40);
	KUNIT_EXPECT_TRUE(test, co5300_model_state(rig->slot).high_brightness);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.dropped, 0);
}

static void a_host_that_refuses_pixels_still_gives_a_picture(struct kunit *test)
{
	struct rig *rig = rig_new(test, &no_commands[0]);

	rig_prepare_picture(rig);
	board_faults = (struct faults){ .at = 20, .run = 1 };
	rig_light(rig);

	EXPECT_LOGGED(rig, "cannot clear frame memory", 1);
	KUNIT_EXPECT_STREQ(test, rig->slot->violation, "stale memory is shown");
	rig->slot->violations--;
	rig_expect_lit(rig);
}

static void without_the_property_such_a_host_gives_black(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-dsi", .knobs = NO_COMMANDS);

	rig_light(rig);
	KUNIT_EXPECT_FALSE(test, rig->slot->lit);
	KUNIT_EXPECT_GT(test, rig->slot->stats.dropped, 0);
	rig->slot->knobs.deaf_in_video = 0;
}

static void light_waits_for_video_that_starts_after_enable(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-dsi", .knobs.enable_first = 1);

	rig_light(rig);
	rig_expect_lit(rig);
}

#define MTK_DP	.aux_in_probe = 1

static const struct setup mediatek[] = {
	{ NULL, "kingtech", TWEAKS(DROP("panel", "hpd-gpios")), { MTK_DP } },
	{ "HPD on a GPIO", "huawei", .knobs = { MTK_DP } },
	{ "no-hpd", "kingtech", TWEAKS(DROP("panel", "hpd-gpios"), FLAG("panel", "no-hpd")),
	  { MTK_DP } },
	{ "backlight over AUX", "huawei", TWEAKS(AUX_BACKLIGHT), { MTK_DP, .aux_backlight = 1 } },
};

RIG_PARAMS(mediatek)

static void edp_meets_its_host_during_probe(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	rig_sleep(RIG_REST_MS);
	rig_light(rig);
	rig_expect_lit(rig);
	if (READS_EDID_IN_PROBE)
		EXPECT_HAS(test, rig_debugfs(rig, "status"), "edid: used\n");
}

static const struct setup toggled[] = {
	{ .panel = "kingtech" }, { .panel = "leadtek" }, { .panel = "co5300-dsi" },
	{ "from deep standby", "co5300-dsi", TWEAKS(FIXED_RAILS), FIXED_KNOBS },
};

RIG_PARAMS(toggled)

static void a_host_may_toggle_enable_alone(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	struct drm_panel *panel = compat_find_panel(rig->panel->of_node);

	rig_light(rig);
	drm_panel_disable(panel);
	KUNIT_EXPECT_FALSE(test, rig->slot->lit);

	drm_panel_enable(panel);
	rig_settle(rig);
	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, rig_complaints(rig), 0);
}

static const struct setup amoleds[] = { { .panel = "co5300-dsi" }, { .panel = "co5300-qspi" } };

RIG_PARAMS(amoleds)

static int blank_nothing(int blank, struct fb_info *info)
{
	return 0;
}

static void another_cards_framebuffer_does_not_dim_the_amoled(struct kunit *test)
{
	static const struct fb_ops ops = { .fb_blank = blank_nothing };
	struct rig *rig = rig_new(test, test->param_value);
	struct fb_info *other = framebuffer_alloc(0, NULL);

	KUNIT_ASSERT_NOT_NULL(test, other);
	other->fbops = &ops;
	rig_light(rig);

	console_lock();
	fb_blank(other, FB_BLANK_UNBLANK);
	fb_blank(other, FB_BLANK_POWERDOWN);
	console_unlock();
	framebuffer_release(other);

	rig_expect_lit(rig);
}

RIG_PARAMS(rig_panels)

/* What modetest -v does: a modeset, the same again, and then page flips. */
static void a_flip_is_accepted_straight_after_a_blocking_commit(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	struct canvas *back = rig_canvas(rig, DRM_FORMAT_XRGB8888, 0);
	unsigned int flip;

	rig_prepare_picture(rig);
	canvas_noise(back, NULL, 1);
	rig_flip(rig, rig->shown, NULL, 0);
	rig_flip(rig, back, NULL, 0);

	for (flip = 0; flip < 4; flip++) {
		KUNIT_ASSERT_EQ(test, rig_flip_nonblocking(rig, &rig->canvases[!(flip % 2)]), 0);
		rig_await_flip(rig);
	}
	rig_settle(rig);
	rig_expect_lit(rig);
}

static void a_modeset_need_not_block(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	ktime_t start;

	rig->no_framebuffer = true;
	rig_prepare_picture(rig);
	start = ktime_get_boottime();
	KUNIT_ASSERT_EQ(test, rig_flip_nonblocking(rig, rig->shown), 0);
	KUNIT_EXPECT_LT(test, ktime_get_boottime() - start, MS(1));
	KUNIT_EXPECT_EQ(test, rig_flip_nonblocking(rig, rig->shown), -EBUSY);

	rig_await_flip(rig);
	rig_settle(rig);
	rig_expect_lit(rig);
}

RIG_SUITE(habits, "Tests with the habits of real hosts and clients",
	  RIG_CASE(no_command_is_sent_during_video, no_commands),
	  KUNIT_CASE(a_host_that_refuses_pixels_still_gives_a_picture),
	  KUNIT_CASE(without_the_property_such_a_host_gives_black),
	  KUNIT_CASE(light_waits_for_video_that_starts_after_enable),
	  RIG_CASE(edp_meets_its_host_during_probe, mediatek),
	  RIG_CASE(a_host_may_toggle_enable_alone, toggled),
	  RIG_CASE(another_cards_framebuffer_does_not_dim_the_amoled, amoleds),
	  RIG_CASE(a_flip_is_accepted_straight_after_a_blocking_commit, rig_panels),
	  RIG_CASE(a_modeset_need_not_block, rig_panels));

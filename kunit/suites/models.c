// SPDX-License-Identifier: GPL-2.0-only
/* The models must fail a driver that is wrong. "make mutate" makes many more such drivers. */

#include "../board/models/co5300.h"
#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/rig.h"

static void expect_broken(struct rig *rig, const char *symbol)
{
	const struct interval *interval = slot_interval(rig->slot, symbol);

	KUNIT_EXPECT_TRUE_MSG(rig->test, interval && interval->broken, "%s was kept", symbol);
}

static void mainline_panel_lvds_breaks_all_five_intervals(struct kunit *test)
{
	struct rig *rig = RIG(test, "leadtek", .tweaks = TWEAKS(MAINLINE_LVDS));

	rig_light(rig);
	KUNIT_EXPECT_EQ(test, rig_wrong_pixels(rig), 0);
	rig_blank(rig);

	expect_broken(rig, "t3");
	expect_broken(rig, "t4");
	expect_broken(rig, "t5");
	expect_broken(rig, "t6");
	expect_broken(rig, "t8");
	rig->slot->violations = 0;
}

static void an_unstrapped_leadtek_shows_18_bit_white_as_grey(struct kunit *test)
{
	struct rig *rig = RIG(test, "leadtek", .tweaks =
			      TWEAKS(MAPPING("jeida-18"), DROP("panel", "sel68-gpios")));
	u32 *row = kunit_kcalloc(test, 1024, sizeof(*row), GFP_KERNEL);

	rig_light(rig);
	canvas_fill(rig->shown, NULL, 0xffffff);
	slot_read_row(rig->slot, 0, row);
	KUNIT_EXPECT_EQ(test, row[0], 0x3f3f3f);
}

static void a_wrong_column_offset_leaves_a_green_stripe(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi",
			      .tweaks = TWEAKS(SET("panel", "chipone,column-offset", 20)));
	u32 *row = kunit_kcalloc(test, 410, sizeof(*row), GFP_KERNEL);

	rig_light(rig);
	slot_read_row(rig->slot, 0, row);
	KUNIT_EXPECT_EQ(test, row[409], GREEN);
	KUNIT_EXPECT_STREQ(test, rig->slot->violation, "stale memory is shown");
	rig->slot->violations = 0;
}

static void a_narrow_window_leaves_a_seam(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi", .knobs.seams = 1);

	rig_light(rig);
	canvas_fill(rig->shown, &(struct drm_rect)RECT(100, 100, 40, 40), 0xffffff);
	rig_flip(rig, rig->shown, NULL, 0);
	rig_settle(rig);
	KUNIT_EXPECT_EQ(test, rig_wrong_pixels(rig), 2 * 40);
}

static void an_early_display_on_is_lost(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-dsi");

	rig_light(rig);
	co5300_model_send(rig->slot, (u8[]){ 0x28 }, 1);
	co5300_model_send(rig->slot, (u8[]){ 0x10 }, 1);
	rig_sleep(120);
	co5300_model_send(rig->slot, (u8[]){ 0x11 }, 1);
	rig_sleep(59);
	rig_expect_legal(rig);

	co5300_model_send(rig->slot, (u8[]){ 0x29 }, 1);
	KUNIT_EXPECT_FALSE(test, rig->slot->lit);
	expect_broken(rig, "T4");
	rig->slot->violations = 0;
	rig_sleep(120);
}

RIG_SUITE(models, "Tests of the panel models",
	  KUNIT_CASE(mainline_panel_lvds_breaks_all_five_intervals),
	  KUNIT_CASE(an_unstrapped_leadtek_shows_18_bit_white_as_grey),
	  KUNIT_CASE(a_wrong_column_offset_leaves_a_green_stripe),
	  KUNIT_CASE(a_narrow_window_leaves_a_seam),
	  KUNIT_CASE(an_early_display_on_is_lost));

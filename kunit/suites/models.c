// SPDX-License-Identifier: GPL-2.0-only
/* The models must fail a driver that is wrong. "make mutate" makes many more such drivers. */

#include <linux/prandom.h>

#include "../board/models/co5300.h"
#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/rig.h"

#define GLASS_COLUMN	22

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

/* As a driver on quad SPI would send it, in no time. Both bytes of each pixel are @byte. */
static void send_window(struct rig *rig, struct drm_rect rect, u8 byte)
{
	int left = GLASS_COLUMN + rect.x1, right = GLASS_COLUMN + rect.x2 - 1;
	size_t size = drm_rect_width(&rect) * drm_rect_height(&rect) * 2;
	u8 *bytes = kunit_kmalloc(rig->test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(rig->test, bytes);
	memset(bytes, byte, size);

	co5300_model_send(rig->slot, (u8[]){ 0x2a, left >> 8, left, right >> 8, right }, 5);
	co5300_model_send(rig->slot, (u8[]){ 0x2b, 0, rect.y1, 0, rect.y2 - 1 }, 5);
	co5300_model_send_pixels(rig->slot, bytes, size);
}

static const struct seam {
	struct setup setup;
	struct drm_rect window;
	u8 byte;
	unsigned int wrong_pixels;
} seams[] = {
	{ { "white", "co5300-qspi" }, RECT(100, 100, 40, 40), 0xff, 4 * 40 },
	{ { "dark", "co5300-qspi" }, RECT(2, 100, 2, 40), 0x08, 2 * 40 },
	{ { "black", "co5300-qspi" }, RECT(100, 100, 40, 40), 0x00, 0 },
	{ { "at the left edge", "co5300-qspi" }, RECT(0, 100, 40, 40), 0xff, 0 },
	{ { "worse panel", "co5300-qspi", .knobs.right_seams = 1 },
	  RECT(0, 100, 40, 40), 0xff, 4 * 40 },
};

RIG_PARAMS(seams)

/* The window sends what the panel already shows. */
static void a_narrow_window_leaves_a_seam_unless_it_is_black(struct kunit *test)
{
	const struct seam *seam = test->param_value;
	struct rig *rig = rig_new(test, &seam->setup);

	rig->shown = rig_canvas(rig, DRM_FORMAT_RGB565, 0);
	canvas_fill(rig->shown, NULL, seam->byte * 0x0101);
	rig_light(rig);

	send_window(rig, seam->window, seam->byte);
	KUNIT_EXPECT_EQ(test, rig_wrong_pixels(rig), seam->wrong_pixels);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.seams, !!seam->wrong_pixels);

	send_window(rig, (struct drm_rect)RECT(0, 100, 410, 40), seam->byte);
	KUNIT_EXPECT_EQ(test, rig_wrong_pixels(rig), 0);
}

static u32 pixel_shown(struct rig *rig, int y)
{
	static u32 row[410];

	/* A look starts at the first row. */
	slot_read_row(rig->slot, 0, row);
	slot_read_row(rig->slot, y, row);

	return row[0];
}

static void a_half_sent_update_can_be_hidden(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi", .knobs.whole_updates = 1);

	rig->shown = rig_canvas(rig, DRM_FORMAT_XRGB8888, 0);
	rig_light(rig);
	rig->slot->stats.updates = 0;

	/* Windows that overlap with the same pixels are one update. */
	send_window(rig, (struct drm_rect)RECT(0, 10, 4, 20), 0xff);
	send_window(rig, (struct drm_rect)RECT(0, 20, 4, 20), 0xff);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.updates, 1);
	KUNIT_EXPECT_EQ(test, pixel_shown(rig, 10), 0);

	send_window(rig, (struct drm_rect)RECT(0, 30, 4, 20), 0x00);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.updates, 2);
	KUNIT_EXPECT_EQ(test, pixel_shown(rig, 10), 0xffffff);
	KUNIT_EXPECT_EQ(test, pixel_shown(rig, 30), 0xffffff);

	rig_sleep(2);
	KUNIT_EXPECT_EQ(test, pixel_shown(rig, 30), 0);
}

#define FLIPS	100

/* On a slow bus, a frame that lies below the last one can follow it unseen. */
static const struct stream {
	struct setup setup;
	unsigned int least;
} streams[] = {
	{ { "quad SPI", "co5300-qspi", .knobs.transfer_us = 30 }, FLIPS },
	{ { "without TE", "co5300-qspi", TWEAKS(DROP("panel", "te-gpios")) }, FLIPS },
	{ { "a controller that pauses", "co5300-qspi", .knobs.pause_us = 60 }, FLIPS },
	{ { "4-wire SPI", "co5300-spi4", .knobs.transfer_us = 30 }, FLIPS * 97 / 100 },
};

RIG_PARAMS(streams)

static void updates_are_counted_as_a_program_counts_its_frames(struct kunit *test)
{
	const struct stream *stream = test->param_value;
	struct rig *rig = rig_new(test, &stream->setup);
	struct rnd_state random;
	unsigned int flip, i;

	prandom_seed_state(&random, rig_options.seed);
	rig->shown = rig_canvas(rig, DRM_FORMAT_XRGB8888, 0);
	rig_light(rig);
	rig->slot->stats.updates = 0;

	for (flip = 0; flip < FLIPS; flip++) {
		for (i = 0; i <= flip % 3; i++) {
			u32 at = prandom_u32_state(&random), size = prandom_u32_state(&random);
			struct drm_rect rect = RECT(at % 200, at / 200 % 500, 1 + size % 410,
						    1 + size / 410 % 502);

			canvas_invert(rig->shown, &rect);
		}
		rig_flip(rig, rig->shown, NULL, 0);
	}
	rig_settle(rig);

	EXPECT_WITHIN(test, rig->slot->stats.updates, stream->least, FLIPS);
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
	  RIG_CASE(a_narrow_window_leaves_a_seam_unless_it_is_black, seams),
	  KUNIT_CASE(a_half_sent_update_can_be_hidden),
	  RIG_CASE(updates_are_counted_as_a_program_counts_its_frames, streams),
	  KUNIT_CASE(an_early_display_on_is_lost));

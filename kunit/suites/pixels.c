// SPDX-License-Identifier: GPL-2.0-only
/* The SPI front end's pixels: the panel equals the framebuffer, and only changes are sent. */

#include <linux/prandom.h>

#include <drm/drm_framebuffer.h>

#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/rig.h"

#define PANEL_PIXELS	(410 * 502)
#define CLIPS(...)	{ __VA_ARGS__ }, ARRAY_SIZE(((struct drm_rect[]){ __VA_ARGS__ }))
#define ONE_LINE(name)	{ name, "co5300-spi4" }
#define GREY		0x808080

/* A window starts on four black columns, before the change or after it, or at the left edge. */
static const struct damage {
	struct setup setup;
	struct drm_rect rects[4];
	unsigned int count;
	unsigned int windows, pixels;
	unsigned int pixels_to_erase;
	u32 background;
} damages[] = {
	{ ONE_LINE("odd start"), CLIPS(RECT(1, 0, 2, 2)), 1, 4 * 2, 4 * 2 },
	{ ONE_LINE("odd width"), CLIPS(RECT(0, 0, 3, 2)), 1, 4 * 2, 4 * 2 },
	{ ONE_LINE("one pixel"), CLIPS(RECT(0, 0, 1, 1)), 1, 2 * 2, 2 * 2 },
	{ ONE_LINE("a thin line"), CLIPS(RECT(0, 0, 10, 1)), 1, 10 * 2, 10 * 2 },
	{ ONE_LINE("odd on all sides"), CLIPS(RECT(7, 9, 4, 6)), 1, 10 * 8, 6 * 8 },
	{ ONE_LINE("the last pixel"), CLIPS(RECT(409, 501, 1, 1)), 1, 6 * 2, 2 * 2 },
	{ ONE_LINE("40x40"), CLIPS(RECT(100, 100, 40, 40)), 1, 44 * 40, 40 * 40 },
	{ ONE_LINE("40x40 on grey"), CLIPS(RECT(100, 100, 40, 40)), 1, 140 * 40, 140 * 40, GREY },
	{ ONE_LINE("40x40 on the darkest blue"), CLIPS(RECT(100, 100, 40, 40)), 1, 140 * 40,
	  140 * 40, 0x000008 },
	{ ONE_LINE("40x40 of black on white"), CLIPS(RECT(100, 100, 40, 40)), 1, 40 * 40, 140 * 40,
	  0xffffff },
	{ ONE_LINE("opposite corners"), CLIPS(RECT(0, 0, 20, 20), RECT(390, 482, 20, 20)), 2,
	  44 * 20, 40 * 20 },
	{ ONE_LINE("tall and apart"), CLIPS(RECT(0, 0, 20, 100), RECT(30, 0, 20, 100)), 2,
	  44 * 100, 40 * 100 },
	{ ONE_LINE("side by side on grey"), CLIPS(RECT(50, 0, 20, 100), RECT(300, 0, 20, 100)), 1,
	  320 * 100, 320 * 100, GREY },
	{ ONE_LINE("cheaper as one"), CLIPS(RECT(0, 0, 4, 2), RECT(10, 0, 4, 2)), 1, 14 * 2,
	  14 * 2 },
	{ ONE_LINE("an L"), CLIPS(RECT(0, 0, 20, 100), RECT(0, 100, 200, 20)), 2, 6000, 6000 },
	{ { "a gap is cheaper than a costly window", "co5300-spi4", .knobs.transfer_us = 30 },
	  CLIPS(RECT(0, 0, 20, 80), RECT(26, 0, 20, 80)), 1, 46 * 80, 46 * 80 },
	{ { "but not a wider one", "co5300-spi4", .knobs.transfer_us = 30 },
	  CLIPS(RECT(0, 0, 20, 80), RECT(32, 0, 20, 80)), 2, 44 * 80, 40 * 80 },
	{ { "an outline is its four bars", "co5300-spi4", .knobs.transfer_us = 15 },
	  CLIPS(RECT(60, 100, 260, 2), RECT(60, 102, 2, 296), RECT(318, 102, 2, 296),
		RECT(60, 398, 260, 2)), 4, 2 * (264 * 2 + 6 * 296), 2 * (260 * 2 + 2 * 296) },
	{ { "whole rows", "co5300-qspi", TWEAKS(WHOLE_ROWS), { .right_seams = 1 } },
	  CLIPS(RECT(50, 10, 4, 4), RECT(300, 12, 4, 4), RECT(8, 400, 2, 2)), 2, 410 * 8, 410 * 8 },
	{ { "turned", "co5300-qspi", TWEAKS(ROTATION(90)), .turn = 90 },
	  CLIPS(RECT(451, 3, 50, 2)), 1, 8 * 52, 4 * 52 },
};

RIG_PARAMS(damages)

static void light_plain(struct rig *rig, u32 colour)
{
	rig->shown = rig_canvas(rig, DRM_FORMAT_XRGB8888, 0);
	canvas_fill(rig->shown, NULL, colour);
	rig_light(rig);
}

static void expect_sent(struct rig *rig, unsigned int windows, u64 pixels)
{
	struct stats *stats = &rig->slot->stats;

	rig_settle(rig);
	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(rig->test, stats->windows, windows);
	KUNIT_EXPECT_EQ(rig->test, stats->pixels, pixels);
	stats->windows = 0;
	stats->pixels = 0;
}

/* A wake sends the frame twice. Then first with damage clips, and with none, in another buffer. */
static void only_the_change_is_sent(struct kunit *test)
{
	const struct damage *damage = test->param_value;
	struct rig *rig = rig_new(test, &damage->setup);
	struct canvas *back;
	unsigned int i;

	light_plain(rig, damage->background);
	expect_sent(rig, rig->slot->type->strap == STRAP_QUAD ? 2 : 3, 2 * PANEL_PIXELS);
	back = rig_canvas(rig, DRM_FORMAT_XRGB8888, 0);
	canvas_copy(back, rig->shown);

	for (i = 0; i < damage->count; i++)
		canvas_invert(rig->shown, &damage->rects[i]);
	rig_flip(rig, rig->shown, damage->rects, damage->count);
	expect_sent(rig, damage->windows, damage->pixels);

	rig_flip(rig, back, NULL, 0);
	expect_sent(rig, damage->windows, damage->pixels_to_erase);

	rig_flip(rig, back, NULL, 0);
	expect_sent(rig, 0, 0);
}

static const struct wiring {
	struct setup setup;
	unsigned int range, pixels;	/* transfers for each */
} wirings[] = {
	{ { .panel = "co5300-qspi" }, 1, 2 },
	{ { "spi-mem only", "co5300-qspi", .knobs.mem_only = 1 }, 1, 1 },
	{ { .panel = "co5300-qspi1" }, 1, 1 },
	{ { .panel = "co5300-spi4" }, 2, 2 },
	{ { .panel = "co5300-spi3" }, 1, 1 },
};

RIG_PARAMS(wirings)

static void a_window_takes_the_fewest_transfers(struct kunit *test)
{
	static const struct drm_rect rects[] = {
		RECT(10, 10, 4, 4), RECT(10, 90, 4, 4), RECT(70, 90, 4, 4), RECT(70, 90, 4, 4),
	};
	static const unsigned int new_ranges[] = { 2, 1, 1, 0 };
	const struct wiring *wiring = test->param_value;
	struct rig *rig = rig_new(test, &wiring->setup);
	unsigned int i;

	light_plain(rig, 0);
	for (i = 0; i < ARRAY_SIZE(rects); i++) {
		rig->slot->stats.transfers = 0;
		canvas_fill(rig->shown, &rects[i], GREY + i * 8);
		rig_flip(rig, rig->shown, NULL, 0);
		rig_settle(rig);
		rig_expect_lit(rig);
		KUNIT_EXPECT_EQ(test, rig->slot->stats.transfers,
				new_ranges[i] * wiring->range + wiring->pixels);
	}
}

/* 411,640 bytes, 15,872 at a time. */
static void a_frame_takes_the_fewest_operations(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi",
			      .knobs = { .mem_only = 1, .max_transfer = 15872 });

	rig_light(rig);
	rig->slot->stats.transfers = 0;
	canvas_invert(rig->shown, NULL);
	rig_flip(rig, rig->shown, NULL, 0);
	rig_settle(rig);
	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.transfers, 26);
}

#define TURNED(degrees) \
	{ #degrees, "co5300-qspi", TWEAKS(ROTATION(degrees)), .turn = degrees }

static const struct setup turns[] = { TURNED(0), TURNED(90), TURNED(180), TURNED(270) };

RIG_PARAMS(turns)

/* Black is also what the driver's copy of the panel starts as; unwritten memory is green. */
static void a_black_frame_is_all_black(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	light_plain(rig, 0);
	expect_sent(rig, 2, 2 * PANEL_PIXELS);
}

static const struct setup wires[] = {
	{ .panel = "co5300-qspi" },
	{ "spi-mem only", "co5300-qspi", .knobs.mem_only = 1 },
	{ "whole rows", "co5300-round", .knobs.right_seams = 1 },
	{ .panel = "co5300-qspi1" },
	{ .panel = "co5300-spi4" },
	{ .panel = "co5300-spi3" },
	{ "9-bit words and whole rows", "co5300-spi3",
	  .knobs = { .nine_bit = 1, .right_seams = 1 } },
};

RIG_PARAMS(wires)

#define CANVASES	3
#define SHORTFALL	101	/* of the last, in pixels */

static u32 below(struct rnd_state *random, u32 limit)
{
	return prandom_u32_state(random) % limit;
}

static struct drm_rect random_rect(struct rnd_state *random, const struct drm_framebuffer *fb,
				   unsigned int side)
{
	int x = below(random, fb->width), y = below(random, fb->height);

	return (struct drm_rect){ x, y, min(x + 1 + below(random, side), fb->width),
				  min(y + 1 + below(random, side), fb->height) };
}

/* Clips are given only if the same buffer stays where it is, as they are otherwise void. */
static void random_flip(struct rig *rig, struct rnd_state *random, struct drm_rect *clips,
			unsigned int margin)
{
	struct canvas *canvas = below(random, 4) ? rig->shown :
						   &rig->canvases[below(random, CANVASES)];
	unsigned int i, count = below(random, 8) ? 1 + below(random, 4) : RIG_MAX_CLIPS;
	unsigned int side = count == RIG_MAX_CLIPS ? 6 : 2 << below(random, 9);

	for (i = 0; i < count; i++) {
		clips[i] = random_rect(random, canvas->fb, side);
		if (below(random, 3))
			canvas_noise(canvas, &clips[i], prandom_u32_state(random));
		else
			canvas_fill(canvas, &clips[i], 0);
	}

	if (canvas == &rig->canvases[CANVASES - 1]) {
		canvas->crtc_x = below(random, 2 * SHORTFALL) - SHORTFALL / 2;
		canvas->crtc_y = below(random, 2 * SHORTFALL) - SHORTFALL / 2;
	} else if (!below(random, 8)) {
		canvas->x = below(random, margin + 1);
		canvas->y = below(random, margin + 1);
	}

	rig_flip(rig, canvas, clips, canvas == rig->shown && below(random, 3) ? count : 0);
}

static void the_panel_always_equals_the_framebuffer(struct kunit *test)
{
	static const struct tweak formats[] = { FORMAT("rgb565"), FORMAT("rgb888") };
	static const u32 limits[] = { 0, 1024, 15872, 65532, 1023, 4099, 333, 40001 };
	static const u32 costs_us[] = { 0, 5, 30, 90 };
	struct drm_rect *clips = kunit_kcalloc(test, RIG_MAX_CLIPS, sizeof(*clips), GFP_KERNEL);
	struct setup setup = *(const struct setup *)test->param_value;
	unsigned int round, flip, shuffle;
	struct rnd_state random;

	prandom_seed_state(&random,
			   rig_options.seed + ((const struct setup *)test->param_value - wires));
	shuffle = below(&random, ARRAY_SIZE(limits));

	/* Each limit and cost, and each pair of rotation and wire format. */
	for (round = 0; round < ARRAY_SIZE(limits); round++) {
		unsigned int margin = below(&random, 2) * 7;
		struct rig *rig;

		setup.turn = round % 4 * 90;
		setup.depth = round < 4 ? 16 : 24;
		setup.knobs.max_transfer = limits[(round + shuffle) % ARRAY_SIZE(limits)];
		setup.knobs.transfer_us = costs_us[(round + round / 4) % ARRAY_SIZE(costs_us)];
		setup.tweaks = setup.knobs.right_seams ?
			       TWEAKS(ROTATION(setup.turn), formats[round / 4], WHOLE_ROWS) :
			       TWEAKS(ROTATION(setup.turn), formats[round / 4]);
		rig = rig_new(test, &setup);

		/* Only on black are windows narrow. */
		rig_canvas(rig, DRM_FORMAT_XRGB8888, margin);
		canvas_noise(rig_canvas(rig, DRM_FORMAT_RGB565, margin), NULL, round);
		canvas_noise(rig_canvas(rig, DRM_FORMAT_ARGB8888, -SHORTFALL), NULL, round);
		rig->shown = &rig->canvases[below(&random, CANVASES)];
		rig_light(rig);

		for (flip = 0; flip < 24; flip++) {
			random_flip(rig, &random, clips, margin);
			if (flip % 3 != 2)
				continue;

			rig_settle(rig);
			KUNIT_ASSERT_EQ_MSG(test, rig_wrong_pixels(rig), 0,
					    "seed %u, round %u, flip %u", rig_options.seed,
					    round, flip);
		}
		KUNIT_EXPECT_EQ(test, rig->slot->stats.seams, 0);
		rig_end(rig);
	}
}

/*
 * Eight bars at a slow clock cross the scan too often, so they go as one window. Its left
 * edge is not that of any bar alone, and passes through a mark that does not change.
 */
static void one_window_around_all_leaves_no_seam(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi",
			      .tweaks = TWEAKS(SET("panel", "spi-max-frequency", 28000000)));
	int x;

	light_plain(rig, 0);
	canvas_fill(rig->shown, &(struct drm_rect)RECT(10, 0, 20, 2), GREY);
	rig_flip(rig, rig->shown, NULL, 0);
	expect_sent(rig, 3, 2 * PANEL_PIXELS + 24 * 2);

	canvas_fill(rig->shown, &(struct drm_rect)RECT(20, 4, 40, 498), GREY);
	for (x = 70; x < 410; x += 50)
		canvas_fill(rig->shown, &(struct drm_rect)RECT(x, 0, 40, 502), GREY);
	rig_flip(rig, rig->shown, NULL, 0);
	expect_sent(rig, 1, 404 * 502);
}

static const struct tall {
	struct setup setup;
	struct drm_rect rects[4];
	unsigned int count;
} talls[] = {
	{ { "a scroll bar", "co5300-qspi" }, CLIPS(RECT(404, 0, 4, 502)) },
	{ ONE_LINE("a top and a bottom bar"), CLIPS(RECT(0, 0, 100, 2), RECT(0, 500, 100, 2)) },
	{ { "a border", "co5300-qspi", .knobs.transfer_us = 30 },
	  CLIPS(RECT(0, 0, 410, 2), RECT(0, 2, 2, 498), RECT(408, 2, 2, 498),
		RECT(0, 500, 410, 2)) },
	{ { "two lines at 59 Hz", "co5300-spi4",
	    .knobs = { .transfer_us = 30, .frame_us = 16949, .te_us = 578 } },
	  CLIPS(RECT(100, 0, 2, 502), RECT(300, 0, 2, 502)) },
};

RIG_PARAMS(talls)

#define TALL_FLIPS	40

/* In one go they would overtake the scan. First at every phase of it, then at its rate. */
static void tall_and_thin_changes_are_cheap_and_do_not_tear(struct kunit *test)
{
	const struct tall *tall = test->param_value;
	struct rig *rig = rig_new(test, &tall->setup);
	struct stats *stats = &rig->slot->stats;
	unsigned int flip, i;
	ktime_t start = 0;

	light_plain(rig, 0);
	*stats = (struct stats){ };
	for (flip = 0; flip < 2 * TALL_FLIPS; flip++) {
		if (flip <= TALL_FLIPS) {
			start = ktime_get_boottime() + MS(20) + US(flip * 420);
			board_sleep_until(start);
		}
		for (i = 0; i < tall->count; i++)
			canvas_invert(rig->shown, &tall->rects[i]);
		rig_flip(rig, rig->shown, NULL, 0);
	}
	KUNIT_EXPECT_LT(test, ktime_get_boottime() - start, MS(17) * (TALL_FLIPS + 1));
	rig_settle(rig);

	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, stats->updates, 2 * TALL_FLIPS);
	KUNIT_EXPECT_EQ(test, stats->torn, 0);
	KUNIT_EXPECT_LT(test, stats->pixels, 2 * TALL_FLIPS * PANEL_PIXELS / 20);
}

/* Columns of icons and labels become tall windows, side by side. */
static void a_dark_list_is_not_sent_as_one_window(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi", .knobs.transfer_us = 30,
			      .tweaks = TWEAKS(SET("panel", "spi-max-frequency", 40000000)));
	struct stats *stats = &rig->slot->stats;
	int y;

	light_plain(rig, 0);
	stats->pixels = 0;
	for (y = 0; y < 502; y += 64) {
		canvas_fill(rig->shown, &(struct drm_rect)RECT(20, y, 44, 54), GREY);
		canvas_fill(rig->shown, &(struct drm_rect)RECT(150, y, 100, 54), GREY);
		canvas_fill(rig->shown, &(struct drm_rect)RECT(370, y, 20, 54), GREY);
	}
	rig_flip(rig, rig->shown, NULL, 0);
	rig_settle(rig);

	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, stats->torn, 0);
	KUNIT_EXPECT_LT(test, stats->pixels, PANEL_PIXELS / 2);
}

static const struct setup largest[] = {
	{ "RGB888", "co5300-spi3", TWEAKS(FORMAT("rgb888")) },
	{ "480x480 in RGB888", "co5300-round",
	  TWEAKS(FORMAT("rgb888"),
		 SET("panel", "chipone,resolution", 480, 480)) },
};

RIG_PARAMS(largest)

/*
 * fail_nth counts this task's allocations down; the commit's own state takes a few.
 * A slab now and then needs a new page, which counts too, so take the least of three flips.
 */
static unsigned int flip_allocations(struct rig *rig, const struct drm_rect *rect)
{
	unsigned int least = UINT_MAX, count, i;

	for (i = 0; i < 3; i++) {
		canvas_invert(rig->shown, rect);
		current->fail_nth = UINT_MAX;
		rig_flip(rig, rig->shown, NULL, 0);
		count = UINT_MAX - current->fail_nth;
		current->fail_nth = 0;

		EXPECT_WITHIN(rig->test, count, 1, 16);
		least = min(least, count);
	}

	return least;
}

static void a_flip_allocates_nothing_for_its_pixels(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	struct drm_rect pixel = RECT(0, 0, 1, 1);

	rig_light(rig);
	KUNIT_EXPECT_EQ(test, flip_allocations(rig, &pixel), flip_allocations(rig, NULL));
}

RIG_SUITE(pixels, "Tests of what the CO5300's SPI front end sends",
	  RIG_CASE(only_the_change_is_sent, damages),
	  RIG_CASE(a_window_takes_the_fewest_transfers, wirings),
	  KUNIT_CASE(a_frame_takes_the_fewest_operations),
	  RIG_CASE(a_black_frame_is_all_black, turns),
	  RIG_CASE(the_panel_always_equals_the_framebuffer, wires),
	  KUNIT_CASE(one_window_around_all_leaves_no_seam),
	  RIG_CASE(tall_and_thin_changes_are_cheap_and_do_not_tear, talls),
	  KUNIT_CASE(a_dark_list_is_not_sent_as_one_window),
	  RIG_CASE(a_flip_allocates_nothing_for_its_pixels, largest));

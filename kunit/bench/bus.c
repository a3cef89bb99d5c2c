// SPDX-License-Identifier: GPL-2.0-only
/* Time on the SPI bus, in RGB565 at 50 MHz unless a row names its clock, and memory. */

#include <linux/prandom.h>

#include <drm/drm_gem.h>

#include "../suites/rig/files.h"
#include "bench.h"

#define SCATTERED	40
/* 10.3 ms for a frame, which would halve the rate if it did not overlap the transfer. */
#define SLOW_CPU_NS	50

/* Its init commands are in the firmware file that guest/bench.sh writes. */
static const struct setup mainline = {
	"mainline", "co5300-spi4",
	TWEAKS(STR("panel", "compatible", "panel-mipi-dbi-spi"), FLAG("panel", "write-only"),
	       REF("panel", "power-supply", "vci"),
	       REF("panel", "reset-gpios", "gpio", LINE(SLOT_SPI, PIN_RESET), 0),
	       SET("panel", "width-mm", 33), SET("panel", "height-mm", 41),
	       PANEL_TIMING(0, 410, 0, 0, 22, 502, 0, 0, 0)),
	{ .few_wires = 1, .one_rail = 1 },
};

/* Mainline's driver leaves seams, which are wrong pixels too. */
static void expect_picture(struct rig *rig)
{
	if (!rig->setup.tweaks || !rig->slot->stats.seams)
		KUNIT_EXPECT_EQ(rig->test, rig_wrong_pixels(rig), 0);
}

static s64 flip_bus_ns(struct rig *rig, struct canvas *canvas, const struct drm_rect *clips,
		       unsigned int count)
{
	s64 before = rig->slot->stats.bus_ns;

	rig_flip(rig, canvas, clips, count);
	rig_settle(rig);
	expect_picture(rig);

	return rig->slot->stats.bus_ns - before;
}

/* On black a window can start anywhere. On any other background it starts at the left edge. */
static const char * const backgrounds[] = { "", "-black" };

static void show_background(struct rig *rig, const char *background)
{
	if (*background)
		canvas_fill(rig->shown, NULL, 0);
	else
		canvas_noise(rig->shown, NULL, 0);
	flip_bus_ns(rig, rig->shown, NULL, 0);
}

/* From unbound to lit, so without the board's own devices. Framebuffers are not counted. */
static void light_and_weigh(struct rig *rig, const char *row, const char *who)
{
	long unbound, bytes;

	KUNIT_ASSERT_TRUE(rig->test, rig_apply(rig));
	rig_unbind(rig);
	unbound = rig_memory(rig->test);

	KUNIT_ASSERT_TRUE(rig->test, rig_bind(rig));
	rig_open(rig);
	rig_light(rig);
	bytes = rig_memory(rig->test) - unbound;

	/* The gauge leaves out shmem, but not a framebuffer from the DMA helper. */
	if (!strcmp(who, "mainline"))
		bytes -= roundup_pow_of_two(rig->shown->buffer->gem->size);
	bench_figure(row, "", who, MS(bytes) / SZ_1M);
}

static s64 scatter(struct rig *rig)
{
	struct drm_rect clips[SCATTERED];
	struct rnd_state random;
	unsigned int i;

	prandom_seed_state(&random, 1);
	for (i = 0; i < SCATTERED; i++) {
		drm_rect_init(&clips[i], prandom_u32_state(&random) % 406,
			      prandom_u32_state(&random) % 498, 4, 4);
		canvas_invert(rig->shown, &clips[i]);
	}

	return flip_bus_ns(rig, rig->shown, clips, SCATTERED);
}

static struct rig *light_with_dear_transfers(struct kunit *test, struct setup setup)
{
	struct rig *rig;

	setup.knobs.transfer_us = 30;
	rig = rig_new(test, &setup);
	rig_light(rig);

	return rig;
}

static void end(struct rig *rig)
{
	if (rig->setup.tweaks)
		bench_end_mainline(rig);
	else
		rig_end(rig);
}

static void scattered_and_dear(struct kunit *test, struct setup setup, const char *row)
{
	struct rig *rig = light_with_dear_transfers(test, setup);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(backgrounds); i++) {
		show_background(rig, backgrounds[i]);
		bench_figure(row, backgrounds[i], setup.name, scatter(rig));
	}
	end(rig);
}

/* A white outline on black, with no damage given. Its floor is its bars, erased one by one. */
static void outline_and_dear(struct kunit *test, struct setup setup)
{
	static const struct drm_rect bars[] = {
		RECT(60, 100, 260, 2), RECT(60, 102, 2, 296), RECT(318, 102, 2, 296),
		RECT(60, 398, 260, 2),
	};
	struct rig *rig = light_with_dear_transfers(test, setup);
	s64 bars_ns = 0;
	unsigned int i;

	show_background(rig, "-black");
	for (i = 0; i < ARRAY_SIZE(bars); i++)
		canvas_invert(rig->shown, &bars[i]);
	bench_figure("outline", "", setup.name, flip_bus_ns(rig, rig->shown, NULL, 0));

	for (i = 0; i < ARRAY_SIZE(bars); i++) {
		canvas_invert(rig->shown, &bars[i]);
		bars_ns += flip_bus_ns(rig, rig->shown, &bars[i], 1);
	}
	if (!setup.tweaks)
		bench_figure("outline", "", "floor", bars_ns);
	end(rig);
}

static void costly_transfers(struct kunit *test)
{
	scattered_and_dear(test, (struct setup){ "ours", "co5300-qspi" }, "scattered-quad");
	scattered_and_dear(test, (struct setup){ "ours", "co5300-qspi1" }, "scattered-qspi1");
	scattered_and_dear(test, (struct setup){ "ours", "co5300-spi4" }, "scattered-spi4");
	scattered_and_dear(test, mainline, "scattered-spi4");
	outline_and_dear(test, (struct setup){ "ours", "co5300-spi4" });
	outline_and_dear(test, mainline);
}

static void small_changes(struct rig *rig, struct canvas *other, const char *background)
{
	static const struct drm_rect corners[] = { RECT(0, 0, 20, 20), RECT(390, 482, 20, 20) };
	const char *who = rig->setup.name;
	struct canvas *first = rig->shown;

	show_background(rig, background);
	canvas_invert(first, &corners[0]);
	canvas_invert(first, &corners[1]);
	bench_figure("corners", background, who,
		     flip_bus_ns(rig, first, corners, ARRAY_SIZE(corners)));

	canvas_copy(other, first);
	canvas_invert(other, &(struct drm_rect)RECT(100, 100, 40, 40));
	bench_figure("found", background, who, flip_bus_ns(rig, other, NULL, 0));

	canvas_copy(first, other);
	bench_figure("same", background, who, flip_bus_ns(rig, first, NULL, 0));
	bench_figure("scattered", background, who, scatter(rig));
}

static void one_line(struct kunit *test, const struct setup *setup)
{
	struct rig *rig = rig_plug(test, setup);
	struct canvas *front, *back;
	unsigned int i;

	light_and_weigh(rig, "memory", setup->name);

	front = rig->shown;
	back = rig_canvas(rig, DRM_FORMAT_XRGB8888, 0);
	canvas_noise(back, NULL, 1);
	bench_figure("full", "", setup->name, flip_bus_ns(rig, back, NULL, 0));

	for (i = 0; i < ARRAY_SIZE(backgrounds); i++)
		small_changes(rig, front, backgrounds[i]);

	bench_light_again(rig, "quick-spi4");

	if (setup == &mainline)
		bench_end_mainline(rig);
}

static void one_line_ours(struct kunit *test)
{
	one_line(test, &(struct setup){ "ours", "co5300-spi4" });
}

static void one_line_mainline(struct kunit *test)
{
	one_line(test, &mainline);
}

#define LARGEST	FORMAT("rgb888"), SET("panel", "chipone,resolution", 480, 480)

static const struct setup largest[] = {
	{ "most-memory", "co5300-round", TWEAKS(LARGEST), { .other_panel = 1 } },
	{ "most-memory-one-line", "co5300-round",
	  TWEAKS(LARGEST, DROP("panel", "spi-tx-bus-width"),
		 FLAG("panel", "chipone,quad-protocol")),
	  { .other_panel = 1 } },
};

RIG_PARAMS(largest)

static void most_memory(struct kunit *test)
{
	struct rig *rig = rig_plug(test, test->param_value);

	light_and_weigh(rig, rig->setup.name, "ours");
}

#define FLEXSPI		.mem_only = 1, .max_transfer = 1024
#define MHZ(mhz)	SET("panel", "spi-max-frequency", (mhz) * 1000000)
/* The scan as others measured it, behind a controller that takes its time. */
#define AS_MEASURED	.frame_us = 16949, .te_us = 578, .transfer_us = 30

static const struct setup streams[] = {
	{ "", "co5300-qspi" },
	{ "-no-te", "co5300-qspi", TWEAKS(DROP("panel", "te-gpios")) },
	{ "-sfc", "co5300-qspi", .knobs = { .mem_only = 1, .max_transfer = 15872 } },
	{ "-flexspi", "co5300-qspi", .knobs = { FLEXSPI } },
	{ "-flexspi-30", "co5300-qspi", .knobs = { FLEXSPI, .transfer_us = 30 } },
	{ "-flexspi-30-no-te", "co5300-qspi", TWEAKS(DROP("panel", "te-gpios")),
	  { FLEXSPI, .transfer_us = 30 } },
	{ "-pauses", "co5300-qspi", .knobs.pause_us = 30 },
	{ "-slow", "co5300-qspi" },
	{ "-40", "co5300-qspi", TWEAKS(MHZ(40)), { AS_MEASURED } },
	{ "-30", "co5300-qspi", TWEAKS(MHZ(30)), { AS_MEASURED } },
	{ "-25", "co5300-qspi", TWEAKS(MHZ(25)), { AS_MEASURED } },
};

RIG_PARAMS(streams)

static void quad(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	rig_light(rig);
	slow_cpu_ns = strcmp(rig->setup.name, "-slow") ? 0 : SLOW_CPU_NS;
	bench_stream(rig, rig->setup.name);
	slow_cpu_ns = 0;
}

#define STILL_SECONDS	10
#define STILL_UPDATES	50

/* A clock's face: a small change each second, at any phase of the scan. */
static void clock_face(struct kunit *test, const struct setup *setup)
{
	struct rig *rig = rig_new(test, setup);
	struct stats *stats = &rig->slot->stats;
	struct drm_rect digit = RECT(100, 200, 40, 60);
	s64 total_ns = 0, most_ns = 0;
	unsigned int i, timers = 0;
	ktime_t start;

	rig_light(rig);
	*stats = (struct stats){ };
	for (i = 0; i < STILL_SECONDS * 10; i++) {
		timers += rig_timer_is_running(rig, "vblank");
		rig_sleep(100);
	}
	bench_figure("still-irqs", "", setup->name, MS(stats->te_irqs) / STILL_SECONDS);
	bench_figure("still-timer", "", setup->name, MS(timers));

	for (i = 0; i < STILL_UPDATES; i++) {
		canvas_invert(rig->shown, &digit);
		start = ktime_get_boottime();
		rig_flip(rig, rig->shown, &digit, 1);
		board_sleep_until(start + MS(1000) + US(16667) / STILL_UPDATES);
		total_ns += stats->last_bit - start;
		most_ns = max(most_ns, stats->last_bit - start);
	}
	expect_picture(rig);
	bench_figure("still-mean", "", setup->name, total_ns / STILL_UPDATES);
	bench_figure("still-most", "", setup->name, most_ns);
	bench_figure("still-torn", "", setup->name, MS(stats->torn));

	end(rig);
}

static void still_pictures(struct kunit *test)
{
	clock_face(test, &(struct setup){ "ours", "co5300-spi4" });
	clock_face(test, &mainline);
}

RIG_SUITE(bus, "Benchmark of the SPI front end",
	  KUNIT_CASE(one_line_ours), KUNIT_CASE(one_line_mainline),
	  RIG_CASE(most_memory, largest),
	  KUNIT_CASE(costly_transfers), KUNIT_CASE(still_pictures), RIG_CASE(quad, streams));

// SPDX-License-Identifier: GPL-2.0-only
/* Time on the SPI bus, at 50 MHz in RGB565, and memory. */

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

static void bus_time(struct rig *rig, const char *row, struct canvas *canvas,
		     const struct drm_rect *clips, unsigned int count)
{
	s64 before = rig->slot->stats.bus_ns;

	rig_flip(rig, canvas, clips, count);
	rig_settle(rig);
	expect_picture(rig);
	bench_figure(row, "", rig->setup.name, rig->slot->stats.bus_ns - before);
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

static void scatter(struct rig *rig, const char *row)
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
	bus_time(rig, row, rig->shown, clips, SCATTERED);
}

static void scattered_and_dear(struct kunit *test, struct setup setup, const char *row)
{
	struct rig *rig;

	setup.knobs.transfer_us = 30;
	rig = rig_new(test, &setup);
	rig_light(rig);
	scatter(rig, row);
	if (setup.tweaks)
		bench_end_mainline(rig);
	else
		rig_end(rig);
}

static void dear_transfers(struct kunit *test)
{
	scattered_and_dear(test, (struct setup){ "ours", "co5300-qspi" }, "scattered-quad");
	scattered_and_dear(test, (struct setup){ "ours", "co5300-qspi1" }, "scattered-qspi1");
	scattered_and_dear(test, (struct setup){ "ours", "co5300-spi4" }, "scattered-spi4");
	scattered_and_dear(test, mainline, "scattered-spi4");
}

static void one_line(struct kunit *test, const struct setup *setup)
{
	static const struct drm_rect corners[] = { RECT(0, 0, 20, 20), RECT(390, 482, 20, 20) };
	struct rig *rig = rig_plug(test, setup);
	struct canvas *front, *back;

	light_and_weigh(rig, "memory", setup->name);

	front = rig->shown;
	back = rig_canvas(rig, DRM_FORMAT_XRGB8888, 0);
	canvas_noise(back, NULL, 1);
	bus_time(rig, "full", back, NULL, 0);

	canvas_invert(back, &corners[0]);
	canvas_invert(back, &corners[1]);
	bus_time(rig, "corners", back, corners, ARRAY_SIZE(corners));

	canvas_copy(front, back);
	canvas_invert(front, &(struct drm_rect)RECT(100, 100, 40, 40));
	bus_time(rig, "found", front, NULL, 0);

	canvas_copy(back, front);
	bus_time(rig, "same", back, NULL, 0);
	scatter(rig, "scattered");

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
	{ "most-memory", "co5300-round", TWEAKS(LARGEST), { .other_glass = 1 } },
	{ "most-memory-one-line", "co5300-round",
	  TWEAKS(LARGEST, DROP("panel", "spi-tx-bus-width"),
		 FLAG("panel", "chipone,quad-protocol")),
	  { .other_glass = 1 } },
};

RIG_PARAMS(largest)

static void most_memory(struct kunit *test)
{
	struct rig *rig = rig_plug(test, test->param_value);

	light_and_weigh(rig, rig->setup.name, "ours");
}

#define FLEXSPI	.mem_only = 1, .max_transfer = 1024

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

	if (setup == &mainline)
		bench_end_mainline(rig);
	else
		rig_end(rig);
}

static void still_pictures(struct kunit *test)
{
	clock_face(test, &(struct setup){ "ours", "co5300-spi4" });
	clock_face(test, &mainline);
}

RIG_SUITE(bus, "Benchmark of the SPI front end",
	  KUNIT_CASE(one_line_ours), KUNIT_CASE(one_line_mainline),
	  RIG_CASE(most_memory, largest),
	  KUNIT_CASE(dear_transfers), KUNIT_CASE(still_pictures), RIG_CASE(quad, streams));

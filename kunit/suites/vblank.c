// SPDX-License-Identifier: GPL-2.0-only
/* The SPI front end's pace: TE, tearing, and flips without either. */

#include <linux/delay.h>
#include <linux/kthread.h>
#include <linux/sched/signal.h>
#include <linux/spi/spi.h>

#include <drm/drm_vblank.h>

#include "../board/gpio.h"
#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

#define FRAME_NS	16666667
#define FLIPS		20
#define NO_TE		TWEAKS(DROP("panel", "te-gpios"))
#define MEASURED	.frame_us = 16949, .te_us = 578		/* by others: 59.0 Hz */
#define ALL		RECT(0, 0, 512, 512)

/* Returns the mean time of a flip. */
static s64 stream(struct rig *rig, const struct drm_rect *rects, unsigned int count)
{
	ktime_t start = 0;
	unsigned int flip, i;

	for (flip = 0; flip < FLIPS + 2; flip++) {
		if (flip == 2)
			start = ktime_get();
		for (i = 0; i < count; i++)
			canvas_invert(rig->shown, &rects[i]);
		rig_flip(rig, rig->shown, NULL, 0);
	}

	return div_s64(ktime_get() - start, FLIPS);
}

static const struct pace {
	struct setup setup;
	struct drm_rect rects[2];
	unsigned int frames;	/* that a flip takes */
	bool tears;
} paces[] = {
	{ { "full frames", "co5300-qspi" }, { ALL }, 1 },
	{ { "1,024 bytes at a time", "co5300-qspi",
	    .knobs = { .mem_only = 1, .max_transfer = 1024 } }, { ALL }, 1 },
	{ { "a controller that pauses", "co5300-qspi", .knobs.pause_us = 60 }, { ALL }, 1 },
	{ { "a panel at 55 Hz", "co5300-qspi", .knobs.frame_us = 18200 }, { ALL }, 1 },
	{ { "a panel at 65 Hz", "co5300-qspi", .knobs.frame_us = 15400 }, { ALL }, 1 },
	{ { "a panel as measured", "co5300-qspi", .knobs = { MEASURED } }, { ALL }, 1 },
	{ { "the same, 30 us a transfer", "co5300-qspi", .knobs = { MEASURED, .transfer_us = 30 } },
	  { ALL }, 1 },
	{ { "1,024 bytes in 30 us more", "co5300-qspi",
	    .knobs = { MEASURED, .mem_only = 1, .max_transfer = 1024, .transfer_us = 30 } },
	  { ALL }, 2 },
	{ { "a strip at the top", "co5300-qspi" }, { RECT(0, 0, 410, 60) }, 1 },
	{ { "side by side", "co5300-qspi" }, { RECT(0, 0, 100, 502), RECT(300, 0, 100, 502) }, 1 },
	{ { "RGB888", "co5300-qspi",
	    TWEAKS(FORMAT("rgb888")), .depth = 24 }, { ALL }, 2 },
	{ { "a controller that rounds its clock down", "co5300-qspi", .knobs.clock_hz = 31250000 },
	  { ALL }, 2 },
	{ { "an init that moves TE", "co5300-qspi", TWEAKS(EXTRA_INIT(0x44, 2, 0x01, 0xd1)),
	    .knobs.clock_hz = 30000000 }, { ALL }, 2 },
	{ { "one line, a small change", "co5300-spi4" }, { RECT(50, 200, 100, 100) }, 1 },
	{ { "one line is too slow for full frames", "co5300-spi4" }, { ALL }, 4, true },
	{ { "a long write does not stop TE", "co5300-spi4", .knobs.clock_hz = 24000000 },
	  { ALL }, 8, true },
	{ { "no TE", "co5300-qspi", NO_TE, .knobs.clock_hz = 31250000 }, { ALL }, 0, true },
};

RIG_PARAMS(paces)

static void tear_free_where_the_bus_allows(struct kunit *test)
{
	const struct pace *pace = test->param_value;
	struct rig *rig = rig_new(test, &pace->setup);
	s64 flip_ns;

	rig_light(rig);
	flip_ns = stream(rig, pace->rects, pace->rects[1].x2 ? 2 : 1);
	rig_settle(rig);

	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ_MSG(test, !!rig->slot->stats.torn, pace->tears, "%u of %u updates",
			    rig->slot->stats.torn, rig->slot->stats.updates);
	if (pace->frames)
		KUNIT_EXPECT_EQ(test, div_s64(flip_ns + FRAME_NS / 2, FRAME_NS), pace->frames);
}

static const struct setup oscillators[] = {
	{ .panel = "co5300-qspi" }, { .panel = "co5300-spi4" },
	{ "as measured", "co5300-qspi", .knobs = { MEASURED } },
	{ "as measured, 30 us a transfer", "co5300-qspi1",
	  .knobs = { MEASURED, .transfer_us = 30 } },
	{ "55 Hz", "co5300-qspi", .knobs.frame_us = 18200 },
	{ "65 Hz", "co5300-qspi", .knobs.frame_us = 15400 },
};

RIG_PARAMS(oscillators)

static void no_moment_of_the_scan_tears(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	unsigned int i;

	rig_light(rig);
	for (i = 0; i < 100; i++) {
		struct drm_rect rect = RECT(0, i * 37 % 400, 100 + i % 4 * 100, 100);

		board_sleep_until(ktime_get_boottime() + US(i * 190));
		canvas_invert(rig->shown, &rect);
		rig_flip(rig, rig->shown, &rect, 1);
	}
	rig_settle(rig);

	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.torn, 0);
}

static void vblank_follows_te(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi");
	unsigned int flip;
	ktime_t vblank;

	rig_light(rig);
	for (flip = 0; flip < FLIPS; flip++) {
		rig_sleep(flip);
		rig_flip(rig, rig->shown, NULL, 0);
		drm_crtc_vblank_count_and_time(rig->crtc, &vblank);
		EXPECT_WITHIN(test, vblank - rig->slot->stats.last_te, 0, US(1));
		EXPECT_WITHIN(test, ktime_get() - vblank, 0, US(100));
	}
}

static void expect_sixty_a_second(struct rig *rig)
{
	EXPECT_WITHIN(rig->test, stream(rig, &(struct drm_rect)RECT(0, 0, 8, 8), 1),
		      FRAME_NS - US(1), FRAME_NS + US(1));
	rig_settle(rig);
	rig_expect_lit(rig);
}

static void flips_complete_without_te(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi", .tweaks = NO_TE);

	rig_light(rig);
	expect_sixty_a_second(rig);
}

static void flips_complete_when_te_stops_and_returns(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi");

	rig_light(rig);
	expect_sixty_a_second(rig);

	rig->slot->knobs.te_dead = 1;
	expect_sixty_a_second(rig);

	rig->slot->knobs.te_dead = 0;
	rig_sleep(50);
	rig->slot->stats.torn = 0;
	stream(rig, &(struct drm_rect)ALL, 1);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.torn, 0);
}

static void a_dead_te_is_reported_and_not_waited_for(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi", .knobs.te_dead = 1);
	struct drm_rect rect = RECT(0, 100, 60, 2);
	ktime_t start;
	int i;

	rig_light(rig);
	for (i = 0; i < 10; i++) {
		rig_sleep(1003);
		canvas_invert(rig->shown, &rect);
		start = ktime_get_boottime();
		rig_flip(rig, rig->shown, &rect, 1);
		KUNIT_EXPECT_LT(test, ktime_get_boottime() - start, MS(17));
		rig_settle(rig);
		EXPECT_WITHIN(test, rig->slot->stats.last_bit - start, 0, MS(1));
	}
	EXPECT_LOGGED(rig, "te-gpios: no pulses", 1);
	EXPECT_HAS(test, rig_debugfs(rig, "status"), "te: silent\n");

	/* The file tells how it is now, although the picture is still. */
	for (i = 0; i < 2; i++) {
		rig->slot->knobs.te_dead = i;
		rig_sleep(1000);
		EXPECT_HAS(test, rig_debugfs(rig, "status"), i ? "te: silent\n" : "te: pulsing\n");
	}
}

static int make_noise(void *slot)
{
	unsigned int i;

	for (i = 0; !kthread_should_stop(); i++) {
		board_sleep_until(ktime_get_boottime() + US(20000 + i * 7919 % 30000));
		board_te_glitch(slot);
	}

	return 0;
}

static void update_at_every_phase(struct rig *rig)
{
	unsigned int i;

	for (i = 0; i < 100; i++) {
		struct drm_rect rect = RECT(0, i * 37 % 400, 410, 80);

		board_sleep_until(ktime_get_boottime() + US(i * 190));
		canvas_invert(rig->shown, &rect);
		rig_flip(rig, rig->shown, &rect, 1);
	}
}

static void noise_on_te_and_missed_pulses_do_not_tear(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-spi4", .knobs = { MEASURED });
	struct task_struct *noise;

	rig_light(rig);
	stream(rig, &(struct drm_rect)RECT(0, 0, 8, 8), 1);
	noise = kthread_run(make_noise, rig->slot, "noise");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, noise);
	update_at_every_phase(rig);
	kthread_stop(noise);
	KUNIT_EXPECT_EQ_MSG(test, rig->slot->stats.torn, 0, "with noise");

	rig->slot->stats.torn = 0;
	rig->slot->knobs.te_misses = 3;
	update_at_every_phase(rig);
	KUNIT_EXPECT_EQ_MSG(test, rig->slot->stats.torn, 0, "with missed pulses");
	KUNIT_EXPECT_EQ(test, rig_complaints(rig), 0);
}

static const struct setup tickers[] = {
	{ .panel = "co5300-qspi" }, { "no TE", "co5300-qspi", NO_TE },
};

RIG_PARAMS(tickers)

static void expect_a_true_count_after_idling(struct rig *rig)
{
	u64 count;

	rig_light(rig);
	rig_flip(rig, rig->shown, NULL, 0);
	count = drm_crtc_vblank_count(rig->crtc);
	rig_sleep(30008);
	rig_flip(rig, rig->shown, NULL, 0);
	KUNIT_EXPECT_EQ(rig->test, drm_crtc_vblank_count(rig->crtc) - count, 30 * 60 + 1);
}

static void the_counter_runs_on_while_nobody_listens(struct kunit *test)
{
	expect_a_true_count_after_idling(rig_new(test, test->param_value));
}

static void the_clock_of_a_clients_mode_does_not_matter(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi");

	rig_prepare_picture(rig);
	rig->mode.clock /= 4;
	drm_mode_set_crtcinfo(&rig->mode, 0);
	expect_a_true_count_after_idling(rig);
	expect_sixty_a_second(rig);
}

static void there_is_no_vblank_before_a_modeset(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	KUNIT_EXPECT_EQ(test, drm_crtc_vblank_get(rig->crtc), -EINVAL);
}

/* From power-off, and then from sleep. */
static void vblanks_are_even_from_the_modeset_on(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	unsigned int round, i;
	ktime_t last, now;

	rig_prepare_picture(rig);
	for (round = 0; round < 2; round++) {
		rig_flip(rig, rig->shown, NULL, 0);
		drm_crtc_vblank_count_and_time(rig->crtc, &last);
		for (i = 0; i < FLIPS; i++, last = now) {
			drm_crtc_wait_one_vblank(rig->crtc);
			drm_crtc_vblank_count_and_time(rig->crtc, &now);
			EXPECT_WITHIN(test, now - last, FRAME_NS - US(5), FRAME_NS + US(5));
		}
		rig_blank(rig);
		rig_sleep(1003);
	}
}

/* The last flip's vertical blank, the one at which DRM stops, and four more. */
#define STILL_AFTER_MS	101

static void a_still_picture_needs_no_interrupt_and_no_timer(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	int i;

	rig_light(rig);
	rig_flip(rig, rig->shown, NULL, 0);
	KUNIT_EXPECT_TRUE(test, rig_timer_is_running(rig, "co5300_vblank"));
	rig_sleep(STILL_AFTER_MS);

	rig->slot->stats.te_irqs = 0;
	for (i = 0; i < 100; i++) {
		KUNIT_ASSERT_FALSE(test, rig_timer_is_running(rig, "co5300_vblank"));
		rig_sleep(7);
	}
	KUNIT_EXPECT_EQ(test, rig->slot->stats.te_irqs, 0);

	/* Waiting for a vertical blank starts them again. */
	drm_crtc_wait_one_vblank(rig->crtc);
	KUNIT_EXPECT_TRUE(test, rig_timer_is_running(rig, "co5300_vblank"));
}

/* The oscillator's phase is not known then, and the interrupt reports an old edge. */
static void the_update_after_a_still_picture_does_not_tear(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	unsigned int i;

	rig_light(rig);
	for (i = 0; i < 50; i++) {
		struct drm_rect rect = RECT(0, i * 37 % 400, 100 + i % 4 * 100, 100);

		board_sleep_until(ktime_get_boottime() + MS(1000 * i + 300) + US(i * 370));
		KUNIT_EXPECT_FALSE(test, board_te_is_enabled(rig->slot));
		canvas_invert(rig->shown, &rect);
		rig_flip(rig, rig->shown, &rect, 1);
	}
	rig_settle(rig);

	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.torn, 0);
}

static const struct setup costs[] = {
	{ .panel = "co5300-qspi" }, { "30 us a transfer", "co5300-qspi", .knobs.transfer_us = 30 },
	{ "30 us a message", "co5300-qspi", .knobs.pause_us = 30 }, { .panel = "co5300-spi4" },
};

RIG_PARAMS(costs)

static void many_windows_do_not_tear_at_the_bottom_edge(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	int flip, y;

	rig_light(rig);
	for (flip = 0; flip < 30; flip++) {
		for (y = 500; y > 60; y -= 14)
			canvas_invert(rig->shown, &(struct drm_rect)RECT(0, y, 410, 2));
		rig_flip(rig, rig->shown, NULL, 0);
		board_sleep_until(ktime_get_boottime() + US(50000 + flip * 555));
	}

	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.torn, 0);
}

/* So that a client draws the next frame while this one is on the wire. */
static void a_flip_ends_before_its_frame_is_sent(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-spi4");
	ktime_t done;

	rig_light(rig);
	canvas_invert(rig->shown, NULL);
	rig_flip(rig, rig->shown, NULL, 0);
	done = ktime_get_boottime();
	rig_settle(rig);
	EXPECT_WITHIN(test, rig->slot->stats.last_bit - done, MS(49), MS(66));
}

static const struct setup one_line[] = {
	{ .panel = "co5300-spi4" }, { "no TE", "co5300-spi4", NO_TE },
	{ "25 MHz", "co5300-spi4", TWEAKS(SET("panel", "spi-max-frequency", 25000000)) },
};

RIG_PARAMS(one_line)

/* However long the client draws, the bus stays busy, and no frame waits for long. */
static void a_stream_of_flips_ends_just_in_time(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	u32 hz = to_spi_device(rig->panel)->max_speed_hz;
	s64 wire_ns = div_u64(410 * 502 * 16ULL * NSEC_PER_SEC, hz);
	ktime_t start = 0, committed = 0;
	unsigned int draw_ms, flip;

	rig_light(rig);
	for (draw_ms = 0; draw_ms <= 40; draw_ms += 10) {
		for (flip = 0; flip < FLIPS + 3; flip++) {
			if (flip == 3) {
				start = ktime_get_boottime();
				rig->slot->stats.bus_ns = 0;
			}
			rig_sleep(draw_ms);
			canvas_invert(rig->shown, NULL);
			committed = ktime_get_boottime();
			rig_flip(rig, rig->shown, NULL, 0);
		}
		KUNIT_EXPECT_GE(test, rig->slot->stats.bus_ns * 100,
				(ktime_get_boottime() - start) * 97);
		rig_settle(rig);
		KUNIT_EXPECT_LE(test, rig->slot->stats.last_bit - committed, wire_ns + MS(21));
	}
}

static void a_priority_that_the_user_set_is_kept(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi");
	struct task_struct *task, *thread = NULL;
	unsigned int priority;

	rcu_read_lock();
	for_each_process(task)
		if (strstarts(task->comm, "co5300/"))
			thread = task;
	rcu_read_unlock();
	KUNIT_ASSERT_NOT_NULL(test, thread);

	rig_light(rig);
	sched_set_fifo(thread);
	priority = thread->rt_priority;
	stream(rig, &(struct drm_rect)ALL, 1);
	KUNIT_EXPECT_EQ(test, thread->rt_priority, priority);

	sched_set_normal(thread, 0);
	stream(rig, &(struct drm_rect)ALL, 1);
	KUNIT_EXPECT_EQ(test, thread->policy, SCHED_NORMAL);
}

/* A frame takes 33 s here, and DRM gives up on a flip after 10. */
static void the_slowest_clock_outlasts_no_timeout(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-spi4",
			      .tweaks = TWEAKS(SET("panel", "spi-max-frequency", 100000)));
	struct canvas *back = rig_canvas(rig, DRM_FORMAT_XRGB8888, 0);

	EXPECT_LOGGED(rig, "spi-max-frequency: a frame takes 33 s", 1);
	rig_light(rig);
	KUNIT_EXPECT_EQ(test, rig_flip_nonblocking(rig, back), 0);
	rig_await_flip(rig);
	rig_flip(rig, back, NULL, 0);
	rig_expect_lit(rig);
}

static int compute(void *data)
{
	s64 *done_ns = data;

	for (; !kthread_should_stop(); *done_ns += US(100)) {
		udelay(100);
		cond_resched();
	}

	return 0;
}

/* Returns the percentage of the one CPU that another program gets during a stream of frames. */
static int share_of_a_busy_program(struct rig *rig)
{
	struct task_struct *program;
	s64 done_ns = 0;
	ktime_t start;

	rig_light(rig);
	stream(rig, &(struct drm_rect)ALL, 1);
	rig->slot->stats.torn = 0;

	start = ktime_get();
	program = kthread_run(compute, &done_ns, "busy");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, program);
	stream(rig, &(struct drm_rect)ALL, 1);
	kthread_stop(program);

	return div64_s64(done_ns * 100, ktime_get() - start);
}

static void a_controller_that_polls_starves_nobody(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi", .knobs = { .polls = 1, .max_transfer = 1024 });

	EXPECT_WITHIN(test, share_of_a_busy_program(rig), 40, 70);
}

static void a_busy_program_does_not_tear_the_picture(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi");

	EXPECT_WITHIN(test, share_of_a_busy_program(rig), 95, 100);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.torn, 0);
}

RIG_SUITE(vblank, "Tests of the CO5300's SPI front end against the panel's scan",
	  RIG_CASE(tear_free_where_the_bus_allows, paces),
	  RIG_CASE(no_moment_of_the_scan_tears, oscillators),
	  KUNIT_CASE(a_controller_that_polls_starves_nobody),
	  KUNIT_CASE(a_busy_program_does_not_tear_the_picture),
	  KUNIT_CASE(vblank_follows_te),
	  KUNIT_CASE(flips_complete_without_te),
	  KUNIT_CASE(flips_complete_when_te_stops_and_returns),
	  KUNIT_CASE(a_dead_te_is_reported_and_not_waited_for),
	  KUNIT_CASE(noise_on_te_and_missed_pulses_do_not_tear),
	  RIG_CASE(the_counter_runs_on_while_nobody_listens, tickers),
	  KUNIT_CASE(the_clock_of_a_clients_mode_does_not_matter),
	  RIG_CASE(there_is_no_vblank_before_a_modeset, tickers),
	  RIG_CASE(vblanks_are_even_from_the_modeset_on, tickers),
	  RIG_CASE(a_still_picture_needs_no_interrupt_and_no_timer, tickers),
	  RIG_CASE(the_update_after_a_still_picture_does_not_tear, oscillators),
	  RIG_CASE(many_windows_do_not_tear_at_the_bottom_edge, costs),
	  KUNIT_CASE(a_flip_ends_before_its_frame_is_sent),
	  RIG_CASE(a_stream_of_flips_ends_just_in_time, one_line),
	  KUNIT_CASE(a_priority_that_the_user_set_is_kept),
	  KUNIT_CASE(the_slowest_clock_outlasts_no_timeout));

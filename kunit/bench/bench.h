/* SPDX-License-Identifier: GPL-2.0-only */
/* Benchmarks only measure; scripts/dev/bench.sh holds the figures against their targets. */
#ifndef BENCH_H
#define BENCH_H

#include "../suites/rig/canvas.h"
#include "../suites/rig/client.h"
#include "../suites/rig/rig.h"

#define BENCH_FRAMES	240
#define EDP_PANEL	STR("panel", "compatible", "edp-panel")
#define GENERIC_EDP	TWEAKS(EDP_PANEL)

extern unsigned int slow_cpu_ns;

/* @who is "ours", "mainline" or "floor"; @value is in millionths of the row's unit. */
static inline void bench_figure(const char *row, const char *panel, const char *who, s64 value)
{
	pr_info("figure %s%s %s %lld\n", row, panel, who, value);
}

/* Whole frames of noise to a lit SPI panel. A flip counts only if all its pixels get there. */
static inline void bench_stream(struct rig *rig, const char *name)
{
	struct stats *stats = &rig->slot->stats;
	ktime_t first_end = 0;
	unsigned int i;

	canvas_noise(rig_canvas(rig, DRM_FORMAT_XRGB8888, 0), NULL, 1);
	*stats = (struct stats){ };

	for (i = 0; i <= BENCH_FRAMES; i++) {
		rig_flip(rig, &rig->canvases[!(i % 2)], NULL, 0);
		first_end = first_end ?: ktime_get();
	}
	bench_figure("rate", name, "ours",
		     div64_s64(MS(BENCH_FRAMES) * NSEC_PER_SEC, ktime_get() - first_end));

	rig_settle(rig);
	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(rig->test, stats->pixels, (BENCH_FRAMES + 1) * 410 * 502);
	bench_figure("quad", name, "ours", div_s64(stats->bus_ns, BENCH_FRAMES + 1));
	bench_figure("torn", name, "ours", MS(stats->torn));
}

/* From a modeset to light, a second after a blank. */
static inline void bench_light_again(struct rig *rig, const char *row)
{
	ktime_t start;

	rig_blank(rig);
	rig_sleep(1000);
	start = ktime_get_boottime();
	rig_light(rig);
	KUNIT_EXPECT_EQ(rig->test, rig_wrong_pixels(rig), 0);
	bench_figure(row, "", rig->setup.name, rig->slot->stats.lit_at - start);
}

/* Mainline's drivers are here for their speed, whatever rules they break. */
static inline void bench_end_mainline(struct rig *rig)
{
	rig_close(rig);
	rig_remove(rig);
	rig->slot = NULL;
}

#endif

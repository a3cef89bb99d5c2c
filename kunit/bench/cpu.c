// SPDX-License-Identifier: GPL-2.0-only
/* The driver's own compare-and-pack beside the kernel's conversion, in real time. */

#include <linux/iosys-map.h>
#include <linux/random.h>

#include <drm/drm_format_helper.h>
#include <drm/drm_framebuffer.h>

#include "../../drivers/co5300/spi/damage.c"
#include "../../drivers/co5300/spi/frame.c"
#include "../../drivers/co5300/spi/pack.c"
#include "bench.h"

#define WIDTH	410
#define HEIGHT	502
#define ROUNDS	300

static void cpu(struct kunit *test)
{
	struct co5300_config config = { .width = WIDTH, .height = HEIGHT, .cpp = 2 };
	struct drm_framebuffer fb = { .format = drm_format_info(DRM_FORMAT_XRGB8888),
				      .pitches = { WIDTH * 4 } };
	struct co5300_frame *frames = kunit_kcalloc(test, 2, sizeof(*frames), GFP_KERNEL);
	void *pixels = kunit_kmalloc(test, WIDTH * HEIGHT * 4, GFP_KERNEL);
	struct co5300_source source = { pixels, 4, WIDTH * 4, 4 };
	struct drm_format_conv_state state = DRM_FORMAT_CONV_STATE_INIT;
	s64 ours = S64_MAX, theirs = S64_MAX;
	struct iosys_map from, to;
	unsigned int round;
	ktime_t start;

	iosys_map_set_vaddr(&from, pixels);
	iosys_map_set_vaddr(&to, kunit_kmalloc(test, WIDTH * HEIGHT * 2, GFP_KERNEL));
	KUNIT_ASSERT_EQ(test, co5300_frame_alloc(&frames[0], &config), 0);
	KUNIT_ASSERT_EQ(test, co5300_frame_alloc(&frames[1], &config), 0);
	frames->damage.overhead = 50;
	get_random_bytes(pixels, WIDTH * HEIGHT * 4);

	/*
	 * In turns, and the best of each, so that the host's other work counts for
	 * neither. The kernel's may be with or without the byte swap that ours does.
	 */
	for (round = 0; round < ROUNDS; round++) {
		start = ktime_get();
		frames->damage.count = 0;
		co5300_frame_update(&frames[0], &frames[1], &source, &frames->bounds, NULL);
		co5300_frame_finish(frames);
		ours = min(ours, ktime_get() - start);

		start = ktime_get();
		drm_fb_xrgb8888_to_rgb565(&to, NULL, &from, &fb, &frames->bounds, &state,
					  round % 2);
		theirs = min(theirs, ktime_get() - start);
	}

	KUNIT_EXPECT_EQ(test, memcmp(to.vaddr, frames->bands[0], frames->band_rows * WIDTH * 2), 0);
	bench_figure("cpu", "", "ours", ours);
	bench_figure("cpu", "", "mainline", theirs);

	drm_format_conv_state_release(&state);
	co5300_frame_free(&frames[0]);
	co5300_frame_free(&frames[1]);
}

RIG_SUITE(cpu, "Benchmark of packing pixels", KUNIT_CASE(cpu));

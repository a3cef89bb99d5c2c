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

struct bench {
	struct co5300_frame frames[2];
	struct co5300_gamma gamma;
	struct drm_format_conv_state state;
	u8 pixels[WIDTH * HEIGHT * 4];
	u8 converted[WIDTH * HEIGHT * 3];
};

/* The kernel has helpers for the first two. */
static const struct conversion {
	const char *name;
	unsigned int from_cpp, to_cpp;
	bool gamma;
} conversions[] = {
	{ "", 4, 2 }, { "-rgb888", 4, 3 },
	{ "-gamma", 4, 2, true }, { "-gamma-rgb888", 4, 3, true },
	{ "-16", 2, 2 }, { "-16-rgb888", 2, 3 },
	{ "-16-gamma", 2, 2, true }, { "-16-gamma-rgb888", 2, 3, true },
};

NAMED_PARAMS(conversions);

static s64 time_ours(struct bench *bench, const struct conversion *conversion)
{
	struct co5300_source source = {
		bench->pixels, conversion->from_cpp, WIDTH * conversion->from_cpp,
		conversion->from_cpp, .gamma = conversion->gamma ? &bench->gamma : NULL,
	};
	struct co5300_frame *frame = &bench->frames[0];
	ktime_t start = ktime_get();

	frame->damage.count = 0;
	frame->damage.overhead = 50;
	co5300_frame_update(frame, &bench->frames[1], &source, &frame->bounds, NULL);
	co5300_frame_finish(frame);

	return ktime_get() - start;
}

static s64 time_mainline(struct bench *bench, unsigned int to_cpp, bool swap_bytes)
{
	struct drm_framebuffer fb = { .format = drm_format_info(DRM_FORMAT_XRGB8888),
				      .pitches = { WIDTH * 4 } };
	struct iosys_map from = IOSYS_MAP_INIT_VADDR(bench->pixels);
	struct iosys_map to = IOSYS_MAP_INIT_VADDR(bench->converted);
	struct drm_rect *all = &bench->frames->bounds;
	ktime_t start = ktime_get();

	if (to_cpp == 2)
		drm_fb_xrgb8888_to_rgb565(&to, NULL, &from, &fb, all, &bench->state, swap_bytes);
	else
		drm_fb_xrgb8888_to_rgb888(&to, NULL, &from, &fb, all, &bench->state);

	return ktime_get() - start;
}

static void cpu(struct kunit *test)
{
	const struct conversion *conversion = test->param_value;
	struct co5300_config config = { .width = WIDTH, .height = HEIGHT };
	struct bench *bench = kunit_kzalloc(test, sizeof(*bench), GFP_KERNEL);
	bool has_helper = conversion->from_cpp == 4 && !conversion->gamma;
	s64 ours = S64_MAX, theirs = S64_MAX;
	unsigned int round;

	config.cpp = conversion->to_cpp;
	KUNIT_ASSERT_NOT_NULL(test, bench);
	KUNIT_ASSERT_EQ(test, co5300_frame_alloc(&bench->frames[0], &config), 0);
	KUNIT_ASSERT_EQ(test, co5300_frame_alloc(&bench->frames[1], &config), 0);
	get_random_bytes(bench->pixels, sizeof(bench->pixels));
	get_random_bytes(&bench->gamma, sizeof(bench->gamma));

	/*
	 * In turns, and the best of each, so that the host's other work counts for
	 * neither. The kernel's may be with or without the byte swap that ours does.
	 */
	for (round = 0; round < ROUNDS; round++) {
		ours = min(ours, time_ours(bench, conversion));
		if (has_helper)
			theirs = min(theirs, time_mainline(bench, config.cpp, round % 2));
	}

	bench_figure("cpu", conversion->name, "ours", ours);
	if (has_helper)
		bench_figure("cpu", conversion->name, "mainline", theirs);
	if (has_helper && config.cpp == 2)
		KUNIT_EXPECT_EQ(test, memcmp(bench->converted, bench->frames->bands[0],
					     bench->frames->band_rows * WIDTH * 2), 0);

	drm_format_conv_state_release(&bench->state);
	co5300_frame_free(&bench->frames[0]);
	co5300_frame_free(&bench->frames[1]);
}

RIG_SUITE(cpu, "Benchmark of packing pixels", KUNIT_CASE_PARAM(cpu, conversions_gen_params));

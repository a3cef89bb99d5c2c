// SPDX-License-Identifier: GPL-2.0-only
/* Converting, turning and comparing pixels. */

#include <linux/prandom.h>

#include <drm/drm_mode.h>

#include "../../drivers/co5300/spi/frame.h"
#include "unit.h"

/* Two cells, 4x2 pixels. */
struct cells {
	u8 to[2 * 4 * 3] __aligned(4);
	u8 old[2 * 4 * 3] __aligned(4);
	u32 changed[2];
};

static void pack(struct cells *cells, unsigned int cpp, const struct co5300_source *source)
{
	const struct co5300_strip strip = {
		.to = cells->to, .old = cells->old, .pitch = 4 * cpp, .cpp = cpp, .cells = 2,
		.changed = cells->changed,
	};

	co5300_pack(&strip, source, 0, 0);
}

static const struct colour {
	const char *name;
	u32 pixel;
	unsigned int from_cpp, to_cpp;
	u8 wire[3];
} colours[] = {
	{ "red to RGB565", 0xff0000, 4, 2, { 0xf8, 0x00 } },
	{ "green to RGB565", 0x00ff00, 4, 2, { 0x07, 0xe0 } },
	{ "blue to RGB565", 0x0000ff, 4, 2, { 0x00, 0x1f } },
	{ "low bits and X are dropped", 0xff070307, 4, 2, { 0x00, 0x00 } },
	{ "RGB565 goes high byte first", 0x1234, 2, 2, { 0x12, 0x34 } },
	{ "RGB888 goes red first", 0xff123456, 4, 3, { 0x12, 0x34, 0x56 } },
	{ "white stays white", 0xffff, 2, 3, { 0xff, 0xff, 0xff } },
	{ "top bits are repeated", 0x8410, 2, 3, { 0x84, 0x82, 0x84 } },
};

NAMED_PARAMS(colours);

static void a_colour_becomes_these_bytes(struct kunit *test)
{
	const struct colour *colour = test->param_value;
	__le32 pixel = cpu_to_le32(colour->pixel);
	unsigned int i, cpp = colour->from_cpp;
	struct co5300_source source;
	struct cells cells = { };
	u8 pixels[8 * 4];

	for (i = 0; i < 8; i++)
		memcpy(pixels + i * cpp, &pixel, cpp);
	source = (struct co5300_source){ pixels, cpp, 4 * cpp, cpp };
	pack(&cells, colour->to_cpp, &source);

	for (i = 0; i < 8 * colour->to_cpp; i++)
		KUNIT_EXPECT_EQ(test, cells.to[i], colour->wire[i % colour->to_cpp]);
}

/* Each loop of the driver, against one pixel at a time. */
static void gamma_is_applied_in_every_format(struct kunit *test)
{
	struct co5300_gamma *gamma = kunit_kmalloc(test, sizeof(*gamma), GFP_KERNEL);
	struct cells plain = { }, cells = { };
	struct co5300_source source;
	struct rnd_state random;
	unsigned int round, i;
	u8 pixels[8 * 4];

	KUNIT_ASSERT_NOT_NULL(test, gamma);
	prandom_seed_state(&random, 1);
	prandom_bytes_state(&random, gamma, sizeof(*gamma));

	for (round = 0; round < 64; round++) {
		unsigned int from_cpp = round & 1 ? 2 : 4, to_cpp = round & 2 ? 2 : 3;

		prandom_bytes_state(&random, pixels, sizeof(pixels));
		source = (struct co5300_source){ pixels, from_cpp, 4 * from_cpp, from_cpp };
		source = co5300_source_rotate(source, &(struct drm_rect)RECT(0, 0, 4, 2),
					      round & 4 ? DRM_MODE_ROTATE_180 : DRM_MODE_ROTATE_0);
		pack(&plain, 3, &source);
		source.gamma = gamma;
		pack(&cells, to_cpp, &source);

		for (i = 0; i < 8; i++) {
			u8 red = gamma->red[plain.to[3 * i]];
			u8 green = gamma->green[plain.to[3 * i + 1]];
			u8 blue = gamma->blue[plain.to[3 * i + 2]];

			if (to_cpp == 3)
				KUNIT_EXPECT_EQ(test, get_unaligned_be24(cells.to + 3 * i),
						red << 16 | green << 8 | blue);
			else
				KUNIT_EXPECT_EQ(test, get_unaligned_be16(cells.to + 2 * i),
						red >> 3 << 11 | green >> 2 << 5 | blue >> 3);
		}
	}
}

/*
 * The framebuffer is 6x6, and the pixel at column X of row Y is 0xYX. The part
 * that is shown starts at 1, 1.
 */
static const struct turn {
	const char *name;
	unsigned int rotation;
	struct drm_rect shown;
	u8 panel[8];
} turns[] = {
	{ "0", DRM_MODE_ROTATE_0, RECT(1, 1, 4, 2),
	  { 0x11, 0x12, 0x13, 0x14, 0x21, 0x22, 0x23, 0x24 } },
	{ "90", DRM_MODE_ROTATE_90, RECT(1, 1, 2, 4),
	  { 0x12, 0x22, 0x32, 0x42, 0x11, 0x21, 0x31, 0x41 } },
	{ "180", DRM_MODE_ROTATE_180, RECT(1, 1, 4, 2),
	  { 0x24, 0x23, 0x22, 0x21, 0x14, 0x13, 0x12, 0x11 } },
	{ "270", DRM_MODE_ROTATE_270, RECT(1, 1, 2, 4),
	  { 0x41, 0x31, 0x21, 0x11, 0x42, 0x32, 0x22, 0x12 } },
};

NAMED_PARAMS(turns);

static void expect_turn(struct kunit *test, bool through_a_copy)
{
	const struct turn *turn = test->param_value;
	const struct drm_rect panel = RECT(0, 0, 4, 2);
	struct co5300_source source;
	__le32 pixels[6 * 6], room[8];
	struct cells cells = { };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(pixels); i++)
		pixels[i] = cpu_to_le32(i / 6 << 4 | i % 6);

	source = (struct co5300_source){ (u8 *)pixels, 4, 6 * 4, 4 };
	source = co5300_source_rotate(source, &turn->shown, turn->rotation);
	if (through_a_copy) {
		source.covers = panel;
		source = co5300_source_copy(&source, &panel, (u8 *)room);
		memset(pixels, 0, sizeof(pixels));
	}
	pack(&cells, 3, &source);

	for (i = 0; i < 8; i++)
		KUNIT_EXPECT_EQ(test, cells.to[3 * i + 2], turn->panel[i]);
}

static void the_picture_is_turned(struct kunit *test)
{
	expect_turn(test, false);
}

static void a_copy_is_turned_alike(struct kunit *test)
{
	expect_turn(test, true);
}

static void any_byte_marks_its_own_cell_alone(struct kunit *test)
{
	static const u8 black[8 * 4];
	const struct co5300_source source = { black, 4, 4 * 4, 4 };
	unsigned int cpp, i;

	for (cpp = 2; cpp <= 3; cpp++) {
		for (i = 0; i < 8 * cpp; i++) {
			unsigned int cell = i / cpp % 4 / 2;
			struct cells cells = { };

			cells.old[i] = 1;
			pack(&cells, cpp, &source);
			KUNIT_EXPECT_NE(test, cells.changed[cell], 0);
			KUNIT_EXPECT_EQ(test, cells.changed[!cell], 0);
		}
	}
}

static struct kunit_case pack_cases[] = {
	KUNIT_CASE_PARAM(a_colour_becomes_these_bytes, colours_gen_params),
	KUNIT_CASE(gamma_is_applied_in_every_format),
	KUNIT_CASE_PARAM(the_picture_is_turned, turns_gen_params),
	KUNIT_CASE_PARAM(a_copy_is_turned_alike, turns_gen_params),
	KUNIT_CASE(any_byte_marks_its_own_cell_alone),
	{ }
};

static struct kunit_suite pack_suite = {
	.name = "drm-panels-pack",
	.test_cases = pack_cases,
};

kunit_test_suite(pack_suite);

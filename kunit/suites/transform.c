// SPDX-License-Identifier: GPL-2.0-only
/* The SPI driver's gamma table and plane rotation. */

#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/rig.h"

#define GAMMA_SIZE	256

static const struct picture {
	struct setup setup;
	u32 format;
	int margin;
} pictures[] = {
	{ { .panel = "co5300-qspi" }, DRM_FORMAT_XRGB8888 },
	{ { "from RGB565", "co5300-qspi" }, DRM_FORMAT_RGB565 },
	{ { "to RGB888", "co5300-qspi", TWEAKS(FORMAT("rgb888")), .depth = 24 },
	  DRM_FORMAT_XRGB8888 },
	{ { "mounted at 90", "co5300-qspi", TWEAKS(ROTATION(90)), .turn = 90 },
	  DRM_FORMAT_XRGB8888 },
	{ { "mounted at 180", "co5300-qspi", TWEAKS(ROTATION(180)), .turn = 180 },
	  DRM_FORMAT_RGB565 },
	{ { "at 270, with a border", "co5300-qspi", TWEAKS(ROTATION(270)), .turn = 270 },
	  DRM_FORMAT_XRGB8888, -101 },
};

RIG_PARAMS(pictures)

static struct canvas *new_canvas(struct rig *rig, bool sideways)
{
	const struct picture *picture = rig->test->param_value;
	struct canvas *canvas;

	KUNIT_ASSERT_GT(rig->test, rig_probe_modes(rig), 0);
	if (sideways)
		swap(rig->mode.hdisplay, rig->mode.vdisplay);
	canvas = rig_canvas(rig, picture->format, picture->margin);
	if (sideways)
		swap(rig->mode.hdisplay, rig->mode.vdisplay);

	canvas_noise(canvas, NULL, sideways);
	if (picture->margin) {
		canvas->crtc_x = 31;
		canvas->crtc_y = 7;
	}

	return canvas;
}

/* The commit names only a small change, so the driver must see by itself what else changes. */
static void change_a_corner(struct rig *rig, struct canvas *canvas)
{
	struct drm_rect clip = RECT(3, 11, 40, 21);

	canvas_invert(canvas, &clip);
	rig_flip(rig, canvas, &clip, 1);
	rig_settle(rig);
	rig_expect_lit(rig);
}

static void the_planes_rotation_adds_to_the_panels(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	struct canvas *canvases[] = { new_canvas(rig, false), new_canvas(rig, true) };
	static const unsigned int turns[] = { 0, 180, 90, 270 };
	int i;

	for (i = 0; i < ARRAY_SIZE(turns); i++) {
		canvases[i / 2]->turn = turns[i];
		change_a_corner(rig, canvases[i / 2]);
		change_a_corner(rig, canvases[i / 2]);
	}
}

static struct drm_color_lut *night_light(struct rig *rig)
{
	struct drm_color_lut *table = kunit_kcalloc(rig->test, GAMMA_SIZE, sizeof(*table),
						    GFP_KERNEL);
	int i;

	KUNIT_ASSERT_NOT_NULL(rig->test, table);
	for (i = 0; i < GAMMA_SIZE; i++)
		table[i] = (struct drm_color_lut){ 0x2000 + i * 0xe0, i * i, i * 0x40 };
	rig->gamma = table;
	rig->gamma_size = GAMMA_SIZE;

	return table;
}

static void a_gamma_table_changes_every_pixel(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	struct canvas *canvas = new_canvas(rig, false);

	change_a_corner(rig, canvas);
	night_light(rig);
	change_a_corner(rig, canvas);
	change_a_corner(rig, canvas);

	rig->gamma_size = 0;
	change_a_corner(rig, canvas);
}

static void a_gamma_table_needs_no_new_picture(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi");
	struct drm_color_lut *table;
	struct canvas *canvas;

	rig_light(rig);
	canvas = rig->shown;
	table = night_light(rig);
	rig_flip(rig, NULL, NULL, 0);
	rig->shown = canvas;
	rig_settle(rig);
	rig_expect_lit(rig);

	rig_blank(rig);
	table[200].blue = 0xffff;
	rig_blank(rig);
	rig_light(rig);
	rig_expect_lit(rig);
}

static void a_gamma_table_changes_the_black_of_no_plane(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi");
	struct canvas *black = rig_canvas(rig, DRM_FORMAT_XRGB8888, 0);

	night_light(rig);
	rig_flip(rig, NULL, NULL, 0);
	rig->shown = black;
	rig_settle(rig);
	rig_expect_lit(rig);
}

static void a_table_of_another_size_is_refused(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi");

	rig_light(rig);
	night_light(rig);
	rig->gamma_size = GAMMA_SIZE - 1;
	KUNIT_EXPECT_EQ(test, rig_commit(rig, true, rig->shown, NULL, 0), -EINVAL);
	rig->gamma_size = 0;
	rig_expect_lit(rig);
}

RIG_SUITE(transform, "Tests of the SPI driver's gamma table and plane rotation",
	  RIG_CASE(the_planes_rotation_adds_to_the_panels, pictures),
	  RIG_CASE(a_gamma_table_changes_every_pixel, pictures),
	  KUNIT_CASE(a_gamma_table_needs_no_new_picture),
	  KUNIT_CASE(a_gamma_table_changes_the_black_of_no_plane),
	  KUNIT_CASE(a_table_of_another_size_is_refused));

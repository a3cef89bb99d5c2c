// SPDX-License-Identifier: GPL-2.0-only
/*
 * What each panel tells DRM of itself, against the manual. That the manual's
 * figures are the datasheets', where those have any, is for the unit suites.
 */

#include <linux/media-bus-format.h>

#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/files.h"
#include "rig/rig.h"

#define NEGATIVE_SYNCS	(DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC)
#define RGB888		MEDIA_BUS_FMT_RGB888_1X24

struct figures {
	int khz, refresh;
	int h[2], v[2];		/* active and total */
};

#define KINGTECH(khz, refresh)	{ khz, refresh, { 1920, 2250 }, { 1080, 1132 } }
#define HUAWEI			{ 206020, 60, { 2160, 2320 }, { 1440, 1480 } }
#define KINGTECH_MODES		{ KINGTECH(152840, 60), KINGTECH(127350, 50), KINGTECH(122260, 48) }

static const struct sheet {
	struct setup setup;
	struct figures modes[3];
	unsigned int width_mm, height_mm;
	u32 bus_format, flags;
} sheets[] = {
	{ { .panel = "kingtech-platform" }, KINGTECH_MODES, 344, 194, RGB888, NEGATIVE_SYNCS },
	{ { .panel = "kingtech" }, KINGTECH_MODES, 344, 194, RGB888, NEGATIVE_SYNCS },
	{ { .panel = "huawei-platform" }, { HUAWEI }, 254, 169, RGB888, NEGATIVE_SYNCS },
	{ { .panel = "huawei" }, { HUAWEI }, 254, 169, RGB888, NEGATIVE_SYNCS },
	{ { .panel = "leadtek" }, { { 65000, 60, { 1024, 1344 }, { 768, 806 } } },
	  210, 158, MEDIA_BUS_FMT_RGB888_1X7X4_SPWG, NEGATIVE_SYNCS },
	{ { .panel = "co5300-dsi" }, { { 13750, 60, { 410, 444 }, { 502, 516 } } },
	  33, 41, RGB888, NEGATIVE_SYNCS },
	{ { "other panel", "co5300-dsi",
	    TWEAKS(STR("panel", "compatible", "chipone,co5300"),
		   SET("panel", "chipone,resolution", 466, 466),
		   SET("panel", "chipone,column-offset", 6),
		   SET("panel", "width-mm", 36), SET("panel", "height-mm", 37)),
	    { .round_panel = 1 } },
	  { { 16000, 60, { 466, 534 }, { 466, 500 } } },
	  36, 37, RGB888, NEGATIVE_SYNCS },
	{ { .panel = "co5300-qspi" }, { { 12349, 60, { 410, 410 }, { 502, 502 } } }, 33, 41 },
	{ { .panel = "co5300-spi4" }, { { 12349, 60, { 410, 410 }, { 502, 502 } } }, 33, 41 },
	{ { .panel = "co5300-spi3" }, { { 12349, 60, { 410, 410 }, { 502, 502 } } }, 33, 41 },
	{ { .panel = "co5300-round" }, { { 13029, 60, { 466, 466 }, { 466, 466 } } }, 36, 36 },
	{ { "turned", "co5300-qspi", TWEAKS(ROTATION(90)), .turn = 90 },
	  { { 12349, 60, { 502, 502 }, { 410, 410 } } }, 41, 33 },

	{ { "panel-timing beats the EDID", "kingtech",
	    TWEAKS(PANEL_TIMING(151600000, 1920, 48, 32, 240, 1080, 3, 5, 40)) },
	  { { 151600, 60, { 1920, 2240 }, { 1080, 1128 } } },
	  344, 194, RGB888, NEGATIVE_SYNCS },
	{ { "panel-timing with polarities", "huawei-platform",
	    TWEAKS(PANEL_TIMING(218800000, 2160, 50, 40, 180, 1440, 2, 2, 56),
		   SET("panel-timing", "hsync-active", 1),
		   SET("panel-timing", "vsync-active", 0)) },
	  { { 218800, 60, { 2160, 2430 }, { 1440, 1500 } } },
	  254, 169, RGB888, DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC },
	{ { "panel-timing as <min typ max>", "leadtek",
	    TWEAKS(PANEL_TIMING(1, 1024, 40, 136, 200, 768, 20, 10, 47),
		   SET("panel-timing", "clock-frequency", 1, 71000000, 99000000)) },
	  { { 71000, 60, { 1024, 1400 }, { 768, 845 } } },
	  210, 158, MEDIA_BUS_FMT_RGB888_1X7X4_SPWG, NEGATIVE_SYNCS },
	{ { "panel-timing with the least blanking", "co5300-dsi",
	    TWEAKS(PANEL_TIMING(13000000, 410, 0, 1, 0, 502, 0, 1, 0)) },
	  { { 13000, 63, { 410, 411 }, { 502, 503 } } }, 33, 41, RGB888, NEGATIVE_SYNCS },
	{ { "panel-timing", "co5300-dsi",
	    TWEAKS(PANEL_TIMING(16000000, 410, 32, 4, 32, 502, 18, 4, 12)) },
	  { { 16000, 62, { 410, 478 }, { 502, 536 } } },
	  33, 41, RGB888, NEGATIVE_SYNCS },
};

RIG_PARAMS(sheets)

/* Each mode is lit too: the model holds it to the sheet's ranges and the link's bandwidth. */
static void every_mode_is_offered_and_lights(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;
	struct rig *rig = rig_new(test, &sheet->setup);
	const struct drm_display_info *info = &rig->connector->display_info;
	unsigned int i;

	rig_probe_modes(rig);
	KUNIT_EXPECT_EQ(test, info->width_mm, sheet->width_mm);
	KUNIT_EXPECT_EQ(test, info->height_mm, sheet->height_mm);
	if (sheet->bus_format) {
		KUNIT_ASSERT_EQ(test, info->num_bus_formats, 1);
		KUNIT_EXPECT_EQ(test, info->bus_formats[0], sheet->bus_format);
		KUNIT_EXPECT_EQ(test, info->bpc, 8);
	}

	for (i = 0; i < ARRAY_SIZE(sheet->modes) && sheet->modes[i].khz; i++) {
		const struct drm_display_mode *m = rig_mode(rig, i);
		const struct figures *due = &sheet->modes[i];

		KUNIT_ASSERT_NOT_NULL(test, m);
		KUNIT_EXPECT_EQ(test, m->clock, due->khz);
		KUNIT_EXPECT_EQ(test, drm_mode_vrefresh(m), due->refresh);
		KUNIT_EXPECT_EQ(test, m->flags, sheet->flags);
		KUNIT_EXPECT_EQ(test, !!(m->type & DRM_MODE_TYPE_PREFERRED), !i);
		KUNIT_EXPECT_EQ(test, m->hdisplay, due->h[0]);
		KUNIT_EXPECT_EQ(test, m->htotal, due->h[1]);
		KUNIT_EXPECT_EQ(test, m->vdisplay, due->v[0]);
		KUNIT_EXPECT_EQ(test, m->vtotal, due->v[1]);

		drm_mode_copy(&rig->mode, m);
		rig_light(rig);
		rig_expect_lit(rig);
	}
	KUNIT_EXPECT_NULL(test, rig_mode(rig, i));
	KUNIT_EXPECT_EQ(test, rig_complaints(rig), 0);
}

static const struct bounds {
	struct setup setup;
	u32 hz[2], htotal[2], vtotal[2];
	u32 width, height;
} ranges[] = {
	{ { "60 Hz", "kingtech-platform" }, { 151600000, 154040000 }, { 2240, 2260 },
	  { 1128, 1136 }, 1920, 1080 },
	{ { "50 Hz", "kingtech-platform" }, { 126350000, 128350000 }, { 2240, 2260 },
	  { 1128, 1136 }, 1920, 1080 },
	{ { "48 Hz", "kingtech-platform" }, { 121300000, 123220000 }, { 2240, 2260 },
	  { 1128, 1136 }, 1920, 1080 },
	{ { .panel = "leadtek" }, { 52000000, 71000000 }, { 1114, 1400 }, { 778, 845 }, 1024, 768 },
};

RIG_PARAMS(ranges)

static bool timing_is_taken(struct kunit *test, const struct bounds *range, u32 hz, u32 htotal,
			    u32 vtotal)
{
	struct rig *rig = RIG_PLUG(test, range->setup.panel,
				   .tweaks = TWEAKS(PANEL_TIMING(hz, range->width, 1, 1,
						       htotal - range->width - 2, range->height,
						       1, 1, vtotal - range->height - 2)));
	bool taken = rig_apply(rig);

	rig_end(rig);

	return taken;
}

static void panel_timing_ends_where_the_sheet_does(struct kunit *test)
{
	const struct bounds *r = test->param_value;
	int end;

	for (end = 0; end < 2; end++) {
		u32 hz = r->hz[end], h = r->htotal[end], v = r->vtotal[end];
		int out = end ? 1 : -1;

		KUNIT_EXPECT_TRUE(test, timing_is_taken(test, r, hz, h, v));
		KUNIT_EXPECT_FALSE(test, timing_is_taken(test, r, hz + out, h, v));
		KUNIT_EXPECT_FALSE(test, timing_is_taken(test, r, hz, h + out, v));
		KUNIT_EXPECT_FALSE(test, timing_is_taken(test, r, hz, h, v + out));
	}
}

static void leadtek_gives_its_bus_flags(struct kunit *test)
{
	struct rig *rig = RIG(test, "leadtek");

	rig_probe_modes(rig);
	KUNIT_EXPECT_EQ(test, rig->connector->display_info.bus_flags,
			DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_DATA_MSB_TO_LSB);
}

static const struct look {
	struct setup setup;
	enum drm_panel_orientation orientation;
	u32 bus_format;
	bool wrong_colours;
} appearances[] = {
	{ { "vesa-24", "leadtek", TWEAKS(MAPPING("vesa-24")) }, DRM_MODE_PANEL_ORIENTATION_UNKNOWN,
	  MEDIA_BUS_FMT_RGB888_1X7X4_SPWG },
	{ { "jeida-18 sets SEL6/8", "leadtek", TWEAKS(MAPPING("jeida-18")), .depth = 18 },
	  DRM_MODE_PANEL_ORIENTATION_UNKNOWN, MEDIA_BUS_FMT_RGB666_1X7X3_SPWG },
	{ { "jeida-24, which the model is not", "leadtek", TWEAKS(MAPPING("jeida-24")) },
	  DRM_MODE_PANEL_ORIENTATION_UNKNOWN, MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA, true },
	{ { "180 by the Reverse pin", "leadtek", TWEAKS(ROTATION(180)), .turn = 180 },
	  DRM_MODE_PANEL_ORIENTATION_NORMAL },
	{ { "180 with no Reverse pin", "leadtek",
	    TWEAKS(ROTATION(180), DROP("panel", "reverse-gpios")) },
	  DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP },
	{ { "Reverse inverted, which the model is not", "leadtek",
	    TWEAKS(FLAG("panel", "leadtek,reverse-inverted")), .turn = 180 },
	  DRM_MODE_PANEL_ORIENTATION_UNKNOWN },
	{ { "90", "leadtek", TWEAKS(ROTATION(90)) }, DRM_MODE_PANEL_ORIENTATION_RIGHT_UP },
	{ { "270", "kingtech", TWEAKS(ROTATION(270)) }, DRM_MODE_PANEL_ORIENTATION_LEFT_UP },
	{ { "0", "huawei-platform", TWEAKS(ROTATION(0)) }, DRM_MODE_PANEL_ORIENTATION_NORMAL },
	{ { "180", "co5300-dsi", TWEAKS(ROTATION(180)) }, DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP },
	{ { "180 in the driver", "co5300-spi4", TWEAKS(ROTATION(180)), .turn = 180 },
	  DRM_MODE_PANEL_ORIENTATION_UNKNOWN },
};

RIG_PARAMS(appearances)

static void mapping_and_rotation(struct kunit *test)
{
	const struct look *look = test->param_value;
	struct rig *rig = rig_new(test, &look->setup);
	const struct drm_display_info *info = &rig->connector->display_info;

	rig_light(rig);
	KUNIT_EXPECT_EQ(test, !!rig_wrong_pixels(rig), look->wrong_colours);
	KUNIT_EXPECT_EQ(test, info->panel_orientation, look->orientation);
	if (look->bus_format) {
		KUNIT_EXPECT_EQ(test, info->bus_formats[0], look->bus_format);
		KUNIT_EXPECT_EQ(test, info->bpc * 3, rig->setup.depth);
	}

	/* A control pin left high would feed the unpowered panel. */
	rig_blank_to_off(rig);
}

RIG_SUITE(modes, "Tests of the panels' modes",
	  RIG_CASE(every_mode_is_offered_and_lights, sheets),
	  RIG_CASE(panel_timing_ends_where_the_sheet_does, ranges),
	  KUNIT_CASE(leadtek_gives_its_bus_flags),
	  RIG_CASE(mapping_and_rotation, appearances));

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The drivers' tables against figures typed from the datasheets. No datasheet
 * gives porches, and the Huawei's and the CO5300's give no totals either.
 */

#include <linux/platform_device.h>

#include "../../drivers/co5300/co5300.h"
#include "../../drivers/common/lcd.h"
#include "unit.h"

#define KINGTECH	"kingtech,dw1562b5z0"
#define HUAWEI		"huawei,23040475"
#define LEADTEK		"leadtek,ltk104xgnct17"

/* Each LCD's match data is, or starts with, its datasheet. */
static const struct panels_lcd_datasheet *find_lcd(struct kunit *test, const char *compatible)
{
	const char *name = strcmp(compatible, LEADTEK) ? "drm-panels-edp" :
							 "drm-panels-ltk104xgnct17";
	const struct device_driver *driver = driver_find(name, &platform_bus_type);
	const struct of_device_id *id;

	KUNIT_ASSERT_NOT_NULL(test, driver);
	for (id = driver->of_match_table; strcmp(id->compatible, compatible); id++)
		KUNIT_ASSERT_NOT_NULL(test, id->data);

	return id->data;
}

static const struct mode {
	const char *name, *compatible;
	unsigned int index;
	int width, height, refresh;
	int khz[3], htotal[3], vtotal[3];	/* least, typical, most */
} modes[] = {
	{ "Kingtech at 60 Hz", KINGTECH, 0, 1920, 1080, 60,
	  { 151600, 152840, 154040 }, { 2240, 2250, 2260 }, { 1128, 1132, 1136 } },
	{ "Kingtech at 50 Hz", KINGTECH, 1, 1920, 1080, 50,
	  { 126350, 127350, 128350 }, { 2240, 2250, 2260 }, { 1128, 1132, 1136 } },
	{ "Kingtech at 48 Hz", KINGTECH, 2, 1920, 1080, 48,
	  { 121300, 122260, 123220 }, { 2240, 2250, 2260 }, { 1128, 1132, 1136 } },
	{ "Leadtek", LEADTEK, 0, 1024, 768, 60,
	  { 52000, 65000, 71000 }, { 1114, 1344, 1400 }, { 778, 806, 845 } },
};

NAMED_PARAMS(modes);

static void mode_and_limits_are_the_datasheets(struct kunit *test)
{
	const struct mode *due = test->param_value;
	const struct panels_lcd_datasheet *sheet = find_lcd(test, due->compatible);
	const struct drm_display_mode *mode = &sheet->modes[due->index];

	KUNIT_ASSERT_LT(test, due->index, sheet->num_modes);
	KUNIT_EXPECT_EQ(test, mode->hdisplay, due->width);
	KUNIT_EXPECT_EQ(test, mode->vdisplay, due->height);
	KUNIT_EXPECT_EQ(test, drm_mode_vrefresh(mode), due->refresh);
	KUNIT_EXPECT_EQ(test, mode->clock, due->khz[1]);
	KUNIT_EXPECT_EQ(test, mode->htotal, due->htotal[1]);
	KUNIT_EXPECT_EQ(test, mode->vtotal, due->vtotal[1]);

	KUNIT_EXPECT_EQ(test, sheet->limits.clock_hz[due->index].min, due->khz[0] * 1000);
	KUNIT_EXPECT_EQ(test, sheet->limits.clock_hz[due->index].max, due->khz[2] * 1000);
	KUNIT_EXPECT_EQ(test, sheet->limits.htotal.min, due->htotal[0]);
	KUNIT_EXPECT_EQ(test, sheet->limits.htotal.max, due->htotal[2]);
	KUNIT_EXPECT_EQ(test, sheet->limits.vtotal.min, due->vtotal[0]);
	KUNIT_EXPECT_EQ(test, sheet->limits.vtotal.max, due->vtotal[2]);
}

/* The porches are inferred to be VESA's, of which the kernel has a copy of its own. */
static void leadtek_porches_are_standard_xga(struct kunit *test)
{
	struct drm_display_mode *xga = drm_mode_find_dmt(NULL, 1024, 768, 60, false);

	KUNIT_ASSERT_NOT_NULL(test, xga);
	KUNIT_EXPECT_TRUE(test, drm_mode_equal(find_lcd(test, LEADTEK)->modes, xga));
	drm_mode_destroy(NULL, xga);
}

static void huawei_mode_fits_four_lanes_at_60_hz(struct kunit *test)
{
	const struct drm_display_mode *mode = find_lcd(test, HUAWEI)->modes;

	KUNIT_EXPECT_EQ(test, mode->hdisplay, 2160);
	KUNIT_EXPECT_EQ(test, mode->vdisplay, 1440);
	KUNIT_EXPECT_EQ(test, mode->clock, roundup(mode->htotal * mode->vtotal * 60 / 1000, 10));
	KUNIT_EXPECT_LE(test, mode->clock * 24, 4 * 2160000);
}

static void co5300_mode_fits_one_lane(struct kunit *test)
{
	const struct drm_display_mode *mode = co5300_toq206xvt_01.dsi_mode;

	KUNIT_EXPECT_EQ(test, mode->hdisplay, 410);
	KUNIT_EXPECT_EQ(test, mode->vdisplay, 502);
	KUNIT_EXPECT_GE(test, mode->clock * 16, 80000);
	KUNIT_EXPECT_LT(test, mode->clock * 24 * 5 / 4, 500000);
}

static struct kunit_case datasheet_cases[] = {
	KUNIT_CASE_PARAM(mode_and_limits_are_the_datasheets, modes_gen_params),
	KUNIT_CASE(leadtek_porches_are_standard_xga),
	KUNIT_CASE(huawei_mode_fits_four_lanes_at_60_hz),
	KUNIT_CASE(co5300_mode_fits_one_lane),
	{ }
};

static struct kunit_suite datasheet_suite = {
	.name = "drm-panels-datasheet",
	.test_cases = datasheet_cases,
};

kunit_test_suite(datasheet_suite);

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
#define NO_MAX		PANELS_NO_MAX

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

static const struct interval {
	const char *name, *compatible, *symbol;		/* no compatible is the CO5300 */
	u8 from, to;
	u32 min_ms, max_ms;
} intervals[] = {
	{ "Kingtech T8", KINGTECH, "T8", LCD_VIDEO, LCD_LIGHT, 80, 500 },
	{ "Kingtech T9", KINGTECH, "T9", LCD_DARK, LCD_VIDEO_MAY_STOP, 50, 500 },
	{ "Kingtech T10", KINGTECH, "T10", LCD_VIDEO_MAY_STOP, LCD_POWER_OFF, 0, 500 },
	{ "Kingtech T12", KINGTECH, "T11+T12", LCD_POWER_OFF, LCD_POWER_ON, 10 + 500, NO_MAX },
	{ "Huawei T10", HUAWEI, "T10", LCD_VIDEO_MAY_STOP, LCD_POWER_OFF, 0, 500 },
	{ "Huawei T12", HUAWEI, "T11+T12", LCD_POWER_OFF, LCD_POWER_ON, 10 + 500, NO_MAX },
	{ "Kingtech T3", KINGTECH, "T3", LCD_POWER_ON, LCD_EVENTS, 0, 200 },
	{ "Kingtech T4", KINGTECH, "T4", LCD_EVENTS, LCD_VIDEO, 0, 500 },
	{ "Huawei T3", HUAWEI, "T3", LCD_POWER_ON, LCD_EVENTS, 0, 200 },
	{ "Leadtek t2", LEADTEK, "t2", LCD_POWER_ON, LCD_EVENTS, 1, 5 },
	{ "Leadtek t3", LEADTEK, "t3", LCD_EVENTS, LCD_EVENTS, 10, 50 },
	{ "Leadtek t4", LEADTEK, "t4", LCD_VIDEO, LCD_LIGHT, 200, 500 },
	{ "Leadtek t5", LEADTEK, "t5", LCD_DARK, LCD_VIDEO_MAY_STOP, 200, 500 },
	{ "Leadtek t6", LEADTEK, "t6", LCD_EVENTS, LCD_POWER_OFF, 50, 200 },
	{ "Leadtek t8", LEADTEK, "t7+t8", LCD_POWER_OFF, LCD_POWER_ON, 20 + 500, NO_MAX },
	{ "CO5300 T2", NULL, "T2", CO5300_VCI_ON, CO5300_RESET_HIGH, 10, NO_MAX },
	{ "CO5300 T3", NULL, "T3", CO5300_RESET_HIGH, CO5300_COMMAND, 10, NO_MAX },
	{ "CO5300 tRESET", NULL, "tRESET", CO5300_RESET_HIGH, CO5300_SLEEP_OUT, 120, NO_MAX },
	{ "CO5300 T4", NULL, "T4", CO5300_SLEEP_OUT, CO5300_DISPLAY_ON_SENT, 60, NO_MAX },
	{ "CO5300 T6", NULL, "T6", CO5300_SLEEP_IN, CO5300_RESET_LOW, 83, NO_MAX },
};

NAMED_PARAMS(intervals);

static void interval_is_the_datasheets(struct kunit *test)
{
	const struct interval *due = test->param_value;
	const struct panels_interval *table = co5300_sequence, *row;
	u8 own_edge = U8_MAX;

	/* LCD_EVENTS stands for any edge that is a driver's own. */
	if (due->compatible) {
		table = find_lcd(test, due->compatible)->sequence;
		own_edge = LCD_EVENTS;
	}

	for (row = table; row->symbol && strcmp(row->symbol, due->symbol); row++)
		;
	KUNIT_ASSERT_NOT_NULL(test, row->symbol);
	KUNIT_EXPECT_EQ(test, min(row->from, own_edge), due->from);
	KUNIT_EXPECT_EQ(test, min(row->to, own_edge), due->to);
	KUNIT_EXPECT_EQ(test, row->min_us, due->min_ms * 1000);
	KUNIT_EXPECT_EQ(test, row->max_us, due->max_ms == NO_MAX ? NO_MAX : due->max_ms * 1000);

	while (row->symbol)
		row++;
	KUNIT_EXPECT_LE(test, row - table, PANELS_MAX_INTERVALS);
}

static struct kunit_case datasheet_cases[] = {
	KUNIT_CASE_PARAM(mode_and_limits_are_the_datasheets, modes_gen_params),
	KUNIT_CASE(leadtek_porches_are_standard_xga),
	KUNIT_CASE(huawei_mode_fits_four_lanes_at_60_hz),
	KUNIT_CASE(co5300_mode_fits_one_lane),
	KUNIT_CASE_PARAM(interval_is_the_datasheets, intervals_gen_params),
	{ }
};

static struct kunit_suite datasheet_suite = {
	.name = "drm-panels-datasheet",
	.test_cases = datasheet_cases,
};

kunit_test_suite(datasheet_suite);

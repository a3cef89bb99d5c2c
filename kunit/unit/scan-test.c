// SPDX-License-Identifier: GPL-2.0-only
/* The delay that keeps an update from tearing, against a scan followed row by row. */

#include <linux/math64.h>

#include "../../drivers/co5300/spi/spi.h"
#include "unit.h"

#define ROWS		502
#define QUAD_PS		80000
#define ONE_LINE_PS	320000
#define ALL		RECT(0, 0, 410, ROWS)

static const struct update {
	const char *name;
	u32 period_ns, pixel_ps;
	struct drm_rect windows[2];
	enum { AT_ONCE, IN_HALVES, IMPOSSIBLE } way;
} updates[] = {
	{ "a whole frame on four lines", 16666667, QUAD_PS, { ALL } },
	{ "a whole frame at 55 Hz", 18200000, QUAD_PS, { ALL } },
	{ "a whole frame in RGB888", 16666667, QUAD_PS * 3 / 2, { ALL } },
	{ "a whole frame on one line", 16666667, ONE_LINE_PS, { ALL }, IMPOSSIBLE },
	{ "a strip at the top", 16666667, QUAD_PS, { RECT(0, 0, 410, 60) } },
	{ "a square on one line", 16666667, ONE_LINE_PS, { RECT(50, 200, 100, 100) } },
	{ "opposite corners", 16666667, QUAD_PS, { RECT(0, 0, 20, 20), RECT(390, 440, 20, 20) } },
	{ "side by side", 16666667, QUAD_PS,
	  { RECT(0, 0, 20, ROWS), RECT(300, 0, 20, ROWS) }, IN_HALVES },
	{ "a line from top to bottom", 16666667, QUAD_PS, { RECT(0, 0, 2, ROWS) }, IN_HALVES },
	{ "a top and a bottom bar", 16666667, ONE_LINE_PS,
	  { RECT(0, 0, 100, 2), RECT(0, 500, 100, 2) }, IN_HALVES },
	{ "wide and side by side", 16666667, ONE_LINE_PS,
	  { RECT(0, 0, 200, ROWS), RECT(210, 0, 200, ROWS) }, IMPOSSIBLE },
};

NAMED_PARAMS(updates);

/* Which scan is the first to reach row @y after @at, if the first row comes @blank_ns after TE. */
static s64 next_scan(const struct co5300_scan *scan, u32 blank_ns, int y, s64 at)
{
	s64 reached = blank_ns + div_s64((s64)(scan->period_ns - blank_ns) * y, ROWS);

	return div_s64(at - reached + scan->period_ns, scan->period_ns);
}

/* Write the rows from @top to @bottom, from *@at on. Returns the scans that first see them. */
static unsigned long write_rows(const struct co5300_scan *scan, u32 blank_ns,
				const struct drm_rect *windows, unsigned int count, int top,
				int bottom, s64 *at)
{
	unsigned long scans = 0;
	int y;

	for (; count--; windows++) {
		if (windows->y2 <= top || windows->y1 >= bottom)
			continue;

		*at += scan->start_ns;
		for (y = max(windows->y1, top); y < min(windows->y2, bottom); y++) {
			scans |= BIT(next_scan(scan, blank_ns, y, *at));
			*at += drm_rect_width(windows) * scan->pixel_ps / 1000;
			scans |= BIT(next_scan(scan, blank_ns, y, *at));
		}
		/* The next window differs from this one in both ranges. */
		*at += 2 * scan->range_ns;
	}

	return scans;
}

static bool tears(const struct co5300_scan *scan, u32 blank_ns, const struct drm_rect *windows,
		  unsigned int count, s32 delay, s32 lower_ns)
{
	int middle = lower_ns ? co5300_middle_row(ROWS) : ROWS;
	s64 at = scan->phase_ns + delay;
	unsigned long scans = write_rows(scan, blank_ns, windows, count, 0, middle, &at);

	at = max_t(s64, at, scan->phase_ns + lower_ns);
	scans |= write_rows(scan, blank_ns, windows, count, middle, ROWS, &at);

	return hweight_long(scans) > 1;
}

static void one_scan_is_the_first_to_see_every_row(struct kunit *test)
{
	const struct update *update = test->param_value;
	unsigned int count = update->windows[1].x2 ? 2 : 1, at_once = 0;
	struct co5300_scan scan = {
		.period_ns = update->period_ns, .rows = ROWS, .range_ns = 30000, .start_ns = 60000,
		.pixel_ps = update->pixel_ps, .min_pixel_ps = update->pixel_ps,
	};

	for (; scan.phase_ns < scan.period_ns; scan.phase_ns += 50000) {
		const struct drm_rect *windows = update->windows;
		s32 lower_ns, delay = co5300_tear_free_delay(&scan, windows, count, &lower_ns);

		KUNIT_ASSERT_EQ(test, delay < 0, update->way == IMPOSSIBLE);
		if (update->way == IMPOSSIBLE)
			return;

		KUNIT_ASSERT_EQ(test, lower_ns > 0, update->way == IN_HALVES);
		KUNIT_ASSERT_LT(test, delay, scan.period_ns);
		KUNIT_ASSERT_FALSE(test, tears(&scan, 200000, windows, count, delay, lower_ns));
		KUNIT_ASSERT_FALSE(test, tears(&scan, 1200000, windows, count, delay, lower_ns));
		at_once += !delay;
	}

	KUNIT_EXPECT_GT_MSG(test, at_once, 0, "it always waits");
}

static struct kunit_case scan_cases[] = {
	KUNIT_CASE_PARAM(one_scan_is_the_first_to_see_every_row, updates_gen_params),
	{ }
};

static struct kunit_suite scan_suite = {
	.name = "drm-panels-scan",
	.test_cases = scan_cases,
};

kunit_test_suite(scan_suite);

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
	bool impossible;
} updates[] = {
	{ "a whole frame on four lines", 16666667, QUAD_PS, { ALL } },
	{ "a whole frame at 55 Hz", 18200000, QUAD_PS, { ALL } },
	{ "a whole frame in RGB888", 16666667, QUAD_PS * 3 / 2, { ALL } },
	{ "a whole frame on one line", 16666667, ONE_LINE_PS, { ALL }, true },
	{ "a strip at the top", 16666667, QUAD_PS, { RECT(0, 0, 410, 60) } },
	{ "a square on one line", 16666667, ONE_LINE_PS, { RECT(50, 200, 100, 100) } },
	{ "opposite corners", 16666667, QUAD_PS, { RECT(0, 0, 20, 20), RECT(390, 440, 20, 20) } },
	{ "side by side", 16666667, QUAD_PS,
	  { RECT(0, 0, 20, ROWS), RECT(300, 0, 20, ROWS) }, true },
};

NAMED_PARAMS(updates);

/* Which scan is the first to reach row @y after @at, if the first row comes @blank_ns after TE. */
static s64 next_scan(const struct co5300_scan *scan, u32 blank_ns, int y, s64 at)
{
	s64 reached = blank_ns + div_s64((s64)(scan->period_ns - blank_ns) * y, ROWS);

	return div_s64(at - reached + scan->period_ns, scan->period_ns);
}

static bool tears(const struct co5300_scan *scan, u32 blank_ns, const struct drm_rect *windows,
		  unsigned int count, s64 at)
{
	s64 first = next_scan(scan, blank_ns, windows->y1, at + scan->start_ns);
	int y;

	/* A second window differs from the first in both ranges. */
	for (; count--; windows++, at += 2 * scan->range_ns) {
		at += scan->start_ns;
		for (y = windows->y1; y < windows->y2; y++) {
			if (next_scan(scan, blank_ns, y, at) != first)
				return true;
			at += drm_rect_width(windows) * scan->pixel_ps / 1000;
			if (next_scan(scan, blank_ns, y, at) != first)
				return true;
		}
	}

	return false;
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
		s32 delay = co5300_tear_free_delay(&scan, update->windows, count);
		s64 start = scan.phase_ns + delay;

		KUNIT_ASSERT_EQ(test, delay < 0, update->impossible);
		if (update->impossible)
			return;

		KUNIT_ASSERT_LT(test, delay, scan.period_ns);
		KUNIT_ASSERT_FALSE(test, tears(&scan, 200000, update->windows, count, start));
		KUNIT_ASSERT_FALSE(test, tears(&scan, 1200000, update->windows, count, start));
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

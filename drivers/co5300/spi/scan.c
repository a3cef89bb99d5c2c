// SPDX-License-Identifier: GPL-2.0-only

#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "scan.h"

/* From TE to the scan of the first row. Unpublished; known timings lie well inside. */
#define CO5300_MIN_BLANK_NS	200000
#define CO5300_MAX_BLANK_NS	1200000

/* An update may take this much longer than the last one did. */
#define CO5300_GUARD_NS		500000

/* The times after TE at which an update may start. */
struct start_range {
	s64 earliest;
	s64 latest;
};

static s64 scan_reaches(const struct co5300_scan *scan, u32 blank_ns, int row)
{
	return blank_ns + div_u64((u64)(scan->period_ns - blank_ns) * row, scan->rows);
}

/* Row @y, written from @begin to @end after the start, must lie between two scans of it. */
static void fit_row(struct start_range *range, const struct co5300_scan *scan, int y, s64 begin,
		    s64 end)
{
	s64 scan_has_passed = scan_reaches(scan, CO5300_MAX_BLANK_NS, y + 1);
	s64 next_scan_comes = scan_reaches(scan, CO5300_MIN_BLANK_NS, y) + scan->period_ns;

	range->earliest = max(range->earliest, scan_has_passed - begin);
	range->latest = min(range->latest, next_scan_comes - CO5300_GUARD_NS - end);
}

static int changed_ranges(const struct drm_rect *from, const struct drm_rect *to)
{
	return (from->x1 != to->x1 || from->x2 != to->x2) +
	       (from->y1 != to->y1 || from->y2 != to->y2);
}

/* Returns the nanoseconds to wait, or -1 if the bus is too slow for any moment to do. */
s32 co5300_tear_free_delay(const struct co5300_scan *scan, const struct drm_rect *windows,
			   unsigned int count)
{
	struct start_range range = { .earliest = 0, .latest = S64_MAX };
	const struct drm_rect *window;
	u32 since_earliest;
	s64 end = 0;

	for (window = windows; window < windows + count; window++) {
		s64 row_ns = div_u64((u64)drm_rect_width(window) * scan->pixel_ps, 1000);
		s64 begin = end + scan->start_ns;

		/* The guard allows for the first window's ranges. */
		if (window > windows)
			begin += (s64)scan->range_ns * changed_ranges(window - 1, window);

		/* Writes and scan are both steady, so the first and last rows decide. */
		end = begin + row_ns * drm_rect_height(window);
		fit_row(&range, scan, window->y1, begin, begin + row_ns);
		fit_row(&range, scan, window->y2 - 1, end - row_ns, end);
	}
	if (range.latest < range.earliest)
		return -1;

	/* The chance comes again with every scan. */
	since_earliest = (scan->phase_ns + scan->period_ns - (u32)range.earliest) % scan->period_ns;
	if (since_earliest <= range.latest - range.earliest)
		return 0;

	return scan->period_ns - since_earliest;
}

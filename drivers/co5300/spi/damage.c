// SPDX-License-Identifier: GPL-2.0-only
/*
 * Changes arrive as strips two rows high. Strips that touch grow into windows
 * first, and only whole windows are weighed against each other: two thin strips
 * are worth joining across a gap that two tall windows are not.
 */

#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/sort.h>

#include "damage.h"

static struct drm_rect join(const struct drm_rect *a, const struct drm_rect *b)
{
	return (struct drm_rect) {
		.x1 = min(a->x1, b->x1), .y1 = min(a->y1, b->y1),
		.x2 = max(a->x2, b->x2), .y2 = max(a->y2, b->y2),
	};
}

static bool touch(const struct drm_rect *a, const struct drm_rect *b)
{
	return a->x1 <= b->x2 && b->x1 <= a->x2 && a->y1 <= b->y2 && b->y1 <= a->y2;
}

/* Join @rect with every window for which that is cheaper, or with one if there is no room. */
static void insert(struct co5300_damage *damage, struct drm_rect rect, bool across_gaps)
{
	for (;;) {
		bool full = damage->count == CO5300_MAX_WINDOWS;
		int least = full ? INT_MAX : damage->overhead + 1;
		struct drm_rect *window, *best = NULL;

		for (window = damage->windows; window < damage->windows + damage->count; window++) {
			struct drm_rect both;
			int extra;

			if (!across_gaps && !full && !touch(window, &rect))
				continue;

			both = join(window, &rect);
			extra = co5300_area(&both) - co5300_area(window) - co5300_area(&rect);
			if (extra < least) {
				least = extra;
				best = window;
			}
		}

		if (!best)
			break;

		rect = join(best, &rect);
		*best = damage->windows[--damage->count];
	}

	damage->windows[damage->count++] = rect;
}

void co5300_damage_add(struct co5300_damage *damage, struct drm_rect rect)
{
	if (damage->full_width) {
		rect.x1 = 0;
		rect.x2 = damage->full_width;
	}

	insert(damage, rect, false);
}

/* There must be a window. */
struct drm_rect co5300_damage_bounds(const struct co5300_damage *damage)
{
	struct drm_rect bounds = damage->windows[0];
	unsigned int i;

	for (i = 1; i < damage->count; i++)
		bounds = join(&bounds, &damage->windows[i]);

	return bounds;
}

static int top_first(const void *a, const void *b)
{
	return ((const struct drm_rect *)a)->y1 - ((const struct drm_rect *)b)->y1;
}

/* Leaves the windows in the order in which the panel scans them. */
void co5300_damage_finish(struct co5300_damage *damage)
{
	unsigned int i, cost = 0, count = damage->count;
	struct drm_rect bounds;

	if (count < 2)
		return;

	/* In place: the new list never outgrows what has been read of the old. */
	damage->count = 0;
	for (i = 0; i < count; i++)
		insert(damage, damage->windows[i], true);

	for (i = 0; i < damage->count; i++)
		cost += co5300_area(&damage->windows[i]) + damage->overhead;

	bounds = co5300_damage_bounds(damage);
	if (co5300_area(&bounds) + damage->overhead <= cost) {
		damage->windows[0] = bounds;
		damage->count = 1;
	}

	sort(damage->windows, damage->count, sizeof(bounds), top_first, NULL);
}

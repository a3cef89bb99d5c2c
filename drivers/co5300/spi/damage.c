// SPDX-License-Identifier: GPL-2.0-only
/*
 * The windows in which a frame's changes are sent. A window costs its pixels and
 * a fixed overhead.
 *
 * Changes arrive as runs that are two rows high. A run joins a window that it
 * touches, until the window has wasted as much as a new one costs. Only then are
 * windows joined across gaps, because a gap that is cheap between two thin runs
 * is expensive between two tall windows.
 */

#include <linux/sort.h>

#include "frame.h"

/* A window leaves a faint line in this many columns at its left edge, unless they are black. */
#define CO5300_SEAM_COLUMNS	4

/* A full list of windows is reduced to this many. */
#define CO5300_FEWER_WINDOWS	(CO5300_MAX_WINDOWS * 3 / 4)

/* Move the left edge of @window to the nearest black columns, or to the panel's edge. */
void co5300_avoid_seam(const struct co5300_frame *frame, struct drm_rect *window)
{
	int y = window->y1, clean_rows = 0;

	while (window->x1 && clean_rows < drm_rect_height(window)) {
		int columns = min(CO5300_SEAM_COLUMNS, frame->bounds.x2 - window->x1);

		if (memchr_inv(co5300_frame_at(frame, window->x1, y), 0, columns * frame->cpp)) {
			window->x1 -= 2;
			clean_rows = 0;
		} else {
			clean_rows++;
			y = y + 1 < window->y2 ? y + 1 : window->y1;
		}
	}
}

static struct drm_rect join(const struct drm_rect *a, const struct drm_rect *b)
{
	return (struct drm_rect) {
		.x1 = min(a->x1, b->x1), .y1 = min(a->y1, b->y1),
		.x2 = max(a->x2, b->x2), .y2 = max(a->y2, b->y2),
	};
}

static bool touch(const struct drm_rect *a, const struct drm_rect *b)
{
	return a->y1 <= b->y2 && b->y1 <= a->y2 && a->x1 <= b->x2 && b->x1 <= a->x2;
}

/* Add @rect to the list, joined with every window for which that is cheaper. */
static void insert(struct co5300_frame *frame, struct drm_rect rect, bool across_gaps)
{
	struct co5300_damage *damage = &frame->damage;
	int waste = 0;

	for (;;) {
		int least = damage->overhead + 1, best = -1, i;
		struct drm_rect joined;

		for (i = 0; i < damage->count; i++) {
			const struct drm_rect *window = &damage->windows[i];
			struct drm_rect both;
			int apart, extra;

			if (!across_gaps && !touch(window, &rect))
				continue;

			/* While runs arrive, what has been wasted so far counts too. */
			both = join(window, &rect);
			apart = co5300_area(window) + co5300_area(&rect);
			if (!across_gaps)
				apart -= waste + damage->waste[i];
			if (co5300_area(&both) - apart >= least)
				continue;

			if (across_gaps || window->x1 != rect.x1)
				co5300_avoid_seam(frame, &both);
			extra = co5300_area(&both) - apart;
			if (extra < least) {
				least = extra;
				best = i;
				joined = both;
			}
		}

		if (best < 0)
			break;

		rect = joined;
		waste = max(least, 0);
		damage->count--;
		damage->windows[best] = damage->windows[damage->count];
		damage->waste[best] = damage->waste[damage->count];
	}

	damage->waste[damage->count] = waste;
	damage->windows[damage->count++] = rect;
}

/* In place: the new list is never longer than the part of the old one that was read. */
static void join_across_gaps(struct co5300_frame *frame)
{
	struct co5300_damage *damage = &frame->damage;
	unsigned int i, count = damage->count;

	damage->count = 0;
	for (i = 0; i < count; i++) {
		co5300_avoid_seam(frame, &damage->windows[i]);
		insert(frame, damage->windows[i], true);
	}
}

void co5300_damage_add(struct co5300_frame *frame, struct drm_rect rect)
{
	struct co5300_damage *damage = &frame->damage;

	if (damage->full_width) {
		rect.x1 = 0;
		rect.x2 = damage->full_width;
	}

	insert(frame, rect, false);
	if (damage->count < CO5300_MAX_WINDOWS)
		return;

	/* If windows are this scarce, each counts as more expensive for the rest of the frame. */
	for (join_across_gaps(frame); damage->count > CO5300_FEWER_WINDOWS; join_across_gaps(frame))
		damage->overhead += damage->overhead / 2 + 1;
}

static int top_first(const void *a, const void *b)
{
	return ((const struct drm_rect *)a)->y1 - ((const struct drm_rect *)b)->y1;
}

/* After the last change: leaves windows without seams, in the order in which the panel scans. */
void co5300_frame_finish(struct co5300_frame *frame)
{
	struct co5300_damage *damage = &frame->damage;
	unsigned int i, cost = 0;

	if (!damage->count)
		return;

	join_across_gaps(frame);

	damage->bounds = damage->windows[0];
	for (i = 0; i < damage->count; i++) {
		damage->bounds = join(&damage->bounds, &damage->windows[i]);
		cost += co5300_area(&damage->windows[i]) + damage->overhead;
	}

	co5300_avoid_seam(frame, &damage->bounds);
	if (co5300_area(&damage->bounds) + damage->overhead <= cost) {
		damage->windows[0] = damage->bounds;
		damage->count = 1;
	}

	sort(damage->windows, damage->count, sizeof(*damage->windows), top_first, NULL);
}

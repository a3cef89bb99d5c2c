// SPDX-License-Identifier: GPL-2.0-only
/*
 * The driver's copy of frame memory, and the windows in which it has changed.
 *
 * Changes arrive as strips that are two rows high. Strips that touch are joined
 * into windows first. Only then are windows joined across gaps, because a gap
 * that is cheap between two thin strips is expensive between two tall windows.
 */

#include <linux/sort.h>

#include "frame.h"

/* A gap of this many unchanged cells does not end a window. This limits the work for dithering. */
#define CO5300_GAP_CELLS	2

/*
 * The CPU is offered to other threads after this many cells. On one core the flush
 * thread needs it after each transfer, and the bus is idle until then.
 */
#define CO5300_SLICE_CELLS	52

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

/* Join @rect with every window for which that is cheaper, or with one if the list is full. */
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

/* There must be at least one window. */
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

	/* In place: the new list is never longer than the part of the old one that was read. */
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

/* On failure the caller still calls co5300_frame_free(). */
int co5300_frame_alloc(struct co5300_frame *frame, const struct co5300_config *config)
{
	unsigned int band, rows, left = config->height;

	drm_rect_init(&frame->bounds, 0, 0, config->width, config->height);
	frame->cpp = config->cpp;
	frame->pitch = config->width * config->cpp;
	frame->band_rows = round_down(CO5300_BAND_SIZE / frame->pitch, 2);

	for (band = 0; left; band++, left -= rows) {
		rows = min(left, frame->band_rows);
		frame->bands[band] = kcalloc(rows, frame->pitch, GFP_KERNEL);
		if (!frame->bands[band])
			return -ENOMEM;
	}

	return 0;
}

void co5300_frame_free(struct co5300_frame *frame)
{
	unsigned int band;

	for (band = 0; band < CO5300_MAX_BANDS; band++)
		kfree(frame->bands[band]);
}

/* @frame is one commit older than @old. Make them equal by copying the windows of @old. */
void co5300_frame_sync(struct co5300_frame *frame, const struct co5300_frame *old)
{
	unsigned int i;
	int y;

	for (i = 0; i < old->damage.count; i++) {
		const struct drm_rect *window = &old->damage.windows[i];

		for (y = window->y1; y < window->y2; y++)
			memcpy(co5300_frame_at(frame, window->x1, y),
			       co5300_frame_at(old, window->x1, y),
			       drm_rect_width(window) * frame->cpp);
		cond_resched();
	}
}

static void add_changes(struct co5300_frame *frame, int x, int y, unsigned int cells)
{
	unsigned int first, last, i = 0;
	struct drm_rect run;

	for (;;) {
		while (i < cells && !frame->changed[i])
			i++;
		if (i == cells)
			return;

		first = i;
		do {
			while (i < cells && frame->changed[i])
				i++;
			last = i;
			while (i < cells && i - last < CO5300_GAP_CELLS && !frame->changed[i])
				i++;
		} while (i < cells && frame->changed[i]);

		drm_rect_init(&run, x + 2 * first, y, 2 * (last - first), 2);
		co5300_damage_add(&frame->damage, run);
	}
}

/*
 * Fill @clip of @frame from @source, and add what differs from @old to the damage.
 * The pixels pass through @bounce_buf if there is one. It is needed if @source
 * does not cover the panel, or has a gamma table.
 */
void co5300_frame_update(struct co5300_frame *frame, const struct co5300_frame *old,
			 const struct co5300_source *source, const struct drm_rect *clip,
			 u8 *bounce_buf)
{
	/* The controller takes only even bounds. */
	int left = round_down(clip->x1, 2), right = round_up(clip->x2, 2);
	int top = round_down(clip->y1, 2), bottom = round_up(clip->y2, 2);
	struct co5300_strip strip = { .pitch = frame->pitch, .cpp = frame->cpp };
	struct co5300_source from = *source;
	int x, y;

	for (y = top; y < bottom; y += 2) {
		if (bounce_buf && (y - top) % CO5300_BOUNCE_ROWS == 0) {
			int last = min(y + CO5300_BOUNCE_ROWS, bottom);
			struct drm_rect rows = { left, y, right, last };

			from = co5300_source_copy(source, &rows, bounce_buf);
		}

		strip.to = co5300_frame_at(frame, left, y);
		strip.old = co5300_frame_at(old, left, y);
		strip.changed = frame->changed;

		for (x = left; x < right; x += 2 * strip.cells) {
			strip.cells = min((right - x) / 2, CO5300_SLICE_CELLS);
			co5300_pack(&strip, &from, x, y);
			strip.to += 2 * strip.cells * frame->cpp;
			strip.old += 2 * strip.cells * frame->cpp;
			strip.changed += strip.cells;
			cond_resched();
		}

		add_changes(frame, left, y, (right - left) / 2);
	}
}

/* Call this after the last change to @frame. It decides which windows are sent. */
void co5300_frame_finish(struct co5300_frame *frame)
{
	co5300_damage_finish(&frame->damage);
}

// SPDX-License-Identifier: GPL-2.0-only
/* The driver's copy of frame memory, and the runs of cells in which it has changed. */

#include "frame.h"

/* A gap of this many unchanged cells does not end a window. This limits the work for dithering. */
#define CO5300_GAP_CELLS	2

/*
 * The CPU is offered to other threads after this many cells. On one core the flush
 * thread needs it after each transfer, and the bus is idle until then.
 */
#define CO5300_SLICE_CELLS	52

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

/* From right to left, because a run grows to the left to avoid a seam. */
static void add_changes(struct co5300_frame *frame, int x, int y, int cells)
{
	struct drm_rect run;
	int first, last, i;

	for (last = cells - 1; last >= 0; last--) {
		if (!frame->changed[last])
			continue;

		first = last;
		for (i = last - 1; i >= 0 && first - i - 1 <= CO5300_GAP_CELLS; i--)
			if (frame->changed[i])
				first = i;

		drm_rect_init(&run, x + 2 * first, y, 2 * (last + 1 - first), 2);
		co5300_avoid_seam(frame, &run);
		co5300_damage_add(frame, run);
		last = (run.x1 - x) / 2;
	}
}

/*
 * Fill @clip of @frame from @source, and add what differs from @old to the damage.
 * The pixels pass through @bounce_buf if there is one. It is needed if @source
 * does not cover the panel.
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

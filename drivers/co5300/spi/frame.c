// SPDX-License-Identifier: GPL-2.0-only

#include <linux/sched.h>
#include <linux/slab.h>

#include "frame.h"

/* So few unchanged cells do not end a window; it bounds the work that a dither makes. */
#define CO5300_GAP_CELLS	2

/*
 * On one core the sender needs the CPU after each transfer, and the bus idles
 * until it gets it. Yielding only once a strip would cost a slow CPU its 60 Hz.
 */
#define CO5300_SLICE_CELLS	52

/* On failure the caller still calls co5300_frame_free(). */
int co5300_frame_alloc(struct co5300_frame *frame, const struct co5300_config *config)
{
	unsigned int band, rows, left = config->glass.height;

	drm_rect_init(&frame->glass, 0, 0, config->glass.width, config->glass.height);
	frame->cpp = config->cpp;
	frame->pitch = config->glass.width * config->cpp;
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

/* Make @frame equal to @old, which was made from it. */
void co5300_frame_catch_up(struct co5300_frame *frame, const struct co5300_frame *old)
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
 * Take @clip of the glass from @source, and add to the damage what differs from
 * @old. If there is @room, of CO5300_COPY_SIZE, the pixels pass through it.
 * There must be, unless @source covers the glass.
 */
void co5300_frame_update(struct co5300_frame *frame, const struct co5300_frame *old,
			 const struct co5300_source *source, const struct drm_rect *clip, u8 *room)
{
	/* The controller takes only even bounds, so neighbours come along. */
	int left = round_down(clip->x1, 2), right = round_up(clip->x2, 2);
	int top = round_down(clip->y1, 2), bottom = round_up(clip->y2, 2);
	struct co5300_strip strip = { .pitch = frame->pitch, .cpp = frame->cpp };
	struct co5300_source from = *source;
	int x, y;

	for (y = top; y < bottom; y += 2) {
		if (room && (y - top) % CO5300_COPY_ROWS == 0) {
			int last = min(y + CO5300_COPY_ROWS, bottom);
			struct drm_rect rows = { left, y, right, last };

			from = co5300_source_copy(source, &rows, room);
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

// SPDX-License-Identifier: GPL-2.0-only
/* Sending frames. A thread keeps the bus busy with one frame while a commit packs the next. */

#include <drm/drm_atomic.h>
#include <drm/drm_managed.h>

#include "spi.h"

#define CO5300_WORD_PIXELS	4	/* this many end on a 32-bit word, which DMA prefers */
/* A client may take this much longer to draw than it did for its last two frames. */
#define CO5300_DRAW_MARGIN_NS	3000000
/* DRM waits 10 s for a flip, which may be behind a frame that failed and its repair. */
#define CO5300_SLOW_FRAME_MS	2000

/* Copy @pixels of @window, from its pixel number @first on. */
static void copy_window(u8 *to, const struct co5300_frame *frame, const struct drm_rect *window,
			unsigned int first, unsigned int pixels)
{
	unsigned int width = drm_rect_width(window);

	while (pixels) {
		unsigned int x = first % width, run = min(pixels, width - x);

		memcpy(to, co5300_frame_at(frame, window->x1 + x, window->y1 + first / width),
		       run * frame->cpp);
		to += run * frame->cpp;
		first += run;
		pixels -= run;
	}
}

static int send_pixels(struct co5300_spi *cs, const struct co5300_frame *frame,
		       const struct drm_rect *window)
{
	unsigned int width = drm_rect_width(window), total = co5300_area(window);
	unsigned int max_pixels = min_t(size_t, cs->bus.max_data, CO5300_BAND_SIZE) / frame->cpp;
	unsigned int max_copied, done, pixels;
	int ret = 0;

	if (max_pixels > CO5300_WORD_PIXELS)
		max_pixels = round_down(max_pixels, CO5300_WORD_PIXELS);
	max_copied = min(max_pixels,
			 round_down(CO5300_TX_BUF_SIZE / frame->cpp, CO5300_WORD_PIXELS));

	for (done = 0; done < total && !ret; done += pixels) {
		unsigned int x = done % width, y = window->y1 + done / width;
		const u8 *data = co5300_frame_at(frame, x, y);
		unsigned int in_place = 0;

		/* Whole rows are contiguous, up to the end of their band. */
		if (width == frame->bounds.x2)
			in_place = min3(max_pixels, total - done,
					(frame->band_rows - y % frame->band_rows) * width - x);

		/* A copy is cheaper than another transfer. */
		pixels = max(in_place, min(max_copied, total - done));
		if (pixels > in_place) {
			copy_window(cs->tx_buf, frame, window, done, pixels);
			data = cs->tx_buf;
		}

		ret = co5300_spi_write_pixels(&cs->bus, done ? MIPI_DCS_WRITE_MEMORY_CONTINUE :
							       MIPI_DCS_WRITE_MEMORY_START,
					      data, pixels * frame->cpp);
		cond_resched();
	}

	return ret;
}

static int send_window(struct co5300_spi *cs, const struct co5300_frame *frame,
		       const struct drm_rect *window)
{
	bool large = co5300_area(window) >= co5300_area(&frame->bounds) / 4;
	ktime_t start;
	u64 pixel_ps;
	int ret = 0;

	co5300_set_window(&cs->co, &ret, window);
	if (ret)
		return ret;

	start = large ? ktime_get() : 0;
	ret = send_pixels(cs, frame, window);
	if (ret) {
		/* The CO5300 may have read some pixel bytes as commands. */
		cs->co.window = (struct drm_rect){ };
		return panels_err(&cs->co.status, ret, "cannot send pixels");
	}

	/* SPI controllers round the clock down, and pause between transfers. */
	if (large) {
		pixel_ps = div_u64((ktime_get() - start) * 1000, co5300_area(window));
		WRITE_ONCE(cs->pixel_ps, clamp_t(u64, pixel_ps, 1, U32_MAX));
	}

	return 0;
}

/* Send @windows of &co5300_spi.shown, or all of it if the panel needs that. */
int co5300_send_windows(struct co5300_spi *cs, const struct drm_rect *windows, unsigned int count)
{
	unsigned int i;
	int ret = 0;

	/* No command may come in the middle of a pixel write. */
	lockdep_assert_held(&cs->co.lock);

	if (cs->needs_full_update) {
		windows = &cs->shown->bounds;
		count = 1;
	}

	for (i = 0; i < count && !ret; i++)
		ret = send_window(cs, cs->shown, &windows[i]);

	cs->needs_full_update = ret;
	if (ret && cs->co.state == CO5300_ON)
		co5300_repair_later(&cs->co);

	return ret;
}

static int send_rows(struct co5300_spi *cs, const struct drm_rect *windows, unsigned int count,
		     int top, int bottom)
{
	int ret = 0;

	for (; count && !ret; count--, windows++) {
		struct drm_rect part = { 0, top, CO5300_MAX_SIDE, bottom };

		if (drm_rect_intersect(&part, windows))
			ret = co5300_send_windows(cs, &part, 1);
	}

	return ret;
}

static void send_timed(struct co5300_spi *cs, const struct drm_rect *windows, unsigned int count,
		       ktime_t lower_at)
{
	int middle = co5300_middle_row(cs->co.config.height);

	if (!lower_at) {
		co5300_send_windows(cs, windows, count);
	} else if (!send_rows(cs, windows, count, 0, middle)) {
		panels_sleep_until(lower_at);
		send_rows(cs, windows, count, middle, CO5300_MAX_SIDE);
	}
}

/* The windows of a modeset's frame are sent as the panel wakes, but it may be lit already. */
static void set_shown(struct co5300_spi *cs, const struct co5300_frame *frame, bool modeset)
{
	guard(mutex)(&cs->co.lock);
	cs->shown = frame;
	if (modeset && frame->damage.count && cs->co.state == CO5300_ON)
		cs->needs_full_update = true;
}

static u64 wire_ns(struct co5300_spi *cs, const struct drm_rect *windows, unsigned int count)
{
	u64 pixels = 0;

	while (count--)
		pixels += co5300_area(&windows[count]);

	return div_u64(pixels * cs->co.config.cpp * cs->bus.byte_ps, 1000);
}

/*
 * A client draws its next frame when a flip ends. That frame would grow old while it waits
 * for this one, so end the flip only as early as the client needs to keep the bus busy.
 */
static s64 flip_hold_ns(struct co5300_spi *cs, const struct co5300_damage *damage)
{
	s64 draw_ns = max(READ_ONCE(cs->jobs[0].draw_ns), READ_ONCE(cs->jobs[1].draw_ns));

	if (cs->slow_bus)
		return 0;

	return wire_ns(cs, damage->windows, damage->count) - draw_ns - CO5300_DRAW_MARGIN_NS;
}

static void co5300_job_work(struct kthread_work *work)
{
	struct co5300_job *job = container_of(work, struct co5300_job, work);
	const struct co5300_damage *damage = &job->frame.damage;
	const struct drm_rect *windows = damage->windows;
	unsigned int count = damage->count;
	struct co5300_spi *cs = job->cs;
	ktime_t lower_at = 0;
	bool uses_te;

	/* The event lets the next commit overwrite the old frame, so stop using that first. */
	set_shown(cs, &job->frame, false);

	/* Keep TE on until the write ends, so that the next frame need not wait for it. */
	uses_te = count && cs->vblank.irq && !drm_crtc_vblank_get(&cs->crtc);
	if (uses_te)
		co5300_wait_for_first_te(&cs->vblank);

	/* The framebuffer has been copied, so the client may draw while this frame is sent. */
	co5300_vblank_arm(&cs->crtc, job->event, flip_hold_ns(cs, damage));

	if (co5300_wait_for_scan(cs, damage, &lower_at)) {
		windows = &damage->bounds;
		count = 1;
	}

	/* If the panel is not on, it has been reset, and gets the whole frame when it wakes. */
	guard(mutex)(&cs->co.lock);
	if (cs->co.state == CO5300_ON)
		send_timed(cs, windows, count, lower_at);
	if (PANELS_QUIRKS)
		co5300_quirk_adjust_priority(&cs->priority, wire_ns(cs, windows, count));
	if (uses_te)
		drm_crtc_vblank_put(&cs->crtc);
}

/* Returns the frame that a commit fills next. It still holds the frame before *@old. */
struct co5300_frame *co5300_begin_frame(struct co5300_spi *cs, const struct co5300_frame **old)
{
	u64 window_ns = 2 * READ_ONCE(cs->bus.range_ns) + READ_ONCE(cs->bus.start_ns);
	struct co5300_job *job = &cs->jobs[!cs->newest];

	*old = &cs->jobs[cs->newest].frame;
	cs->newest = !cs->newest;

	kthread_flush_work(&job->work);
	job->frame.damage.count = 0;
	job->frame.damage.overhead = div_u64(window_ns * 1000, READ_ONCE(cs->pixel_ps));

	return &job->frame;
}

/* Give that frame to the thread. In a modeset it is sent while the panel wakes instead. */
void co5300_queue_frame(struct co5300_spi *cs, struct drm_crtc_state *crtc_state)
{
	struct co5300_job *job = &cs->jobs[cs->newest];

	WRITE_ONCE(job->draw_ns, clamp_t(s64, ktime_get() - cs->vblank.flip_ends, 0, S32_MAX));
	if (drm_atomic_crtc_needs_modeset(crtc_state)) {
		set_shown(cs, &job->frame, true);
	} else {
		job->event = crtc_state->event;
		crtc_state->event = NULL;
		kthread_queue_work(&cs->worker, &job->work);
	}
}

static void co5300_flush_release(struct drm_device *drm, void *data)
{
	struct co5300_spi *cs = data;

	if (cs->thread)
		kthread_stop(cs->thread);
	co5300_frame_free(&cs->jobs[0].frame);
	co5300_frame_free(&cs->jobs[1].frame);
	kfree(cs->tx_buf);
}

int drmm_co5300_flush_init(struct co5300_spi *cs)
{
	struct device *dev = cs->co.dev;
	struct task_struct *thread;
	struct co5300_job *job;
	u32 frame_ms;
	int ret;

	cs->pixel_ps = cs->bus.byte_ps * cs->co.config.cpp;
	kthread_init_worker(&cs->worker);

	ret = drmm_add_action(&cs->drm, co5300_flush_release, cs);
	if (ret)
		return ret;

	for (job = cs->jobs; job < cs->jobs + ARRAY_SIZE(cs->jobs); job++) {
		job->cs = cs;
		kthread_init_work(&job->work, co5300_job_work);
		ret = co5300_frame_alloc(&job->frame, &cs->co.config);
		if (ret)
			return ret;
		if (device_property_present(dev, "chipone,whole-rows"))
			job->frame.damage.full_width = cs->co.config.width;
	}

	frame_ms = div_u64(wire_ns(cs, &cs->jobs[0].frame.bounds, 1), NSEC_PER_MSEC);
	cs->slow_bus = frame_ms > CO5300_SLOW_FRAME_MS;
	if (cs->slow_bus)
		dev_warn(dev, "spi-max-frequency: a frame takes %u s, so every commit blocks\n",
			 DIV_ROUND_CLOSEST(frame_ms, 1000));

	cs->tx_buf = kzalloc(CO5300_TX_BUF_SIZE, GFP_KERNEL);
	if (!cs->tx_buf)
		return -ENOMEM;

	thread = kthread_run(kthread_worker_fn, &cs->worker, "co5300/%s", dev_name(dev));
	if (IS_ERR(thread))
		return PTR_ERR(thread);
	cs->thread = thread;

	/* A thread that waits for a time slice would miss the scan, and the picture would tear. */
	sched_set_fifo_low(thread);

	return 0;
}

// SPDX-License-Identifier: GPL-2.0-only

#include <linux/math64.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include <drm/drm_managed.h>

#include "sender.h"

#define CO5300_GATHER_SIZE	SZ_16K
#define CO5300_FRAME_TRIES	2
#define CO5300_WORD_PIXELS	4	/* this many end on a 32-bit word, which DMA prefers */

/* CPU time, against this much time on the wire, above which the controller is taken to poll. */
#define CO5300_LOAD_WINDOW_NS	(100 * NSEC_PER_MSEC)
#define CO5300_MAX_LOAD_PERCENT	50

/* Copy @pixels of @window, from its pixel number @first on, to where they can be sent. */
static void gather(u8 *to, const struct co5300_frame *frame, const struct drm_rect *window,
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

static int send_pixels(struct co5300_sender *sender, const struct co5300_frame *frame,
		       const struct drm_rect *window)
{
	unsigned int width = drm_rect_width(window), total = co5300_area(window);
	unsigned int most = min_t(size_t, sender->bus->max_data, CO5300_BAND_SIZE) / frame->cpp;
	unsigned int most_gathered, done, pixels;
	int ret = 0;

	if (most > CO5300_WORD_PIXELS)
		most = round_down(most, CO5300_WORD_PIXELS);
	most_gathered = min(most, round_down(CO5300_GATHER_SIZE / frame->cpp, CO5300_WORD_PIXELS));

	for (done = 0; done < total && !ret; done += pixels) {
		unsigned int x = done % width, y = window->y1 + done / width;
		const u8 *data = co5300_frame_at(frame, x, y);
		unsigned int in_place = 0;

		/* Whole rows lie together, up to the end of their band. */
		if (width == frame->glass.x2)
			in_place = min3(most, total - done,
					(frame->band_rows - y % frame->band_rows) * width - x);

		/* A copy is cheaper than one transfer more. */
		pixels = max(in_place, min(most_gathered, total - done));
		if (pixels > in_place) {
			gather(sender->gather, frame, window, done, pixels);
			data = sender->gather;
		}

		ret = co5300_spi_pixels(sender->bus, done ? MIPI_DCS_WRITE_MEMORY_CONTINUE :
							    MIPI_DCS_WRITE_MEMORY_START,
					data, pixels * frame->cpp);
		sender->wire_ns += div_u64((u64)pixels * frame->cpp * sender->bus->byte_ps, 1000);
		cond_resched();
	}

	return ret;
}

static int send_window(struct co5300_sender *sender, const struct co5300_frame *frame,
		       const struct drm_rect *window)
{
	bool large = co5300_area(window) >= co5300_area(&frame->glass) / 4;
	ktime_t start;
	u64 pixel_ps;
	int ret = 0;

	co5300_set_window(sender->co, &ret, window);
	if (ret)
		return ret;

	start = large ? ktime_get() : 0;
	ret = send_pixels(sender, frame, window);
	if (ret) {
		/* The controller may have taken some of the bytes for commands. */
		sender->co->window = (struct drm_rect){ };
		return panels_fail(&sender->co->record, ret, "cannot send pixels");
	}

	/* Controllers round the clock down, and pause between transfers. */
	if (large) {
		pixel_ps = div_u64((ktime_get() - start) * 1000, co5300_area(window));
		WRITE_ONCE(sender->pixel_ps, clamp_t(u64, pixel_ps, 1, U32_MAX));
	}

	return 0;
}

/* The scan does not wait for a time slice. But on a controller that polls, the thread must. */
static void choose_priority(struct co5300_sender *sender)
{
	u64 cpu_ns = current->se.sum_exec_runtime - sender->cpu_ns;

	if (sender->wire_ns < CO5300_LOAD_WINDOW_NS)
		return;

	if (cpu_ns * 100 > sender->wire_ns * CO5300_MAX_LOAD_PERCENT)
		sched_set_normal(current, 0);
	else
		sched_set_fifo_low(current);

	sender->cpu_ns += cpu_ns;
	sender->wire_ns = 0;
}

/* The caller holds the lock, so no other command can come between. */
static void send_frame(struct co5300_sender *sender, const struct drm_rect *windows,
		       unsigned int count)
{
	const struct co5300_frame *frame = sender->sent;
	unsigned int i, try;
	int ret;

	for (try = 0; try < CO5300_FRAME_TRIES; try++) {
		if (sender->lost) {
			windows = &frame->glass;
			count = 1;
		}

		for (i = 0, ret = 0; i < count && !ret; i++)
			ret = send_window(sender, frame, &windows[i]);

		if (sender->lost && !ret)
			panels_record_recovery(&sender->co->record);
		sender->lost = ret;
		if (!ret)
			break;
	}

	choose_priority(sender);
}

/* Sleep until @damage can be sent without tearing. Returns true if only as one window. */
static bool wait_for_scan(struct co5300_sender *sender, const struct co5300_damage *damage)
{
	struct co5300_scan scan = {
		.rows = sender->co->config.glass.height,
		.range_ns = READ_ONCE(sender->bus->range_ns),
		.start_ns = co5300_spi_start_ns(sender->bus),
		.pixel_ps = sender->pixel_ps,
	};
	struct drm_rect bounds;
	s32 delay, joined = -1;

	if (!damage->count || READ_ONCE(sender->co->stage) != CO5300_SHOWING ||
	    !co5300_vblank_find_scan(sender->vblank, &scan))
		return false;

	/* Windows side by side meet the scan twice; one around them all may not. */
	delay = co5300_tear_free_delay(&scan, damage->windows, damage->count);
	if (delay < 0) {
		bounds = co5300_damage_bounds(damage);
		joined = co5300_tear_free_delay(&scan, &bounds, 1);
	}
	panels_sleep_until(ktime_get_boottime() + max(delay, joined));

	return joined >= 0;
}

/* Send what the panel lacks of &co5300_sender.sent, and light it. The caller holds the lock. */
static void present(struct co5300_sender *sender, const struct drm_rect *windows,
		    unsigned int count)
{
	struct co5300 *co = sender->co;
	bool asleep = co->stage == CO5300_READY;

	/* Frame memory lasts through sleep, but not a reset, and nobody watches for one then. */
	if (co->stage < CO5300_READY || co->resets != sender->resets ||
	    (asleep && co->config.health_ms))
		sender->lost = true;
	sender->resets = co->resets;
	if (co->stage < CO5300_READY)
		return;

	/* Before sleep-out, so that the silence after it costs nothing. */
	send_frame(sender, windows, count);
	if (sender->lost)
		return;

	if (!co5300_show(co)) {
		/* Only the DCS standard says that memory works in sleep, so make sure. */
		if (asleep)
			send_frame(sender, &sender->sent->glass, 1);
	} else if (co->stage == CO5300_RESET && !co->keep_lit) {
		co5300_power_off(co);
	}
}

static void co5300_job_work(struct kthread_work *work)
{
	struct co5300_job *job = container_of(work, struct co5300_job, work);
	const struct co5300_damage *damage = &job->frame.damage;
	const struct drm_rect *windows = damage->windows;
	struct co5300_sender *sender = job->sender;
	unsigned int count = damage->count;
	struct co5300 *co = sender->co;
	struct drm_rect bounds;

	/* The framebuffer is free already; the client may draw while this frame is sent. */
	co5300_vblank_arm(sender->vblank, job->event);

	if (wait_for_scan(sender, damage)) {
		bounds = co5300_damage_bounds(damage);
		windows = &bounds;
		count = 1;
	}

	mutex_lock(&co->lock);
	sender->sent = &job->frame;
	present(sender, windows, count);
	mutex_unlock(&co->lock);
}

static void co5300_repaint_work(struct kthread_work *work)
{
	struct co5300_sender *sender = container_of(work, struct co5300_sender, repaint);

	mutex_lock(&sender->co->lock);
	if (sender->co->keep_lit)
		present(sender, NULL, 0);
	mutex_unlock(&sender->co->lock);
}

/*
 * No commit packs into the frame that this reads: the one after next would,
 * but that waits for the next one's event, which is queued behind this.
 */
int co5300_sender_repaint(struct co5300_sender *sender)
{
	kthread_queue_work(&sender->worker, &sender->repaint);
	kthread_flush_work(&sender->repaint);

	return READ_ONCE(sender->lost) ? -EIO : 0;
}

/* Returns the frame to fill, with no damage; it still holds the one before *@old. */
struct co5300_frame *co5300_sender_begin(struct co5300_sender *sender,
					 const struct co5300_frame **old)
{
	struct co5300_job *job = &sender->jobs[!sender->newest];
	u64 window_ns = 2 * READ_ONCE(sender->bus->range_ns) + co5300_spi_start_ns(sender->bus);

	kthread_flush_work(&job->work);
	job->frame.damage.count = 0;
	job->frame.damage.overhead = div_u64(window_ns * 1000, READ_ONCE(sender->pixel_ps));
	*old = &sender->jobs[sender->newest].frame;

	return &job->frame;
}

void co5300_sender_queue(struct co5300_sender *sender, struct drm_pending_vblank_event *event)
{
	struct co5300_job *job;

	sender->newest = !sender->newest;
	job = &sender->jobs[sender->newest];
	job->event = event;
	co5300_damage_finish(&job->frame.damage);
	kthread_queue_work(&sender->worker, &job->work);
}

static void co5300_sender_release(struct drm_device *drm, void *data)
{
	struct co5300_sender *sender = data;

	if (sender->thread)
		kthread_stop(sender->thread);
	co5300_frame_free(&sender->jobs[0].frame);
	co5300_frame_free(&sender->jobs[1].frame);
	kfree(sender->gather);
}

int drmm_co5300_sender_init(struct drm_device *drm, struct co5300_sender *sender,
			    struct co5300 *co, struct co5300_spi_bus *bus,
			    struct co5300_vblank *vblank)
{
	struct task_struct *thread;
	struct co5300_job *job;
	int ret;

	sender->co = co;
	sender->bus = bus;
	sender->vblank = vblank;
	sender->sent = &sender->jobs[0].frame;
	sender->lost = true;
	sender->pixel_ps = bus->byte_ps * co->config.cpp;
	kthread_init_worker(&sender->worker);
	kthread_init_work(&sender->repaint, co5300_repaint_work);

	ret = drmm_add_action(drm, co5300_sender_release, sender);
	if (ret)
		return ret;

	for (job = sender->jobs; job < sender->jobs + ARRAY_SIZE(sender->jobs); job++) {
		job->sender = sender;
		kthread_init_work(&job->work, co5300_job_work);
		ret = co5300_frame_alloc(&job->frame, &co->config);
		if (ret)
			return ret;
		if (device_property_present(co->dev, "chipone,whole-rows"))
			job->frame.damage.full_width = co->config.glass.width;
	}

	sender->gather = kzalloc(CO5300_GATHER_SIZE, GFP_KERNEL);
	if (!sender->gather)
		return -ENOMEM;

	thread = kthread_run(kthread_worker_fn, &sender->worker, "co5300/%s", dev_name(co->dev));
	if (IS_ERR(thread))
		return PTR_ERR(thread);
	sender->thread = thread;
	sched_set_fifo_low(thread);

	return 0;
}

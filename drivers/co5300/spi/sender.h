/* SPDX-License-Identifier: GPL-2.0-only */
/* A thread that keeps the bus busy with one frame while a commit packs the next. */
#ifndef CO5300_SPI_SENDER_H
#define CO5300_SPI_SENDER_H

#include <linux/kthread.h>

#include "bus.h"
#include "frame.h"
#include "vblank.h"

struct co5300_job {
	struct kthread_work work;
	struct co5300_sender *sender;
	struct co5300_frame frame;
	struct drm_pending_vblank_event *event;
};

struct co5300_sender {
	struct co5300 *co;
	struct co5300_spi_bus *bus;
	struct co5300_vblank *vblank;
	struct kthread_worker worker;
	struct task_struct *thread;
	struct kthread_work repaint;
	struct co5300_job jobs[2];
	unsigned int newest;		/* the job last queued; belongs to commits */

	/* The rest belongs to the thread. */
	const struct co5300_frame *sent;
	bool lost;			/* the panel may not hold @sent */
	unsigned int resets;		/* of the panel, when that was last judged */
	u32 pixel_ps;			/* what a pixel really takes, as last measured */
	u64 wire_ns;			/* of the pixels sent since the priority was chosen */
	u64 cpu_ns;			/* the thread's run time then */
	u8 *gather;
};

int drmm_co5300_sender_init(struct drm_device *drm, struct co5300_sender *sender,
			    struct co5300 *co, struct co5300_spi_bus *bus,
			    struct co5300_vblank *vblank);
struct co5300_frame *co5300_sender_begin(struct co5300_sender *sender,
					 const struct co5300_frame **old);
void co5300_sender_queue(struct co5300_sender *sender, struct drm_pending_vblank_event *event);
int co5300_sender_repaint(struct co5300_sender *sender);

#endif

// SPDX-License-Identifier: GPL-2.0-only

#include <linux/interrupt.h>

#include <drm/drm_crtc.h>

#include "../co5300.h"
#include "vblank.h"

/* TE has stopped if it stays away this long, and is noise if it comes this soon. */
#define CO5300_TE_LATE_NS	(CO5300_FRAME_NS * 3 / 2)
#define CO5300_TE_EARLY_NS	(CO5300_FRAME_NS * 3 / 4)

/* The panel's oscillator sets the period. Average out the interrupt's latency. */
#define CO5300_TE_SMOOTHING	4

static bool te_is_alive(ktime_t last_te, ktime_t now)
{
	return last_te && now - last_te < CO5300_TE_LATE_NS;
}

/* While TE pulses the timer is only its watchdog. */
static void start_timer(struct co5300_vblank *vblank, ktime_t now)
{
	ktime_t due = vblank->last_te + CO5300_TE_LATE_NS;

	if (!vblank->wanted)
		return;

	/* Catch up in whole frames, so that DRM can count those that nobody listened to. */
	if (!te_is_alive(vblank->last_te, now)) {
		vblank->last_tick += div_u64(now - vblank->last_tick, CO5300_FRAME_NS) *
				     CO5300_FRAME_NS;
		due = vblank->last_tick + CO5300_FRAME_NS;
	}

	hrtimer_start(&vblank->timer, due, HRTIMER_MODE_ABS);
}

/* Returns false if this one follows the last too soon to count. */
static bool note_tick(struct co5300_vblank *vblank, ktime_t now, ktime_t due)
{
	if (now - vblank->last_tick < CO5300_TE_EARLY_NS)
		return false;

	vblank->last_tick = min(now, due);

	/* Left alone, fbdev would collect what a program has drawn only 20 times a second. */
	if (vblank->fbdev_work && timer_pending(&vblank->fbdev_work->timer))
		mod_delayed_work(vblank->fbdev_work->wq, vblank->fbdev_work, 0);

	return true;
}

static enum hrtimer_restart co5300_vblank_timer(struct hrtimer *timer)
{
	struct co5300_vblank *vblank = container_of(timer, struct co5300_vblank, timer);
	ktime_t now = ktime_get();
	unsigned long flags;
	bool counts;

	spin_lock_irqsave(&vblank->lock, flags);
	counts = note_tick(vblank, now, hrtimer_get_expires(timer));
	start_timer(vblank, now);
	spin_unlock_irqrestore(&vblank->lock, flags);

	if (counts)
		drm_crtc_handle_vblank(vblank->crtc);

	return HRTIMER_NORESTART;
}

static irqreturn_t co5300_te_irq(int irq, void *data)
{
	struct co5300_vblank *vblank = data;
	ktime_t now = ktime_get();
	unsigned long flags;
	s64 period_ns;
	bool counts;

	spin_lock_irqsave(&vblank->lock, flags);
	period_ns = now - vblank->last_te;
	if (period_ns >= CO5300_TE_EARLY_NS && period_ns < CO5300_TE_LATE_NS)
		vblank->period_ns += ((s32)period_ns - vblank->period_ns) / CO5300_TE_SMOOTHING;
	vblank->last_te = now;
	counts = note_tick(vblank, now, now);
	start_timer(vblank, now);
	spin_unlock_irqrestore(&vblank->lock, flags);

	if (counts)
		drm_crtc_handle_vblank(vblank->crtc);

	return IRQ_HANDLED;
}

/* Called under DRM's spinlocks, which the timer takes too: it is left to run out. */
void co5300_vblank_want(struct co5300_vblank *vblank, bool wanted)
{
	unsigned long flags;

	spin_lock_irqsave(&vblank->lock, flags);
	vblank->wanted = wanted;
	start_timer(vblank, ktime_get());
	spin_unlock_irqrestore(&vblank->lock, flags);
}

/* Whenever @work is pending at a vertical blank, run it then. NULL ends that. */
void co5300_vblank_pace(struct co5300_vblank *vblank, struct delayed_work *work)
{
	spin_lock_irq(&vblank->lock);
	vblank->fbdev_work = work;
	spin_unlock_irq(&vblank->lock);
}

ktime_t co5300_vblank_last(struct co5300_vblank *vblank)
{
	unsigned long flags;
	ktime_t last;

	spin_lock_irqsave(&vblank->lock, flags);
	last = vblank->last_tick;
	spin_unlock_irqrestore(&vblank->lock, flags);

	return last;
}

/* An unpowered panel leaves TE floating, so its interrupt is on only in between these. */
void co5300_vblank_on(struct co5300_vblank *vblank)
{
	drm_crtc_vblank_on(vblank->crtc);
	if (vblank->irq)
		enable_irq(vblank->irq);
}

void co5300_vblank_off(struct co5300_vblank *vblank)
{
	if (vblank->irq)
		disable_irq(vblank->irq);
	drm_crtc_vblank_off(vblank->crtc);
	hrtimer_cancel(&vblank->timer);
}

/* Send @event at the next vertical blank, or now if there will be none. */
void co5300_vblank_arm(struct co5300_vblank *vblank, struct drm_pending_vblank_event *event)
{
	struct drm_crtc *crtc = vblank->crtc;

	if (!event)
		return;

	spin_lock_irq(&crtc->dev->event_lock);
	if (drm_crtc_vblank_get(crtc))
		drm_crtc_send_vblank_event(crtc, event);
	else
		drm_crtc_arm_vblank_event(crtc, event);
	spin_unlock_irq(&crtc->dev->event_lock);
}

/* Fills in the phase and the period. Returns false if TE is not pulsing. */
bool co5300_vblank_find_scan(struct co5300_vblank *vblank, struct co5300_scan *scan)
{
	ktime_t now;
	bool alive;

	spin_lock_irq(&vblank->lock);
	now = ktime_get();
	alive = te_is_alive(vblank->last_te, now);
	scan->phase_ns = now - vblank->last_te;
	scan->period_ns = vblank->period_ns;
	spin_unlock_irq(&vblank->lock);

	return alive;
}

int devm_co5300_vblank_init(struct device *dev, struct co5300_vblank *vblank,
			    struct drm_crtc *crtc)
{
	unsigned long edge = IRQF_TRIGGER_RISING;
	struct gpio_desc *te;
	int irq, ret;

	vblank->crtc = crtc;
	vblank->period_ns = CO5300_FRAME_NS;
	spin_lock_init(&vblank->lock);
	hrtimer_setup(&vblank->timer, co5300_vblank_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	ret = panels_get_gpio(dev, "te", GPIOD_IN, &te);
	if (ret || !te)
		return ret;

	if (gpiod_is_active_low(te))
		edge = IRQF_TRIGGER_FALLING;

	irq = gpiod_to_irq(te);
	ret = irq;
	if (irq >= 0)
		ret = devm_request_any_context_irq(dev, irq, co5300_te_irq, edge | IRQF_NO_AUTOEN,
						   dev_name(dev), vblank);
	if (ret < 0)
		return panels_refuse(dev, ret, "te-gpios: the pin cannot interrupt\n");

	vblank->irq = irq;

	return 0;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panel's scan. Vertical blanks come from the TE pin while it pulses, and else
 * from a timer. TE also tells when an update can be sent without tearing.
 */

#include <linux/interrupt.h>

#include "spi.h"

/* TE has stopped if it is this late, and a pulse is noise if it is this early. */
#define CO5300_TE_LATE_NS	(CO5300_FRAME_NS * 3 / 2)
#define CO5300_TE_EARLY_NS	(CO5300_FRAME_NS * 3 / 4)

/* The panel's oscillator sets the period. An average hides the interrupt's latency. */
#define CO5300_TE_SMOOTHING	4

/* From TE to the scan of the first row. No datasheet gives it; known timings lie well inside. */
#define CO5300_MIN_BLANK_NS	200000
#define CO5300_MAX_BLANK_NS	1200000

/* An update may take this much longer than the last one did. */
#define CO5300_GUARD_NS		500000

static bool te_is_alive(ktime_t last_te, ktime_t now)
{
	return last_te && now - last_te < CO5300_TE_LATE_NS;
}

/* While TE pulses, the timer is only a watchdog. */
static void start_timer(struct co5300_vblank *vblank, ktime_t now)
{
	ktime_t due = vblank->last_te + CO5300_TE_LATE_NS;

	if (!vblank->enabled)
		return;

	/* Advance in whole frames, so that DRM can count those that passed while disabled. */
	if (!te_is_alive(vblank->last_te, now)) {
		vblank->last_vblank += div_u64(now - vblank->last_vblank, CO5300_FRAME_NS) *
				       CO5300_FRAME_NS;
		due = vblank->last_vblank + CO5300_FRAME_NS;
	}

	hrtimer_start(&vblank->timer, due, HRTIMER_MODE_ABS);
}

/* Returns false if this one follows the last too soon to count. */
static bool record_vblank(struct co5300_vblank *vblank, ktime_t now, ktime_t due)
{
	if (now - vblank->last_vblank < CO5300_TE_EARLY_NS)
		return false;

	vblank->last_vblank = min(now, due);
	if (PANELS_QUIRKS && vblank->fbdev_work)
		co5300_quirk_run_fbdev_work(vblank->fbdev_work);

	return true;
}

static enum hrtimer_restart co5300_vblank_timer(struct hrtimer *timer)
{
	struct co5300_vblank *vblank = container_of(timer, struct co5300_vblank, timer);
	ktime_t now = ktime_get();
	unsigned long flags;
	bool counts;

	spin_lock_irqsave(&vblank->lock, flags);
	counts = record_vblank(vblank, now, hrtimer_get_expires(timer));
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
	counts = record_vblank(vblank, now, now);
	start_timer(vblank, now);
	spin_unlock_irqrestore(&vblank->lock, flags);

	if (counts)
		drm_crtc_handle_vblank(vblank->crtc);

	return IRQ_HANDLED;
}

/* Called under DRM's spinlocks, which the timer takes too. So it is not cancelled here. */
void co5300_vblank_enable(struct co5300_vblank *vblank, bool enable)
{
	unsigned long flags;

	spin_lock_irqsave(&vblank->lock, flags);
	vblank->enabled = enable;
	start_timer(vblank, ktime_get());
	spin_unlock_irqrestore(&vblank->lock, flags);
}

ktime_t co5300_vblank_last(struct co5300_vblank *vblank)
{
	unsigned long flags;
	ktime_t last;

	spin_lock_irqsave(&vblank->lock, flags);
	last = vblank->last_vblank;
	spin_unlock_irqrestore(&vblank->lock, flags);

	return last;
}

/* TE floats without power, so its interrupt is enabled only while the panel is awake. */
void co5300_vblank_use_te(struct co5300_vblank *vblank, bool use)
{
	if (!vblank->irq || use == vblank->irq_enabled)
		return;

	vblank->irq_enabled = use;
	if (use)
		enable_irq(vblank->irq);
	else
		disable_irq(vblank->irq);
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

/* The time from TE until the scan reaches @row. */
static s64 scan_reaches(const struct co5300_scan *scan, u32 blank_ns, int row)
{
	return blank_ns + div_u64((u64)(scan->period_ns - blank_ns) * row, scan->rows);
}

static int changed_ranges(const struct drm_rect *from, const struct drm_rect *to)
{
	return (from->x1 != to->x1 || from->x2 != to->x2) +
	       (from->y1 != to->y1 || from->y2 != to->y2);
}

/*
 * An update does not tear if each of its rows is written after one scan has passed
 * it, and before the next scan reaches it. Returns the nanoseconds to wait for
 * that, or -1 if the bus is too slow.
 */
s32 co5300_tear_free_delay(const struct co5300_scan *scan, const struct drm_rect *windows,
			   unsigned int count)
{
	s64 earliest = 0, latest = S64_MAX;	/* for the start, after TE */
	s64 fast = 0, slow = 0;			/* when a window's pixels start, after the start */
	const struct drm_rect *window;
	u32 since_earliest;
	int i;

	for (window = windows; window < windows + count; window++) {
		/* A row is never written sooner than the clock allows, nor later than measured. */
		s64 fast_row = div_u64((u64)drm_rect_width(window) * scan->min_pixel_ps, 1000);
		s64 slow_row = div_u64((u64)drm_rect_width(window) * scan->pixel_ps, 1000);
		int rows = drm_rect_height(window);

		/* CO5300_GUARD_NS covers the first window's ranges. */
		slow += scan->start_ns;
		if (window > windows)
			slow += (s64)scan->range_ns * changed_ranges(window - 1, window);

		/* Write and scan both have a steady speed, so the first and last rows decide. */
		for (i = 0; i < rows; i += max(rows - 1, 1)) {
			s64 passed = scan_reaches(scan, CO5300_MAX_BLANK_NS, window->y1 + i + 1);
			s64 next = scan_reaches(scan, CO5300_MIN_BLANK_NS, window->y1 + i) +
				   scan->period_ns - CO5300_GUARD_NS;

			earliest = max(earliest, passed - (fast + i * fast_row));
			latest = min(latest, next - (slow + (i + 1) * slow_row));
		}
		fast += rows * fast_row;
		slow += rows * slow_row;
	}
	if (latest < earliest)
		return -1;

	/* The same range of times comes again with every scan. */
	since_earliest = (scan->phase_ns + scan->period_ns - (u32)earliest) % scan->period_ns;

	return since_earliest <= latest - earliest ? 0 : scan->period_ns - since_earliest;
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
		return panels_err_probe(dev, ret, "te-gpios: the pin cannot interrupt\n");

	vblank->irq = irq;

	return 0;
}

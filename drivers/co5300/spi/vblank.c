// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panel's scan. Vertical blanks come from the TE pin while it pulses, and else
 * from a timer. TE also tells when an update can be sent without tearing. Both the
 * interrupt and the timer stop while DRM needs no vertical blanks.
 */

#include <linux/delay.h>
#include <linux/interrupt.h>

#include "spi.h"

/* The range of the panel's period. */
#define CO5300_TE_LATE_NS	(CO5300_FRAME_NS * 3 / 2)
#define CO5300_TE_EARLY_NS	(CO5300_FRAME_NS * 3 / 4)

/* An interrupt may come this much after its time, or before it. Any other is noise. */
#define CO5300_TE_LATENCY_NS	1000000
#define CO5300_TE_JITTER_NS	200000

/* A GPIO expander can miss a pulse. TE has stopped only after this long. */
#define CO5300_TE_LOST_NS	(CO5300_FRAME_NS * 9 / 2)

/* An edge that came while the interrupt was disabled may be reported as it is enabled. */
#define CO5300_OLD_EDGE_NS	1000000

/* Timer and interrupt run for this many frames after DRM's last use, for the next update. */
#define CO5300_EXTRA_FRAMES	4

/* The panel's oscillator sets the period. An average hides the interrupt's latency. */
#define CO5300_TE_SMOOTHING	4

/* From TE to the scan of the first row. No datasheet gives it; known timings are in this range. */
#define CO5300_MIN_BLANK_NS	200000
#define CO5300_MAX_BLANK_NS	1200000

/* An update may take this much longer than the last one did. */
#define CO5300_GUARD_NS		500000

static bool te_is_pulsing(ktime_t last_te, ktime_t now)
{
	return last_te && now - last_te < CO5300_TE_LOST_NS;
}

/* Advance in whole frames, so that DRM can count those that passed unseen. */
static void skip_frames(struct co5300_vblank *vblank, ktime_t now, u32 period_ns)
{
	vblank->last_vblank += div_u64(now - vblank->last_vblank, period_ns) * period_ns;
}

/* While TE pulses, or is expected to, the timer is only a watchdog. */
static void start_timer(struct co5300_vblank *vblank, ktime_t now)
{
	ktime_t due = max(vblank->last_te, vblank->started) + CO5300_TE_LATE_NS;

	if (vblank->period_ns && te_is_pulsing(vblank->last_te, now)) {
		due = vblank->last_te + CO5300_TE_LATENCY_NS +
		      roundup((u32)(now - vblank->last_te) + 1, vblank->period_ns);
	} else if (vblank->te == CO5300_TE_SILENT || due <= now) {
		skip_frames(vblank, now, CO5300_FRAME_NS);
		due = vblank->last_vblank + CO5300_FRAME_NS;
	}

	hrtimer_start(&vblank->timer, due, HRTIMER_MODE_ABS);
}

/* A vertical blank happened at @due. It does not count if it follows the last one too soon. */
static void handle_vblank(struct co5300_vblank *vblank, ktime_t due)
{
	struct drm_crtc *crtc = &container_of(vblank, struct co5300_spi, vblank)->crtc;
	unsigned long flags;
	ktime_t now;
	bool counts;

	/* Under the lock, so that no TE on another CPU is later than this. */
	spin_lock_irqsave(&vblank->lock, flags);
	now = ktime_get();
	counts = vblank->frames_left && now - vblank->last_vblank >= CO5300_TE_EARLY_NS;
	if (counts) {
		vblank->last_vblank = min(now, due);
		if (!READ_ONCE(vblank->enabled))
			vblank->frames_left--;
	}
	if (vblank->te != CO5300_TE_SILENT &&
	    now - max(vblank->last_te, vblank->listening_since) >= CO5300_TE_LOST_NS) {
		/* On a busy system, a TE that works may also seem silent for a moment. */
		if (vblank->te == CO5300_TE_UNKNOWN)
			dev_warn(crtc->dev->dev, "te-gpios: no pulses; updates may tear\n");
		vblank->te = CO5300_TE_SILENT;
	}
	if (vblank->frames_left) {
		start_timer(vblank, now);
	} else if (counts) {
		hrtimer_try_to_cancel(&vblank->timer);
		queue_work(system_highpri_wq, &vblank->irq_work);
	}
	spin_unlock_irqrestore(&vblank->lock, flags);

	if (counts)
		drm_crtc_handle_vblank(crtc);
}

static enum hrtimer_restart co5300_vblank_timer(struct hrtimer *timer)
{
	handle_vblank(container_of(timer, struct co5300_vblank, timer), hrtimer_get_expires(timer));

	return HRTIMER_NORESTART;
}

/* Does an edge at @now mark a vertical blank? This also measures the period. */
static bool is_te(struct co5300_vblank *vblank, ktime_t now)
{
	bool pulsing = te_is_pulsing(vblank->last_te, now);
	s32 error_ns, since_ns = now - vblank->last_te;
	s64 gap_ns = now - vblank->last_edge;

	if (pulsing && vblank->period_ns && since_ns >= CO5300_TE_EARLY_NS) {
		error_ns = since_ns - DIV_ROUND_CLOSEST(since_ns, vblank->period_ns) *
				      vblank->period_ns;
		if (error_ns >= -CO5300_TE_JITTER_NS && error_ns <= CO5300_TE_LATENCY_NS) {
			if (since_ns < CO5300_TE_LATE_NS)
				vblank->period_ns += error_ns / CO5300_TE_SMOOTHING;
			return true;
		}
	}

	/* Two edges that are a period apart count for more than what was known before them. */
	if (gap_ns >= CO5300_TE_EARLY_NS && gap_ns < CO5300_TE_LATE_NS &&
	    (!vblank->period_ns || vblank->last_edge != vblank->last_te)) {
		vblank->period_ns = gap_ns;
		return true;
	}

	/* The first edge after a still picture. */
	return !pulsing && vblank->te != CO5300_TE_SILENT;
}

static irqreturn_t co5300_te_irq(int irq, void *data)
{
	struct co5300_vblank *vblank = data;
	ktime_t now = ktime_get();
	bool counts = false;
	unsigned long flags;

	spin_lock_irqsave(&vblank->lock, flags);
	if (now >= vblank->listening_since) {
		counts = is_te(vblank, now);
		vblank->last_edge = now;
	}
	if (counts) {
		vblank->last_te = now;
		vblank->te = CO5300_TE_PULSING;
	}
	spin_unlock_irqrestore(&vblank->lock, flags);

	if (counts) {
		handle_vblank(vblank, now);
		wake_up(&vblank->first_te);
	}

	return IRQ_HANDLED;
}

int co5300_enable_vblank(struct drm_crtc *crtc)
{
	struct co5300_vblank *vblank = &drm_to_spi(crtc->dev)->vblank;
	unsigned long flags;

	spin_lock_irqsave(&vblank->lock, flags);
	if (!vblank->frames_left) {
		vblank->started = ktime_get();
		skip_frames(vblank, vblank->started, vblank->period_ns ?: CO5300_FRAME_NS);
		start_timer(vblank, vblank->started);
		queue_work(system_highpri_wq, &vblank->irq_work);
	}
	vblank->enabled = true;
	vblank->frames_left = CO5300_EXTRA_FRAMES;
	spin_unlock_irqrestore(&vblank->lock, flags);

	return 0;
}

void co5300_disable_vblank(struct drm_crtc *crtc)
{
	WRITE_ONCE(drm_to_spi(crtc->dev)->vblank.enabled, false);
}

bool co5300_get_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	struct co5300_vblank *vblank = &drm_to_spi(crtc->dev)->vblank;
	unsigned long flags;

	spin_lock_irqsave(&vblank->lock, flags);
	*time = vblank->last_vblank;
	spin_unlock_irqrestore(&vblank->lock, flags);

	return true;
}

/* This may sleep, as TE may be on a GPIO expander. So DRM's callbacks leave it to a work. */
static void update_irq(struct co5300_vblank *vblank)
{
	bool wanted;

	spin_lock_irq(&vblank->lock);
	wanted = vblank->irq && vblank->awake && vblank->frames_left;
	if (wanted != vblank->irq_enabled)
		vblank->listening_since = wanted ? ktime_get() + CO5300_OLD_EDGE_NS : KTIME_MAX;
	spin_unlock_irq(&vblank->lock);

	if (wanted && !vblank->irq_enabled)
		enable_irq(vblank->irq);
	else if (!wanted && vblank->irq_enabled)
		disable_irq(vblank->irq);
	vblank->irq_enabled = wanted;
}

static void co5300_irq_work(struct work_struct *work)
{
	struct co5300_vblank *vblank = container_of(work, struct co5300_vblank, irq_work);

	guard(mutex)(&vblank->irq_lock);
	update_irq(vblank);
}

/* TE floats without power, so its interrupt is enabled only while the panel is awake. */
void co5300_vblank_use_te(struct co5300_vblank *vblank, bool awake)
{
	guard(mutex)(&vblank->irq_lock);
	vblank->awake = awake;
	update_irq(vblank);
}

/* After drm_crtc_vblank_off(): stop at once. */
void co5300_vblank_stop(struct co5300_vblank *vblank)
{
	spin_lock_irq(&vblank->lock);
	vblank->frames_left = 0;
	spin_unlock_irq(&vblank->lock);

	hrtimer_cancel(&vblank->timer);
	queue_work(system_highpri_wq, &vblank->irq_work);
	flush_work(&vblank->irq_work);
}

/* Send @event at the last vertical blank within @hold_ns, or the next, or now if there is none. */
void co5300_vblank_arm(struct drm_crtc *crtc, struct drm_pending_vblank_event *event, s64 hold_ns)
{
	struct co5300_vblank *vblank = &drm_to_spi(crtc->dev)->vblank;
	u32 period_ns = READ_ONCE(vblank->period_ns) ?: CO5300_FRAME_NS;
	ktime_t last;
	s64 frames;

	if (!event)
		return;

	spin_lock_irq(&crtc->dev->event_lock);
	if (drm_crtc_vblank_get(crtc)) {
		drm_crtc_send_vblank_event(crtc, event);
	} else {
		drm_crtc_arm_vblank_event(crtc, event);
		drm_crtc_vblank_count_and_time(crtc, &last);
		frames = max_t(s64, div_s64(ktime_get() + hold_ns - last, period_ns), 1);
		event->sequence += frames - 1;
		vblank->flip_ends = last + frames * period_ns;
	}
	spin_unlock_irq(&crtc->dev->event_lock);
}

/* The interrupt rests with a still picture, so listen for a moment first. */
void co5300_show_te(struct co5300 *co, struct seq_file *s)
{
	static const char * const states[] = { "unknown", "pulsing", "silent" };
	struct co5300_spi *cs = co_to_spi(co);
	enum co5300_te te = CO5300_TE_UNKNOWN;

	if (!cs->vblank.irq)
		return;

	if (READ_ONCE(co->target) == CO5300_ON && !drm_crtc_vblank_get(&cs->crtc)) {
		msleep((CO5300_TE_LOST_NS + CO5300_TE_LATE_NS) / NSEC_PER_MSEC);
		te = READ_ONCE(cs->vblank.te);
		drm_crtc_vblank_put(&cs->crtc);
	}
	seq_printf(s, "te: %s\n", states[te]);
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

/* When a write may start, after TE, and how long it takes at most. */
struct co5300_span {
	s64 earliest, latest, takes;
};

/*
 * An update does not tear if each of its rows is written after one scan has passed
 * it, and before the next scan reaches it. This is for the rows from @top to @bottom.
 */
static struct co5300_span tear_free_span(const struct co5300_scan *scan,
					 const struct drm_rect *windows, unsigned int count,
					 int top, int bottom)
{
	s64 earliest = 0, latest = S64_MAX;
	s64 fast = 0, slow = 0;			/* when a window's pixels start, after the start */
	const struct drm_rect *window, *before = NULL;
	int i;

	for (window = windows; window < windows + count; window++) {
		/* A row is never written sooner than the clock allows, nor later than measured. */
		s64 fast_row = div_u64((u64)drm_rect_width(window) * scan->min_pixel_ps, 1000);
		s64 slow_row = div_u64((u64)drm_rect_width(window) * scan->pixel_ps, 1000);
		int y = max(window->y1, top), rows = min(window->y2, bottom) - y;

		if (rows <= 0)
			continue;

		/* CO5300_GUARD_NS covers the first window's ranges. */
		slow += scan->start_ns;
		if (before)
			slow += (s64)scan->range_ns * changed_ranges(before, window);
		before = window;

		/* Write and scan both have a steady speed, so the first and last rows decide. */
		for (i = 0; i < rows; i += max(rows - 1, 1)) {
			s64 passed = scan_reaches(scan, CO5300_MAX_BLANK_NS, y + i + 1);
			s64 next = scan_reaches(scan, CO5300_MIN_BLANK_NS, y + i) +
				   scan->period_ns - CO5300_GUARD_NS;

			earliest = max(earliest, passed - (fast + i * fast_row));
			latest = min(latest, next - (slow + (i + 1) * slow_row));
		}
		fast += rows * fast_row;
		slow += rows * slow_row;
	}

	return (struct co5300_span){ earliest, latest, slow };
}

/*
 * Returns the nanoseconds to wait so that @windows do not tear, or -1 if the bus is too slow.
 * Windows that are tall and quick to send would overtake the scan. Their upper half is then
 * sent first, and their lower half no sooner than *@lower_ns from now. Otherwise that is 0.
 */
s32 co5300_tear_free_delay(const struct co5300_scan *scan, const struct drm_rect *windows,
			   unsigned int count, s32 *lower_ns)
{
	struct co5300_span span = tear_free_span(scan, windows, count, 0, scan->rows), lower = { };
	int middle = co5300_middle_row(scan->rows);
	bool in_halves = span.latest < span.earliest;
	s32 since_earliest;

	*lower_ns = 0;
	if (in_halves) {
		span = tear_free_span(scan, windows, count, 0, middle);
		lower = tear_free_span(scan, windows, count, middle, scan->rows);
		span.latest = min(span.latest, lower.latest - span.takes - 2 * scan->range_ns);
		/* A later start is shown by the same scan, and leaves the bus idle for less. */
		span.earliest = max(span.earliest, span.latest - CO5300_GUARD_NS);
	}
	if (span.latest < span.earliest || lower.latest < lower.earliest)
		return -1;

	/* The same range of times comes again with every scan. */
	since_earliest = (scan->phase_ns + 2 * scan->period_ns - (u32)span.earliest) %
			 scan->period_ns;
	if (since_earliest > span.latest - span.earliest)
		since_earliest -= scan->period_ns;
	if (in_halves)
		*lower_ns = max_t(s64, lower.earliest - span.earliest - since_earliest, 1);

	return max(-since_earliest, 0);
}

/* After a still picture, only the next TE tells where the scan is. */
void co5300_wait_for_first_te(struct co5300_vblank *vblank)
{
	spin_lock_irq(&vblank->lock);
	if (vblank->te != CO5300_TE_SILENT && ktime_get() < vblank->started + CO5300_TE_LATE_NS)
		wait_event_lock_irq_timeout(vblank->first_te, vblank->last_te > vblank->started,
					    vblank->lock, nsecs_to_jiffies(CO5300_TE_LATE_NS) + 1);
	spin_unlock_irq(&vblank->lock);
}

/*
 * Sleep until @damage can be sent without tearing. Returns true if it must go as one window.
 * If its lower half must wait, sets *@lower_at to the boot time until which it does.
 */
bool co5300_wait_for_scan(struct co5300_spi *cs, const struct co5300_damage *damage,
			  ktime_t *lower_at)
{
	struct co5300_scan scan = {
		.rows = cs->co.config.height,
		.range_ns = READ_ONCE(cs->bus.range_ns),
		.start_ns = READ_ONCE(cs->bus.start_ns),
		.pixel_ps = READ_ONCE(cs->pixel_ps),
		.min_pixel_ps = cs->bus.byte_ps * cs->co.config.cpp,
	};
	struct co5300_vblank *vblank = &cs->vblank;
	s32 delay, joined = -1, lower_ns;
	ktime_t last_te, now;

	spin_lock_irq(&vblank->lock);
	now = ktime_get();
	last_te = vblank->last_te;
	scan.period_ns = vblank->period_ns ?: CO5300_FRAME_NS;
	spin_unlock_irq(&vblank->lock);

	if (!damage->count || !te_is_pulsing(last_te, now))
		return false;
	scan.phase_ns = (u32)(now - last_te) % scan.period_ns;

	/* Windows side by side cross the scan twice. One window around them all may not. */
	delay = co5300_tear_free_delay(&scan, damage->windows, damage->count, &lower_ns);
	if (delay < 0)
		joined = co5300_tear_free_delay(&scan, &damage->bounds, 1, &lower_ns);

	now = ktime_get_boottime();
	if (lower_ns)
		*lower_at = now + lower_ns;
	panels_sleep_until(now + max(delay, joined));

	return joined >= 0;
}

int devm_co5300_vblank_init(struct device *dev, struct co5300_vblank *vblank)
{
	unsigned long edge = IRQF_TRIGGER_RISING;
	struct gpio_desc *te;
	int irq, ret;

	INIT_WORK(&vblank->irq_work, co5300_irq_work);
	init_waitqueue_head(&vblank->first_te);
	mutex_init(&vblank->irq_lock);
	spin_lock_init(&vblank->lock);
	hrtimer_setup(&vblank->timer, co5300_vblank_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	vblank->te = CO5300_TE_SILENT;
	vblank->listening_since = KTIME_MAX;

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
	vblank->te = CO5300_TE_UNKNOWN;

	return 0;
}

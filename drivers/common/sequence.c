// SPDX-License-Identifier: GPL-2.0-only
/* The clock is boot time, so time spent in system suspend counts. */

#include <linux/delay.h>

#include "common.h"

#define SLEEP_SLACK_US	20
#define POLL_US		5

void panels_sleep_until(ktime_t boottime)
{
	/* Without high-resolution timers a sleep may end a whole tick late. */
	s64 late_ns = hrtimer_resolution - 1;
	s64 left_ns = boottime - ktime_get_boottime() - late_ns;
	unsigned long left_us;

	/* Not msleep() or fsleep(): they round up to a jiffy, or by a quarter. */
	if (left_ns > 0) {
		left_us = DIV_ROUND_UP_ULL(left_ns, NSEC_PER_USEC);
		usleep_range(left_us, left_us + SLEEP_SLACK_US);
	}

	while (late_ns && ktime_get_boottime() < boottime) {
		cond_resched();
		udelay(POLL_US);
	}
}
EXPORT_SYMBOL_NS_GPL(panels_sleep_until, DRM_PANELS);

void panels_seq_init(struct panels_sequence *seq, const struct panels_interval *table)
{
	unsigned int i;

	seq->table = table;
	for (i = 0; table[i].symbol; i++) {
		seq->rows[i].wait_us = table[i].min_us;
		atomic64_set(&seq->rows[i].took_us, -1);
	}
}

/* Sleep until @event is allowed. */
void panels_seq_wait(struct panels_sequence *seq, unsigned int event)
{
	ktime_t due = 0;
	unsigned int i;

	for (i = 0; seq->table[i].symbol; i++) {
		const struct panels_span *row = &seq->rows[i];

		if (seq->table[i].to == event && row->running)
			due = max(due, ktime_add_us(row->start, row->wait_us));
	}

	panels_sleep_until(due);
}
EXPORT_SYMBOL_NS_GPL(panels_seq_wait, DRM_PANELS);

/* @event has just happened. */
void panels_seq_mark(struct panels_sequence *seq, unsigned int event)
{
	ktime_t now = ktime_get_boottime();
	unsigned int i;

	for (i = 0; seq->table[i].symbol; i++) {
		struct panels_span *row = &seq->rows[i];

		if (seq->table[i].to == event && row->running) {
			atomic64_set(&row->took_us, ktime_us_delta(now, row->start));
			row->running = false;
		}
	}

	panels_seq_mark_earliest(seq, event, now);
}
EXPORT_SYMBOL_NS_GPL(panels_seq_mark, DRM_PANELS);

/* @event happened at @when or later. If it was marked later than that, the mark counts. */
void panels_seq_mark_earliest(struct panels_sequence *seq, unsigned int event, ktime_t when)
{
	unsigned int i;

	for (i = 0; seq->table[i].symbol; i++) {
		if (seq->table[i].from == event) {
			seq->rows[i].start = max(seq->rows[i].start, when);
			seq->rows[i].running = true;
		}
	}
}
EXPORT_SYMBOL_NS_GPL(panels_seq_mark_earliest, DRM_PANELS);

/* @event had no effect on the panel, so stop the intervals that it started. */
void panels_seq_cancel(struct panels_sequence *seq, unsigned int event)
{
	unsigned int i;

	for (i = 0; seq->table[i].symbol; i++) {
		if (seq->table[i].from == event) {
			atomic64_set(&seq->rows[i].took_us, -1);
			seq->rows[i].running = false;
		}
	}
}

static void show_ms(struct seq_file *s, s64 us)
{
	u32 fraction;
	u64 ms;

	if (us < 0) {
		seq_printf(s, " %10s", "-");
		return;
	}

	ms = div_u64_rem(us, USEC_PER_MSEC, &fraction);
	seq_printf(s, " %6llu.%03u", ms, fraction);
}

static const char *verdict(const struct panels_interval *interval, s64 took_us)
{
	if (took_us < 0)
		return "-";
	if (took_us < interval->min_us)
		return "SHORT";
	if (interval->max_us != PANELS_NO_MAX && took_us > interval->max_us)
		return "LONG";

	return "ok";
}

int panels_seq_show(struct seq_file *s, void *unused)
{
	struct panels_sequence *seq = s->private;
	unsigned int i;

	seq_printf(s, "%-8s %10s %10s %10s verdict meaning\n",
		   "interval", "took/ms", "min/ms", "max/ms");

	for (i = 0; seq->table[i].symbol; i++) {
		const struct panels_interval *interval = &seq->table[i];
		s64 took_us = atomic64_read(&seq->rows[i].took_us);

		seq_printf(s, "%-8s", interval->symbol);
		show_ms(s, took_us);
		show_ms(s, interval->min_us);
		show_ms(s, interval->max_us == PANELS_NO_MAX ? -1LL : interval->max_us);
		seq_printf(s, " %-7s %s\n", verdict(interval, took_us), interval->meaning);
	}

	return 0;
}

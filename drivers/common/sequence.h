/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A power sequence as data. A driver numbers its events (supply on, video, ...)
 * and lists the datasheet's intervals between them. It waits before it causes
 * an event and marks it after, so it sleeps only for what is left.
 */
#ifndef PANELS_SEQUENCE_H
#define PANELS_SEQUENCE_H

#include <linux/ktime.h>
#include <linux/limits.h>
#include <linux/spinlock.h>

struct seq_file;

#define PANELS_MAX_INTERVALS	16
#define PANELS_NO_MAX		U32_MAX
#define PANELS_MS(ms)		((ms) * 1000)

/**
 * struct panels_interval - one row of a datasheet's power sequence
 * @symbol: the datasheet's name for it; NULL ends a table
 * @from: the event that starts it
 * @to: the event that ends it
 * @min_us: shortest time, which is waited for
 * @max_us: longest time, which is only reported
 * @meaning: a few words for the user
 */
struct panels_interval {
	const char *symbol;
	u8 from;
	u8 to;
	u32 min_us;
	u32 max_us;
	const char *meaning;
};

struct panels_sequence {
	const struct panels_interval *table;
	spinlock_t lock; /* protects @rows */
	struct panels_span {
		ktime_t start;
		s64 took_us;	/* its last length, or negative */
		u32 wait_us;	/* min_us, unless the device tree gives another */
		bool running;
	} rows[PANELS_MAX_INTERVALS];
};

void panels_sleep_until(ktime_t boottime);

void panels_seq_init(struct panels_sequence *seq, const struct panels_interval *table);
void panels_seq_set_wait(struct panels_sequence *seq, unsigned int event, u32 wait_us);
u32 panels_seq_get_wait(const struct panels_sequence *seq, unsigned int event);
void panels_seq_wait(struct panels_sequence *seq, unsigned int event);
void panels_seq_mark(struct panels_sequence *seq, unsigned int event);
void panels_seq_not_before(struct panels_sequence *seq, unsigned int event, ktime_t when);
void panels_seq_cancel(struct panels_sequence *seq, unsigned int event);
void panels_seq_show(struct panels_sequence *seq, struct seq_file *s);

/* For an event that the caller does not cause itself, but allows by returning. */
static inline void panels_seq_wait_and_mark(struct panels_sequence *seq, unsigned int event)
{
	panels_seq_wait(seq, event);
	panels_seq_mark(seq, event);
}

#endif

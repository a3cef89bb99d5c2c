/* SPDX-License-Identifier: GPL-2.0-only */
/* What a panel has been through, kept in debugfs so that a black screen can be explained. */
#ifndef PANELS_RECORD_H
#define PANELS_RECORD_H

#include <linux/mutex.h>

#include "refusal.h"
#include "sequence.h"

struct backlight_device;
struct dentry;
struct device;

#define PANELS_RECENT_FAILURES	8

enum panels_state {
	PANELS_OFF,
	PANELS_POWERED,
	PANELS_LIT,
};

/**
 * struct panels_record - a panel's state and last power sequence
 * @dev: the panel
 * @seq: its power sequence
 * @state: how far up that sequence it is; written under the driver's lock
 * @show: optional; adds the driver's own "key: value" lines to the status file
 * @dir: the panel's debugfs directory
 * @lock: protects the rest
 * @backlight: what dims the panel, with a reference held
 * @error: the last failure since the panel was lit
 * @recovered: a later try has overcome @error
 * @failed_at: when anything last failed
 * @recent: the failures last logged, and when each last happened
 */
struct panels_record {
	struct device *dev;
	struct panels_sequence seq;
	enum panels_state state;
	void (*show)(struct panels_record *record, struct seq_file *s);
	struct dentry *dir;
	struct mutex lock; /* see above */
	struct backlight_device *backlight;
	char error[128];
	bool recovered;
	ktime_t failed_at;
	struct panels_failure {
		u32 hash;
		ktime_t at;
	} recent[PANELS_RECENT_FAILURES];
};

int devm_panels_record_init(struct device *dev, struct panels_record *record,
			    const struct panels_interval *table);
void panels_record_backlight(struct panels_record *record, struct backlight_device *backlight);
void panels_record_state(struct panels_record *record, enum panels_state state);
void panels_record_recovery(struct panels_record *record);
__printf(3, 4) int panels_fail(struct panels_record *record, int err, const char *fmt, ...);

#endif

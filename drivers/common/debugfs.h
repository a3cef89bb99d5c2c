/* SPDX-License-Identifier: GPL-2.0-only */
/* Error logging, and the debugfs files that explain a black screen. Drivers only write to this. */
#ifndef PANELS_DEBUGFS_H
#define PANELS_DEBUGFS_H

#include "compat.h"
#include "sequence.h"

#define PANELS_RECENT_ERRORS	8

enum panels_power {
	PANELS_OFF,
	PANELS_POWERED,
	PANELS_LIT,
};

/**
 * struct panels_status - what the file "status" shows
 * @dev: the panel
 * @show: optional; adds the driver's own "key: value" lines
 * @dir: the panel's debugfs directory
 * @lock: protects the members below
 * @power: a summary of the driver's state
 * @backlight: the panel's backlight, with a reference held
 * @error: the last error since the panel was lit
 * @recovered: the operation that caused @error has since succeeded
 * @failed_at: when the last error happened
 * @recent: the last errors that were logged, and when each last happened
 */
struct panels_status {
	struct device *dev;
	void (*show)(struct panels_status *status, struct seq_file *s);
	struct dentry *dir;
	struct mutex lock; /* see above */
	enum panels_power power;
	struct backlight_device *backlight;
	char error[128];
	bool recovered;
	ktime_t failed_at;
	struct panels_error {
		u32 hash;
		ktime_t at;
	} recent[PANELS_RECENT_ERRORS];
};

int devm_panels_status_init(struct device *dev, struct panels_status *status,
			    struct panels_sequence *seq, const struct panels_interval *table);
void panels_status_set_backlight(struct panels_status *status, struct backlight_device *backlight);
void panels_status_set_power(struct panels_status *status, enum panels_power power);
void panels_status_set_recovered(struct panels_status *status);
__printf(3, 4) int panels_err(struct panels_status *status, int err, const char *fmt, ...);
__printf(3, 4) int panels_err_probe(struct device *dev, int err, const char *fmt, ...);
void panels_clear_probe_error(struct device *dev);

#endif

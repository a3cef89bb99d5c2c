// SPDX-License-Identifier: GPL-2.0-only
/* The debugfs files; Documentation/troubleshooting.md gives their format. */

#include <linux/backlight.h>
#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/jhash.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/seq_file.h>

#include "compat.h"
#include "record.h"

#define PANELS_QUIET_MS	1000

static struct dentry *panels_debugfs;

static int status_show(struct seq_file *s, void *unused)
{
	static const char * const states[] = {
		[PANELS_OFF] = "off",
		[PANELS_POWERED] = "powered",
		[PANELS_LIT] = "lit",
	};
	struct panels_record *record = s->private;
	const char *compatible = "unknown";
	struct backlight_device *bl;

	of_property_read_string(record->dev->of_node, "compatible", &compatible);
	seq_printf(s, "compatible: %s\nstate: %s\n", compatible, states[READ_ONCE(record->state)]);

	mutex_lock(&record->lock);
	bl = record->backlight;
	seq_printf(s, "backlight: %s\n", bl ? dev_name(&bl->dev) : "none");
	if (bl)
		seq_printf(s, "brightness: %d/%d\n", bl->props.brightness,
			   bl->props.max_brightness);
	if (record->show)
		record->show(record, s);
	if (record->error[0] && record->recovered)
		seq_printf(s, "recovered: %s\n", record->error);
	seq_printf(s, "error: %s\n",
		   record->error[0] && !record->recovered ? record->error : "none");
	mutex_unlock(&record->lock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(status);

static int sequence_show(struct seq_file *s, void *unused)
{
	panels_seq_show(s->private, s);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(sequence);

static void panels_record_release(void *data)
{
	struct panels_record *record = data;

	debugfs_remove_recursive(record->dir);
	if (record->backlight)
		put_device(&record->backlight->dev);
}

int devm_panels_record_init(struct device *dev, struct panels_record *record,
			    const struct panels_interval *table)
{
	record->dev = dev;
	mutex_init(&record->lock);
	panels_seq_init(&record->seq, table);

	record->dir = debugfs_create_dir(dev_name(dev), panels_debugfs);
	debugfs_create_file("status", 0444, record->dir, record, &status_fops);
	debugfs_create_file("sequence", 0444, record->dir, &record->seq, &sequence_fops);

	return devm_add_action_or_reset(dev, panels_record_release, record);
}
EXPORT_SYMBOL_NS_GPL(devm_panels_record_init, DRM_PANELS);

/* At most once for a record. */
void panels_record_backlight(struct panels_record *record, struct backlight_device *backlight)
{
	get_device(&backlight->dev);

	mutex_lock(&record->lock);
	record->backlight = backlight;
	mutex_unlock(&record->lock);
}
EXPORT_SYMBOL_NS_GPL(panels_record_backlight, DRM_PANELS);

void panels_record_state(struct panels_record *record, enum panels_state state)
{
	mutex_lock(&record->lock);
	WRITE_ONCE(record->state, state);
	if (state == PANELS_LIT) {
		record->error[0] = '\0';
		memset(record->recent, 0, sizeof(record->recent));
	}
	mutex_unlock(&record->lock);
}
EXPORT_SYMBOL_NS_GPL(panels_record_state, DRM_PANELS);

/* What last failed has now succeeded. */
void panels_record_recovery(struct panels_record *record)
{
	mutex_lock(&record->lock);
	record->recovered = true;
	mutex_unlock(&record->lock);
}
EXPORT_SYMBOL_NS_GPL(panels_record_recovery, DRM_PANELS);

/* Has this very failure only just happened? A dead bus would log 60 a second. */
static bool is_repeat(struct panels_record *record, const char *text, ktime_t now)
{
	struct panels_failure *failure, *oldest = record->recent;
	u32 hash = jhash(text, strlen(text), 0);
	bool repeat;

	for (failure = oldest; failure < record->recent + PANELS_RECENT_FAILURES; failure++) {
		if (failure->hash == hash) {
			repeat = ktime_ms_delta(now, failure->at) <= PANELS_QUIET_MS;
			failure->at = now;
			return repeat;
		}
		if (failure->at < oldest->at)
			oldest = failure;
	}

	*oldest = (struct panels_failure){ hash, now };

	return false;
}

/*
 * Log a failure and return @err. Of several in close succession the status
 * file keeps the first, which names the cause.
 */
int panels_fail(struct panels_record *record, int err, const char *fmt, ...)
{
	struct va_format vaf = { .fmt = fmt };
	char text[sizeof(record->error)];
	ktime_t now = ktime_get();
	va_list args;

	va_start(args, fmt);
	vaf.va = &args;
	snprintf(text, sizeof(text), "%pV: %pe", &vaf, ERR_PTR(err));
	va_end(args);

	mutex_lock(&record->lock);
	if (!is_repeat(record, text, now))
		dev_err(record->dev, "%s\n", text);
	if (!record->error[0] || record->recovered ||
	    ktime_ms_delta(now, record->failed_at) > PANELS_QUIET_MS)
		strscpy(record->error, text, sizeof(record->error));
	record->recovered = false;
	record->failed_at = now;
	mutex_unlock(&record->lock);

	return err;
}
EXPORT_SYMBOL_NS_GPL(panels_fail, DRM_PANELS);

static int __init panels_common_init(void)
{
	panels_debugfs = debugfs_create_dir("drm-panels", NULL);
	panels_add_refusals_file(panels_debugfs);

	return 0;
}
module_init(panels_common_init);

static void __exit panels_common_exit(void)
{
	debugfs_remove(panels_debugfs);
}
module_exit(panels_common_exit);

MODULE_DESCRIPTION("Power sequencing shared by the drm-panels drivers");
MODULE_LICENSE("GPL");

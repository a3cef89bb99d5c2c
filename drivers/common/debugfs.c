// SPDX-License-Identifier: GPL-2.0-only
/* Documentation/troubleshooting.md gives the format of these files. */

#include <linux/debugfs.h>

#include "common.h"

/* Errors that follow each other within this time are taken to have one cause. */
#define PANELS_ERROR_BURST_MS	1000

static struct dentry *panels_debugfs;

/* Static, because a probe may fail for lack of memory. No board has more panels. */
static struct probe_error {
	char device[48];	/* empty if the entry is free */
	char text[160];
	int err;
} probe_errors[8];

static DEFINE_MUTEX(probe_errors_lock);

static struct probe_error *find_probe_error(const char *device)
{
	struct probe_error *entry;

	for (entry = probe_errors; entry < probe_errors + ARRAY_SIZE(probe_errors); entry++)
		if (!strncmp(entry->device, device, sizeof(entry->device) - 1))
			return entry;

	return NULL;
}

void panels_clear_probe_error(struct device *dev)
{
	struct probe_error *entry;

	guard(mutex)(&probe_errors_lock);
	entry = find_probe_error(dev_name(dev));
	if (entry)
		entry->device[0] = '\0';
}

/* Like dev_err_probe(), but the file "refused" keeps the message, unless the probe is deferred. */
int panels_err_probe(struct device *dev, int err, const char *fmt, ...)
{
	struct probe_error *entry, new = { .err = err };
	va_list args;

	strscpy(new.device, dev_name(dev), sizeof(new.device));
	va_start(args, fmt);
	vsnprintf(new.text, sizeof(new.text), fmt, args);
	va_end(args);
	strim(new.text);

	guard(mutex)(&probe_errors_lock);
	entry = find_probe_error(new.device) ?: find_probe_error("");
	if (entry && err != -EPROBE_DEFER)
		*entry = new;

	return dev_err_probe(dev, err, "%s\n", new.text);
}
EXPORT_SYMBOL_NS_GPL(panels_err_probe, DRM_PANELS);

static int refused_show(struct seq_file *s, void *unused)
{
	struct probe_error *entry;

	guard(mutex)(&probe_errors_lock);
	for (entry = probe_errors; entry < probe_errors + ARRAY_SIZE(probe_errors); entry++)
		if (entry->device[0])
			seq_printf(s, "%s\t%d\t%s\n", entry->device, entry->err, entry->text);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(refused);

static int status_show(struct seq_file *s, void *unused)
{
	static const char * const states[] = {
		[PANELS_OFF] = "off",
		[PANELS_POWERED] = "powered",
		[PANELS_LIT] = "lit",
	};
	struct panels_status *status = s->private;
	const char *compatible = "unknown";
	struct backlight_device *bl;

	of_property_read_string(status->dev->of_node, "compatible", &compatible);

	mutex_lock(&status->lock);
	seq_printf(s, "compatible: %s\nstate: %s\n", compatible, states[status->power]);
	bl = status->backlight;
	seq_printf(s, "backlight: %s\n", bl ? dev_name(&bl->dev) : "none");
	if (bl)
		seq_printf(s, "brightness: %d/%d\n", bl->props.brightness,
			   bl->props.max_brightness);
	mutex_unlock(&status->lock);

	status->show(status, s);

	guard(mutex)(&status->lock);
	if (status->error[0] && status->recovered)
		seq_printf(s, "recovered: %s\n", status->error);
	seq_printf(s, "error: %s\n",
		   status->error[0] && !status->recovered ? status->error : "none");

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(status);
DEFINE_SHOW_ATTRIBUTE(panels_seq);

static void panels_status_release(void *data)
{
	struct panels_status *status = data;

	debugfs_remove_recursive(status->dir);
	if (status->backlight)
		put_device(&status->backlight->dev);
}

/* Also sets up @seq from @table, before the file "sequence" can show it. */
int devm_panels_status_init(struct device *dev, struct panels_status *status,
			    struct panels_sequence *seq, const struct panels_interval *table)
{
	status->dev = dev;
	mutex_init(&status->lock);
	panels_seq_init(seq, table);

	status->dir = debugfs_create_dir(dev_name(dev), panels_debugfs);
	debugfs_create_file("status", 0444, status->dir, status, &status_fops);
	debugfs_create_file("sequence", 0444, status->dir, seq, &panels_seq_fops);

	return devm_add_action_or_reset(dev, panels_status_release, status);
}
EXPORT_SYMBOL_NS_GPL(devm_panels_status_init, DRM_PANELS);

/* Call this at most once. */
void panels_status_set_backlight(struct panels_status *status, struct backlight_device *backlight)
{
	guard(mutex)(&status->lock);
	get_device(&backlight->dev);
	status->backlight = backlight;
}
EXPORT_SYMBOL_NS_GPL(panels_status_set_backlight, DRM_PANELS);

void panels_status_set_power(struct panels_status *status, enum panels_power power)
{
	guard(mutex)(&status->lock);
	status->power = power;
	if (power == PANELS_LIT) {
		status->error[0] = '\0';
		status->logged[0] = '\0';
	}
}
EXPORT_SYMBOL_NS_GPL(panels_status_set_power, DRM_PANELS);

void panels_status_set_recovered(struct panels_status *status)
{
	guard(mutex)(&status->lock);
	status->recovered = true;
}
EXPORT_SYMBOL_NS_GPL(panels_status_set_recovered, DRM_PANELS);

/* Log an error and return @err. The file "status" keeps the first error of a burst. */
int panels_err(struct panels_status *status, int err, const char *fmt, ...)
{
	struct va_format vaf = { .fmt = fmt };
	char text[sizeof(status->error)];
	ktime_t now = ktime_get();
	bool new_burst;
	size_t used;
	va_list args;

	va_start(args, fmt);
	vaf.va = &args;
	snprintf(text, sizeof(text), "%pV: %pe", &vaf, ERR_PTR(err));
	va_end(args);

	guard(mutex)(&status->lock);
	new_burst = ktime_ms_delta(now, status->failed_at) > PANELS_ERROR_BURST_MS;
	if (new_burst && status->recovered)
		status->logged[0] = '\0';

	/* A broken bus fails for ever. A rate limit would go on logging, and hide other errors. */
	if (!strstr(status->logged, text)) {
		dev_err(status->dev, "%s\n", text);
		used = strlen(status->logged);
		strscpy(status->logged + used, text, sizeof(status->logged) - used);
	}

	if (!status->error[0] || status->recovered || new_burst)
		strscpy(status->error, text, sizeof(status->error));
	status->recovered = false;
	status->failed_at = now;

	return err;
}
EXPORT_SYMBOL_NS_GPL(panels_err, DRM_PANELS);

static int __init panels_common_init(void)
{
	panels_debugfs = debugfs_create_dir("drm-panels", NULL);
	debugfs_create_file("refused", 0444, panels_debugfs, NULL, &refused_fops);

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

// SPDX-License-Identifier: GPL-2.0-only

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/seq_file.h>

#include "compat.h"
#include "refusal.h"

/* More than any board has panels. Static, since a probe may have failed for want of memory. */
static struct refusal {
	char device[48];	/* empty if unused */
	char text[160];
	int err;
} refusals[8];

static DEFINE_MUTEX(refusals_lock);

static struct refusal *find_refusal(const char *device)
{
	struct refusal *refusal;

	for (refusal = refusals; refusal < refusals + ARRAY_SIZE(refusals); refusal++)
		if (!strncmp(refusal->device, device, sizeof(refusal->device) - 1))
			return refusal;

	return NULL;
}

/* A new probe begins. */
void panels_forget_refusal(struct device *dev)
{
	struct refusal *refusal;

	mutex_lock(&refusals_lock);
	refusal = find_refusal(dev_name(dev));
	if (refusal)
		refusal->device[0] = '\0';
	mutex_unlock(&refusals_lock);
}

/* dev_err_probe(), which also keeps the message. The driver core keeps a deferral's. */
int panels_refuse(struct device *dev, int err, const char *fmt, ...)
{
	struct refusal *slot, new = { .err = err };
	va_list args;

	strscpy(new.device, dev_name(dev), sizeof(new.device));
	va_start(args, fmt);
	vsnprintf(new.text, sizeof(new.text), fmt, args);
	va_end(args);

	mutex_lock(&refusals_lock);
	slot = find_refusal(new.device) ?: find_refusal("");
	if (slot && err != -EPROBE_DEFER)
		*slot = new;
	mutex_unlock(&refusals_lock);

	return dev_err_probe(dev, err, "%s\n", strim(new.text));
}
EXPORT_SYMBOL_NS_GPL(panels_refuse, DRM_PANELS);

static int refusals_show(struct seq_file *s, void *unused)
{
	struct refusal *refusal;

	mutex_lock(&refusals_lock);
	for (refusal = refusals; refusal < refusals + ARRAY_SIZE(refusals); refusal++)
		if (refusal->device[0])
			seq_printf(s, "%s\t%d\t%s\n", refusal->device, refusal->err,
				   strim(refusal->text));
	mutex_unlock(&refusals_lock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(refusals);

void panels_add_refusals_file(struct dentry *dir)
{
	debugfs_create_file("refused", 0444, dir, NULL, &refusals_fops);
}

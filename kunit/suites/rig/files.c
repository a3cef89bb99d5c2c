// SPDX-License-Identifier: GPL-2.0-only
/* What a user would read and write: the kernel's log, sysfs and debugfs. */

#include <linux/backlight.h>
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/seq_file.h>
#include <linux/umh.h>
#include <linux/uio.h>

#include "files.h"

#define MAX_FILE	SZ_16K
#define GAUGE_RESULT	"/dev/shm/memory"

static char *gauge;
module_param(gauge, charp, 0444);
MODULE_PARM_DESC(gauge, "Path of memory.sh or all-memory.sh");

void rig_log_restart(struct rig *rig)
{
	kmsg_dump_rewind(&rig->log);
	rig->log.cur_seq = rig->log.next_seq;
}
EXPORT_SYMBOL_GPL(rig_log_restart);

/* Lines about the panel's device since the restart, at @level or worse, that have @text. */
static unsigned int count_lines(struct rig *rig, const char *text, int level)
{
	struct kmsg_dump_iter iter = rig->log;
	unsigned int count = 0;
	char line[256], name[64];
	size_t length;

	snprintf(name, sizeof(name), " %s: ", dev_name(rig->panel));

	while (kmsg_dump_get_line(&iter, true, line, sizeof(line) - 1, &length)) {
		line[length] = '\0';

		/* The driver core adds a line of its own to a failed probe's. */
		if (strstr(line, "failed with error"))
			continue;
		count += line[1] - '0' <= level && strstr(line, name) && strstr(line, text);
	}

	return count;
}

unsigned int rig_logged(struct rig *rig, const char *text)
{
	return count_lines(rig, text, LOGLEVEL_INFO);
}
EXPORT_SYMBOL_GPL(rig_logged);

unsigned int rig_complaints(struct rig *rig)
{
	return count_lines(rig, "", LOGLEVEL_WARNING);
}
EXPORT_SYMBOL_GPL(rig_complaints);

/* Has the same error been logged twice? */
bool rig_logged_twice(struct rig *rig)
{
	struct kmsg_dump_iter iter = rig->log;
	char line[256], *text;
	size_t length;

	while (kmsg_dump_get_line(&iter, true, line, sizeof(line) - 1, &length)) {
		line[length] = '\0';
		text = strchr(line, ' ');
		if (text && count_lines(rig, text, LOGLEVEL_ERR) > 1)
			return true;
	}

	return false;
}
EXPORT_SYMBOL_GPL(rig_logged_twice);

/* A small file, to be freed with kvfree(); NULL if it cannot be read. */
void *rig_load(const char *path, size_t *size)
{
	struct file *file = compat_open(path, O_RDONLY);
	loff_t pos = 0;
	void *data;

	if (IS_ERR(file))
		return NULL;

	data = kvzalloc(MAX_FILE + 1, GFP_KERNEL);
	while (data && kernel_read(file, data + pos, MAX_FILE - pos, &pos) > 0)
		;
	__fput_sync(file);
	*size = pos;

	return data;
}
EXPORT_SYMBOL_GPL(rig_load);

/* kernel_read() does not take debugfs files, but these are seq_files underneath. */
const char *rig_debugfs(struct rig *rig, const char *name)
{
	struct kvec vec = { rig->text, sizeof(rig->text) - 1 };
	struct iov_iter iter;
	struct kiocb kiocb;
	struct file *file;

	snprintf(rig->text, sizeof(rig->text), "/sys/kernel/debug/drm-panels/%s/%s",
		 dev_name(rig->panel), name);
	file = compat_open(rig->text, O_RDONLY);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, file);

	memset(rig->text, 0, sizeof(rig->text));
	init_sync_kiocb(&kiocb, file);
	iov_iter_kvec(&iter, READ, &vec, 1, vec.iov_len);
	seq_read_iter(&kiocb, &iter);
	__fput_sync(file);

	return rig->text;
}
EXPORT_SYMBOL_GPL(rig_debugfs);

static struct file *open_attribute(struct rig *rig, const char *name, int flags)
{
	char path[128];

	snprintf(path, sizeof(path), "/sys/bus/%s/devices/%s/%s", rig->panel->bus->name,
		 dev_name(rig->panel), name);

	return compat_open(path, flags);
}

const char *rig_sysfs(struct rig *rig, const char *name)
{
	struct file *file = open_attribute(rig, name, O_RDONLY);
	loff_t pos = 0;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, file);
	memset(rig->text, 0, sizeof(rig->text));
	kernel_read(file, rig->text, sizeof(rig->text) - 1, &pos);
	__fput_sync(file);

	return rig->text;
}
EXPORT_SYMBOL_GPL(rig_sysfs);

static int write_and_close(struct file *file, const char *text, size_t size)
{
	loff_t pos = 0;
	ssize_t ret;

	if (IS_ERR(file))
		return PTR_ERR(file);

	ret = kernel_write(file, text, size, &pos);
	__fput_sync(file);

	return min_t(ssize_t, ret, 0);
}

int rig_store(struct rig *rig, const char *name, const char *text, size_t size)
{
	return write_and_close(open_attribute(rig, name, O_WRONLY), text, size);
}
EXPORT_SYMBOL_GPL(rig_store);

/* The whole system, for a few seconds. */
void rig_suspend(struct rig *rig)
{
	static const char alarm[] = "/sys/class/rtc/rtc0/wakealarm";
	int ret = write_and_close(compat_open(alarm, O_WRONLY), "0", 1) ?:
		  write_and_close(compat_open(alarm, O_WRONLY), "+4", 2) ?:
		  write_and_close(compat_open("/sys/power/state", O_WRONLY), "mem", 3);

	KUNIT_ASSERT_EQ(rig->test, ret, 0);
}
EXPORT_SYMBOL_GPL(rig_suspend);

int rig_switch(struct rig *rig, const char *name, bool on)
{
	return rig_store(rig, name, on ? "1\n" : "0\n", 2);
}
EXPORT_SYMBOL_GPL(rig_switch);

static int is_backlight(struct device *dev, compat_match_data *unused)
{
	return dev->class && !strcmp(dev->class->name, "backlight");
}

int rig_dim(struct rig *rig, unsigned int brightness)
{
	struct device_node *np = of_parse_phandle(rig->panel->of_node, "backlight", 0);
	struct device *dev;
	int ret;

	dev = np ? &of_find_backlight_by_node(np)->dev :
		   device_find_child(rig->panel, NULL, is_backlight);
	of_node_put(np);
	if (!dev)
		return -ENODEV;

	ret = backlight_device_set_brightness(to_backlight_device(dev), brightness);
	put_device(dev);

	return ret;
}
EXPORT_SYMBOL_GPL(rig_dim);

/* Bytes that the kernel has in use, less what it only caches. */
long rig_memory(struct kunit *test)
{
	char *argv[3] = { gauge, GAUGE_RESULT };
	long bytes = 0;
	size_t size;
	char *text;

	rig_sleep(1000);
	rcu_barrier();
	KUNIT_ASSERT_EQ(test, call_usermodehelper(gauge, argv, NULL, UMH_WAIT_PROC), 0);
	text = rig_load(GAUGE_RESULT, &size);
	KUNIT_EXPECT_TRUE(test, text && !kstrtol(text, 10, &bytes) && bytes > 0);
	kvfree(text);

	return bytes;
}
EXPORT_SYMBOL_GPL(rig_memory);

/* Is a high-resolution timer running whose callback has @name in its own? */
bool rig_timer_is_running(struct rig *rig, const char *name)
{
	size_t size;
	char *list = rig_load("/proc/timer_list", &size);
	bool found;

	KUNIT_ASSERT_NOT_NULL(rig->test, list);
	found = strstr(list, name);
	kvfree(list);

	return found;
}
EXPORT_SYMBOL_GPL(rig_timer_is_running);

// SPDX-License-Identifier: GPL-2.0-only
/* The virtual board from user space; kunit/README.md lists the files. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "debugfs.h"
#include "faults.h"
#include "models/co5300-updates.h"
#include "overlay.h"
#include "plug.h"
#include "replay.h"

#define MAX_WRITE	65536

static int report_show(struct seq_file *s, void *unused)
{
	struct slot *slot = s->private;
	const struct interval *row;
	unsigned int i;

	spin_lock(&slot->lock);
	seq_printf(s, "lit\t%d\npowered\t%d\nviolations\t%u\t%s\n", slot->lit, slot->pin[PIN_POWER],
		   slot->violations, slot->violation);
	seq_printf(s, "power_ups\t%u\nupdates\t%u\ntorn\t%u\n", slot->stats.power_ups,
		   slot->stats.updates, slot->stats.torn);
	seq_printf(s, "seams\t%u\n", slot->stats.seams);
	seq_printf(s, "flips\t%u\nbus_ns\t%lld\n", slot->stats.flips, slot->stats.bus_ns);
	for (row = slot->intervals; row->symbol; row++)
		seq_printf(s, "interval\t%s\t%s\t%lld\t%lld\t%lld\t%lld\t%lld\t%lld\n", row->symbol,
			   row->meaning, row->min, row->max == NO_MAX ? -1 : row->max, row->least,
			   row->most, row->ended - row->last, row->ended);
	for (i = 0; i < MAX_FAULTS && slot->faults[i].text[0]; i++)
		seq_printf(s, "fault\t%lld\t%s\n", slot->faults[i].at, slot->faults[i].text);
	for (i = 0; i < slot->event_count; i++)
		seq_printf(s, "event\t%lld\t%s\t%d\n", slot->events[i].at, slot->events[i].signal,
			   slot->events[i].value);
	spin_unlock(&slot->lock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(report);

struct picture {
	size_t size;
	u8 bytes[];
};

/* A PPM of the picture at the moment that the file is opened. */
static int glass_open(struct inode *inode, struct file *file)
{
	struct slot *slot = inode->i_private;
	unsigned int x, y, width, height;
	struct picture *picture;
	u32 *row;
	u8 *out;

	if (!slot->type)
		return -ENODEV;

	slot_size(slot, &width, &height);
	row = kcalloc(width, sizeof(*row), GFP_KERNEL);
	picture = row ? kvmalloc(struct_size(picture, bytes, 32 + width * height * 3), GFP_KERNEL) :
			NULL;
	if (!picture) {
		kfree(row);
		return -ENOMEM;
	}

	out = picture->bytes + sprintf(picture->bytes, "P6 %u %u 255\n", width, height);
	for (y = 0; y < height; y++) {
		slot_read_row(slot, y, row);
		for (x = 0; x < width; x++) {
			*out++ = row[x] >> 16;
			*out++ = row[x] >> 8;
			*out++ = row[x];
		}
	}
	kfree(row);

	picture->size = out - picture->bytes;
	file->private_data = picture;

	return 0;
}

static ssize_t glass_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct picture *picture = file->private_data;

	return simple_read_from_buffer(buf, count, pos, picture->bytes, picture->size);
}

static int glass_release(struct inode *inode, struct file *file)
{
	kvfree(file->private_data);

	return 0;
}

static const struct file_operations glass_fops = {
	.owner = THIS_MODULE,
	.open = glass_open,
	.read = glass_read,
	.release = glass_release,
};

static int plug_action(struct slot *slot, const char *name, size_t size)
{
	return PTR_ERR_OR_ZERO(board_plug(name));
}

static int overlay_action(struct slot *slot, const char *blob, size_t size)
{
	if (!IS_ENABLED(CONFIG_OF_OVERLAY))
		return -EOPNOTSUPP;
	if (sysfs_streq(blob, "remove"))
		return board_remove(slot);

	return board_apply(slot, blob, size, NULL);
}

static int edid_action(struct slot *slot, const char *edid, size_t size)
{
	if (size > MAX_EDID)
		return -E2BIG;

	memcpy(slot->edid, edid, size);
	slot->edid_size = sysfs_streq(edid, "none") ? 0 : size;

	return 0;
}

/* This many operations fail, starting with the next. */
static int fail_action(struct slot *unused, const char *count, size_t size)
{
	board_faults = (struct faults){ .at = 1 };

	return kstrtouint(count, 10, &board_faults.run);
}

/* A file that passes each whole write to <name>_action(). */
#define ACTION_FILE(name)								\
static ssize_t name##_write(struct file *file, const char __user *buf, size_t count,	\
			    loff_t *pos)						\
{											\
	return act(name##_action, file->private_data, buf, count);			\
}											\
static const struct file_operations name##_fops = {					\
	.owner = THIS_MODULE, .open = simple_open, .write = name##_write,		\
}

static ssize_t act(int (*action)(struct slot *, const char *, size_t), struct slot *slot,
		   const char __user *buf, size_t count)
{
	char *data = count <= MAX_WRITE ? memdup_user_nul(buf, count) : ERR_PTR(-E2BIG);
	int ret;

	if (IS_ERR(data))
		return PTR_ERR(data);

	ret = action(slot, data, count);
	kfree(data);

	return ret ?: count;
}

ACTION_FILE(plug);
ACTION_FILE(overlay);
ACTION_FILE(edid);
ACTION_FILE(fail);
#define replay_action board_replay
ACTION_FILE(replay);

#define KNOB_FILE(name) debugfs_create_u32(#name, 0644, dir, &slot->knobs.name)

struct dentry *board_debugfs_init(void)
{
	struct dentry *root = debugfs_create_dir("virtual-board", NULL);
	struct slot *slot;

	debugfs_create_file("plug", 0200, root, NULL, &plug_fops);
	debugfs_create_file("fail", 0200, root, NULL, &fail_fops);

	for (slot = board_slots; slot < board_slots + SLOT_COUNT; slot++) {
		struct dentry *dir = debugfs_create_dir(slot->name, root);

		debugfs_create_file("overlay", 0200, dir, slot, &overlay_fops);
		debugfs_create_file("edid", 0200, dir, slot, &edid_fops);
		debugfs_create_file("replay", 0200, dir, slot, &replay_fops);
		debugfs_create_file("report", 0444, dir, slot, &report_fops);
		debugfs_create_file("glass", 0444, dir, slot, &glass_fops);
		debugfs_create_file("updates", 0444, dir, slot, &co5300_model_updates_fops);
		BOARD_KNOBS(KNOB_FILE);
	}

	return root;
}

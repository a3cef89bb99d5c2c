// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which windows form one update, and when the scan shows it.
 *
 * Nothing on the wires marks the end of a frame. A window begins a new update if it
 * follows a pause, starts higher than the last window, repeats that window, or
 * changes a pixel that the update has already written. Two frames that do none of
 * these look the same as one frame, to the panel too.
 */

#include <linux/crc32.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/seq_file.h>

#include "co5300-chip.h"
#include "co5300-updates.h"

/* A driver may wait for the scan inside an update, but not for longer than this. */
#define PAUSE_US		1000
/* The commands between two windows are no pause. On 4-wire SPI they take this many transfers. */
#define WINDOW_TRANSFERS	6

static const struct chip_write nothing_changed = { .first_scan = S64_MAX, .last_scan = S64_MIN };

/* An update is torn unless one and the same scan is the first to see all that it changes. */
static bool is_torn(const struct chip_write *update)
{
	return update->first_scan < update->last_scan;
}

static bool has_paused(struct slot *slot, ktime_t at)
{
	u32 transfer_us = slot->knobs.transfer_us + slot->knobs.pause_us;
	struct chip *chip = slot->model;

	return ktime_us_delta(at, chip->last_write) > PAUSE_US + WINDOW_TRANSFERS * transfer_us;
}

/* Frame memory may hold a part of the next update already, but not where this one has written. */
static void keep_picture(struct slot *slot)
{
	struct drm_rect area = chip_visible_area(slot);
	struct chip *chip = slot->model;
	struct chip_updates *updates = &chip->updates;
	static u32 row[RAM_SIDE];
	u32 crc = ~0;
	int x, y;

	for (y = area.y1; y < area.y2; y++) {
		for (x = area.x1; x < area.x2; x++) {
			if (test_bit(x, updates->written[y]))
				updates->picture[y][x] = chip->ram[y][x];
			row[x] = updates->picture[y][x] & COLOUR;
		}
		crc = crc32_le(crc, (u8 *)&row[area.x1], drm_rect_width(&area) * sizeof(*row));
	}

	updates->update.crc = ~crc;
	updates->log[updates->logged++ % LOGGED_UPDATES] = updates->update;
}

static void end_update(struct slot *slot)
{
	struct chip_updates *updates = &((struct chip *)slot->model)->updates;

	if (updates->open && slot->knobs.whole_updates)
		keep_picture(slot);
	updates->open = false;
}

/* The window that is being written is its first. */
void chip_update_begins(struct slot *slot)
{
	struct chip_updates *updates = &((struct chip *)slot->model)->updates;

	end_update(slot);
	memset(updates->written, 0, sizeof(updates->written));
	updates->update = nothing_changed;
	updates->update.first_bit = updates->window.first_bit;
	updates->open = true;
	slot->stats.updates++;
}

void chip_window_begins(struct slot *slot, ktime_t at)
{
	struct chip *chip = slot->model;
	struct chip_updates *updates = &chip->updates;
	const struct drm_rect *window = &chip->reg.window;

	updates->window = nothing_changed;
	updates->window.first_bit = at;

	if (!updates->open || has_paused(slot, at) || window->y1 < updates->last_window.y1 ||
	    drm_rect_equals(window, &updates->last_window))
		chip_update_begins(slot);
	updates->last_window = *window;
}

/* The current row was written from @begun on. TE rises as the blanking starts. */
void chip_row_changed(struct slot *slot, ktime_t begun)
{
	s64 frame = chip_frame_ns(slot), blank = chip_blank_ns(slot), first, last;
	struct chip *chip = slot->model;
	struct chip_write *window = &chip->updates.window;
	ktime_t first_read = chip->sleep_out_at + blank +
			     div_s64((frame - blank) * chip->y, chip_visible_area(slot).y2);

	if (!slot->lit)
		return;

	first = div_s64(begun - first_read + frame, frame);
	last = div_s64(chip->last_write - first_read + frame, frame);
	window->first_scan = min(window->first_scan, first);
	window->last_scan = max(window->last_scan, last);
	window->shown = max(window->shown, first_read + last * frame);
}

/* Only now is it known to which update the window belongs. */
void chip_window_ends(struct slot *slot)
{
	struct chip *chip = slot->model;
	struct chip_write *update = &chip->updates.update, *window = &chip->updates.window;
	const struct drm_rect *area = &chip->reg.window;
	bool was_torn = is_torn(update);
	int y;

	for (y = area->y1; y < area->y2; y++)
		bitmap_set(chip->updates.written[y], area->x1, drm_rect_width(area));

	update->last_bit = chip->last_write;
	update->shown = max(update->shown, window->shown);
	update->first_scan = min(update->first_scan, window->first_scan);
	update->last_scan = max(update->last_scan, window->last_scan);
	slot->stats.torn += is_torn(update) && !was_torn;
}

/* Pixels arrive only as a transfer ends. A new range shows that some are on their way. */
void chip_check_for_pause(struct slot *slot)
{
	struct chip *chip = slot->model;

	if (!chip->writing && drm_rect_equals(&chip->reg.window, &chip->updates.last_window) &&
	    has_paused(slot, slot_now(slot)))
		end_update(slot);
}

/* A line for each: its first bit, last bit, time shown, scan, whether it tore, and CRC-32. */
static int updates_show(struct seq_file *s, void *unused)
{
	struct slot *slot = s->private;
	struct chip_updates *updates;
	unsigned int i;

	guard(spinlock)(&slot->lock);
	if (!slot->type || !slot->type->strap)
		return -ENODEV;

	chip_check_for_pause(slot);
	updates = &((struct chip *)slot->model)->updates;
	for (i = updates->logged - min(updates->logged, LOGGED_UPDATES); i < updates->logged; i++) {
		const struct chip_write *update = &updates->log[i % LOGGED_UPDATES];

		seq_printf(s, "%lld\t%lld\t%lld\t%lld\t%d\t%u\n", update->first_bit,
			   update->last_bit, update->shown, update->last_scan, is_torn(update),
			   update->crc);
	}

	return 0;
}

static int updates_open(struct inode *inode, struct file *file)
{
	return single_open(file, updates_show, inode->i_private);
}

const struct file_operations co5300_model_updates_fops = {
	.owner = THIS_MODULE,
	.open = updates_open,
	.read = seq_read,
	.release = single_release,
};

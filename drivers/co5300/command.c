// SPDX-License-Identifier: GPL-2.0-only
/* Sending a CO5300 commands. */

#include "co5300.h"

#define CO5300_WRITE_TRIES	3

void co5300_write(struct co5300 *co, int *err, u8 command, const u8 *params, size_t count)
{
	int try, ret;

	lockdep_assert_held(&co->lock);

	if (*err)
		return;

	panels_seq_pass(&co->record.seq, CO5300_COMMAND);

	for (try = 1; try <= CO5300_WRITE_TRIES; try++) {
		ret = co->bus->write(co, command, params, count);
		if (!ret)
			break;

		/* It may have arrived all the same, and may have been a sleep-out. */
		panels_sleep_until(ktime_add_ms(ktime_get_boottime(), CO5300_SETTLE_MS));
	}

	if (ret)
		*err = panels_fail(&co->record, ret, "cannot send command %02x", command);
	else if (try > 1)
		dev_warn(co->dev, "command %02x needed %d tries\n", command, try);
}
EXPORT_SYMBOL_NS_GPL(co5300_write, DRM_PANELS);

/* @rect is on the glass, and has even bounds. */
void co5300_set_window(struct co5300 *co, int *err, const struct drm_rect *rect)
{
	const struct co5300_glass *glass = &co->config.glass;
	u16 left = glass->column + rect->x1, right = glass->column + rect->x2 - 1;
	u16 top = glass->row + rect->y1, bottom = glass->row + rect->y2 - 1;

	co5300_send(co, err, MIPI_DCS_SET_COLUMN_ADDRESS,
		    left >> 8, left & 0xff, right >> 8, right & 0xff);
	co5300_send(co, err, MIPI_DCS_SET_PAGE_ADDRESS,
		    top >> 8, top & 0xff, bottom >> 8, bottom & 0xff);
}
EXPORT_SYMBOL_NS_GPL(co5300_set_window, DRM_PANELS);

// SPDX-License-Identifier: GPL-2.0-only
/* Sending commands to a CO5300. */

#include "co5300.h"

#define CO5300_TRIES		3
#define CO5300_POWER_LIT	(CO5300_POWER_AWAKE | CO5300_POWER_DISPLAY_ON)

void co5300_write(struct co5300 *co, int *err, u8 command, const u8 *params, size_t count)
{
	/* A command that fails may have arrived. During wake-up, wait longer before a retry. */
	u32 pause_ms = co->state < CO5300_AWAKE ? CO5300_SLEEP_OUT_MS : CO5300_SETTLE_MS;
	/* If deep standby has arrived, the controller takes nothing more. A reset follows. */
	int tries = command == CO5300_DEEP_STANDBY ? 1 : CO5300_TRIES;
	int try, ret;

	lockdep_assert_held(&co->lock);

	if (*err)
		return;

	/* No delay applies once the display is on, so skip the check. */
	if (co->state != CO5300_ON)
		panels_seq_wait_and_mark(&co->seq, CO5300_COMMAND);

	for (try = 1; try <= tries; try++) {
		ret = co->bus->write(co, command, params, count);
		if (!ret)
			break;

		panels_sleep_until(ktime_add_ms(ktime_get_boottime(), pause_ms));
	}

	if (ret)
		*err = panels_err(&co->status, ret, "cannot send command %02x", command);
	else if (try > 1)
		dev_warn_ratelimited(co->dev, "command %02x needed %d tries\n", command, try);
}
EXPORT_SYMBOL_NS_GPL(co5300_write, DRM_PANELS);

/* False if it is dark, and also if it cannot be read; &co5300.has_answered tells which. */
bool co5300_reads_as_lit(struct co5300 *co)
{
	bool lit = false;
	int try;
	u8 mode;

	for (try = 0; try < CO5300_TRIES && !lit; try++) {
		if (co->bus->read(co, MIPI_DCS_GET_POWER_MODE, &mode))
			continue;

		lit = mode != CO5300_LINE_FLOATING && (mode & CO5300_POWER_LIT) == CO5300_POWER_LIT;
		co->has_answered |= lit || mode == CO5300_POWER_AFTER_RESET;
	}

	return lit;
}

/* @rect is in panel coordinates, with even bounds. A range that has not changed is not sent. */
void co5300_set_window(struct co5300 *co, int *err, const struct drm_rect *rect)
{
	const struct co5300_config *config = &co->config;
	u16 left = config->column + rect->x1, right = config->column + rect->x2 - 1;
	u16 top = config->row + rect->y1, bottom = config->row + rect->y2 - 1;

	if (rect->x1 != co->window.x1 || rect->x2 != co->window.x2)
		co5300_send(co, err, MIPI_DCS_SET_COLUMN_ADDRESS,
			    left >> 8, left & 0xff, right >> 8, right & 0xff);
	if (rect->y1 != co->window.y1 || rect->y2 != co->window.y2)
		co5300_send(co, err, MIPI_DCS_SET_PAGE_ADDRESS,
			    top >> 8, top & 0xff, bottom >> 8, bottom & 0xff);

	co->window = *err ? (struct drm_rect){ } : *rect;
}
EXPORT_SYMBOL_NS_GPL(co5300_set_window, DRM_PANELS);

/* In place of a pulse on the reset pin. After an error another page may be selected. */
void co5300_send_soft_reset(struct co5300 *co, int *err)
{
	co5300_send(co, err, CO5300_PAGE, CO5300_PAGE_USER);
	co5300_send(co, err, MIPI_DCS_SOFT_RESET);
	panels_seq_mark(&co->seq, CO5300_RESET_RELEASED);
}

/* An update is free of tearing only if TE marks the start of the vertical blank. */
static bool changes_te(u8 command)
{
	return command == MIPI_DCS_SET_TEAR_OFF || command == MIPI_DCS_SET_TEAR_ON ||
	       command == MIPI_DCS_SET_TEAR_SCANLINE;
}

/* chipone,init-sequence, which of.c has checked. */
static void co5300_send_extra_init(struct co5300 *co, int *err)
{
	const u8 *at = co->config.init, *end = at + co->config.init_size;
	u8 page = CO5300_PAGE_USER;

	while (at < end && !*err) {
		unsigned int count = at[1] & ~CO5300_INIT_DELAY;
		bool delay = at[1] & CO5300_INIT_DELAY;

		if (at[0] == CO5300_PAGE)
			page = at[2];
		if (page == CO5300_PAGE_USER && at[0] == MIPI_DCS_SET_ADDRESS_MODE && count)
			co5300_send(co, err, at[0], at[2] & ~CO5300_ADDRESS_ORDER);
		else if (page != CO5300_PAGE_USER || !changes_te(at[0]))
			co5300_write(co, err, at[0], at + 2, count);
		at += 2 + count;
		if (delay)
			panels_sleep_until(ktime_add_ms(ktime_get_boottime(), *at++));
	}
	co5300_send(co, err, CO5300_PAGE, CO5300_PAGE_USER);
}

void co5300_send_init(struct co5300 *co, int *err)
{
	const struct co5300_config *config = &co->config;
	struct drm_rect all = DRM_RECT_INIT(0, 0, config->width, config->height);

	co5300_send(co, err, CO5300_PAGE, CO5300_PAGE_USER);
	if (co->needs_init)
		co5300_send(co, err, MIPI_DCS_SET_ADDRESS_MODE, 0);
	co->bus->setup(co, err);
	co5300_send(co, err, MIPI_DCS_SET_PIXEL_FORMAT,
		    config->cpp == 2 ? CO5300_FORMAT_RGB565 : CO5300_FORMAT_RGB888);
	co5300_send(co, err, MIPI_DCS_SET_TEAR_ON, CO5300_TEAR_VBLANK_ONLY);
	co5300_send(co, err, MIPI_DCS_WRITE_CONTROL_DISPLAY, CO5300_BRIGHTNESS_CONTROL);
	if (!co->needs_init)
		co5300_send(co, err, MIPI_DCS_SET_DISPLAY_BRIGHTNESS, 0);
	co5300_send(co, err, CO5300_HBM_BRIGHTNESS, CO5300_MAX_BRIGHTNESS);
	/* Video passes through the window too, and it resets to 454x454. */
	co->window = (struct drm_rect){ };
	co5300_set_window(co, err, &all);

	if (config->init_size)
		co5300_send_extra_init(co, err);
}

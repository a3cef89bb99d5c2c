/* SPDX-License-Identifier: GPL-2.0-only */
/* When to start an update, so that the panel's scan never shows a part of it. */
#ifndef CO5300_SPI_SCAN_H
#define CO5300_SPI_SCAN_H

#include <drm/drm_rect.h>

struct co5300_scan {
	u32 phase_ns;	/* since TE */
	u32 period_ns;
	u32 rows;
	u32 range_ns;	/* that the bus takes to set a column or row range, */
	u32 start_ns;	/* to start a write, */
	u32 pixel_ps;	/* and to send a pixel */
};

s32 co5300_tear_free_delay(const struct co5300_scan *scan, const struct drm_rect *windows,
			   unsigned int count);

#endif

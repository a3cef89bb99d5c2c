/* SPDX-License-Identifier: GPL-2.0-only */
/* Display modes, and the panel-timing node held against a datasheet. */
#ifndef PANELS_TIMING_H
#define PANELS_TIMING_H

#include <drm/drm_modes.h>

#define PANELS_MAX_CLOCK_RANGES	3

/* No panel here runs outside these, whatever its datasheet leaves open. */
#define PANELS_MIN_REFRESH	20
#define PANELS_MAX_REFRESH	500

/* A mode from its clock in kHz, and active/front porch/sync/back porch on each axis. */
#define PANELS_MODE(khz, w, hfp, hsw, hbp, h, vfp, vsw, vbp) {				\
	.clock = (khz),									\
	.hdisplay = (w), .hsync_start = (w) + (hfp), .hsync_end = (w) + (hfp) + (hsw),	\
	.htotal = (w) + (hfp) + (hsw) + (hbp),						\
	.vdisplay = (h), .vsync_start = (h) + (vfp), .vsync_end = (h) + (vfp) + (vsw),	\
	.vtotal = (h) + (vfp) + (vsw) + (vbp),						\
	.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,				\
}

struct panels_range {
	u32 min;
	u32 max;
};

struct panels_limits {
	struct panels_range clock_hz[PANELS_MAX_CLOCK_RANGES];	/* any one; unused are zero */
	struct panels_range htotal;
	struct panels_range vtotal;
};

int panels_read_timing(struct device *dev, const struct panels_limits *limits,
		       struct drm_display_mode *mode, u32 *bus_flags);

#endif

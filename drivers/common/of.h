/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading the device tree. Each function logs one line that names a bad property. */
#ifndef PANELS_OF_H
#define PANELS_OF_H

#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/property.h>

#include "debugfs.h"

#define PANELS_MAX_CLOCK_RANGES	3

/* No panel here runs outside these, even if its datasheet gives no limit. */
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

/* What a panel-timing node may ask for. */
struct panels_limits {
	struct panels_range clock_hz[PANELS_MAX_CLOCK_RANGES];	/* any one; unused are zero */
	struct panels_range htotal;
	struct panels_range vtotal;
};

/* of.c */
int panels_check_node(struct device *dev, const char * const *known);
int panels_read_cells(struct device *dev, const char *name, u32 *values, unsigned int count,
		      u32 min, u32 max);
int panels_read_choice(struct device *dev, const char *name, const char * const *choices,
		       unsigned int count, unsigned int fallback);
int panels_get_gpio(struct device *dev, const char *name, enum gpiod_flags flags,
		    struct gpio_desc **gpio);
int panels_set_output(struct device *dev, const char *name, struct gpio_desc *gpio, bool level);

/* timing.c */
int panels_read_timing(struct device *dev, const struct panels_limits *limits,
		       struct drm_display_mode *mode, u32 *bus_flags);

/* Did the boot loader drive this pin high? An input may float, so its level does not count. */
static inline bool panels_is_driven_high(struct gpio_desc *gpio)
{
	return gpiod_get_direction(gpio) == GPIO_LINE_DIRECTION_OUT &&
	       gpiod_get_value_cansleep(gpio) > 0;
}

#endif

// SPDX-License-Identifier: GPL-2.0-only
/*
 * of_get_display_timing() needs VIDEOMODE_HELPERS, a hidden option that a module
 * outside the tree cannot select, and panel-timing must work without it.
 */

#include "../quirks/quirks.h"
#include "of.h"

#define timing_err(dev, fmt, ...) \
	panels_err_probe(dev, -EINVAL, "panel-timing: " fmt "\n", ##__VA_ARGS__)

enum { ACTIVE, FRONT_PORCH, SYNC, BACK_PORCH, AXIS_PARTS };

struct axis {
	const char *parts[AXIS_PARTS];
	const char *total;
	const char *polarity;
	u32 positive;
	u32 negative;
};

static const struct axis horizontal = {
	{ "hactive", "hfront-porch", "hsync-len", "hback-porch" }, "horizontal total",
	"hsync-active", DRM_MODE_FLAG_PHSYNC, DRM_MODE_FLAG_NHSYNC,
};

static const struct axis vertical = {
	{ "vactive", "vfront-porch", "vsync-len", "vback-porch" }, "vertical total",
	"vsync-active", DRM_MODE_FLAG_PVSYNC, DRM_MODE_FLAG_NVSYNC,
};

static int check(struct device *dev, const char *name, u32 value, u32 min, u32 max)
{
	if (value < min || value > max)
		return timing_err(dev, "%s %u is outside %u..%u", name, value, min, max);

	return 0;
}

/* A value is one cell, or <min typ max>. */
static int read_value(struct device *dev, const struct device_node *np, const char *name,
		      u32 min, u32 max, u32 *value)
{
	u32 cells[3];
	int count;

	count = of_property_read_variable_u32_array(np, name, cells, 1, ARRAY_SIZE(cells));
	if (count != 1 && count != 3)
		return timing_err(dev, "%s must be one cell or three", name);

	*value = cells[count / 2];

	return check(dev, name, *value, min, max);
}

static int read_clock(struct device *dev, const struct device_node *np,
		      const struct panels_range *ranges, int *khz)
{
	unsigned int i, used = 0;
	char list[80];
	u32 hz = 0;
	int ret;

	ret = read_value(dev, np, "clock-frequency", 0, U32_MAX, &hz);
	if (ret)
		return ret;

	for (i = 0; i < PANELS_MAX_CLOCK_RANGES && ranges[i].max; i++) {
		if (hz >= ranges[i].min && hz <= ranges[i].max) {
			*khz = DIV_ROUND_CLOSEST(hz, 1000);
			return 0;
		}
		used += scnprintf(list + used, sizeof(list) - used, "%s%u..%u", i ? ", " : "",
				  ranges[i].min, ranges[i].max);
	}

	return timing_err(dev, "clock-frequency %u is outside %.*s", hz, used, list);
}

/* Fills @ends with where each part ends. */
static int read_axis(struct device *dev, const struct device_node *np, const struct axis *axis,
		     u32 active, const struct panels_range *total, u32 *ends, u32 *flags)
{
	u32 value = 0, sum = 0;
	unsigned int i;
	int ret;

	for (i = 0; i < AXIS_PARTS; i++) {
		if (i == ACTIVE)
			ret = read_value(dev, np, axis->parts[i], active, active, &value);
		else
			ret = read_value(dev, np, axis->parts[i], i == SYNC, U16_MAX, &value);
		if (ret)
			return ret;

		sum += value;
		ends[i] = sum;
	}

	if (of_find_property(np, axis->polarity, NULL)) {
		ret = read_value(dev, np, axis->polarity, 0, 1, &value);
		if (ret)
			return ret;

		*flags &= ~(axis->positive | axis->negative);
		*flags |= value ? axis->positive : axis->negative;
	}

	return check(dev, axis->total, sum, total->min, total->max);
}

static int read_mode(struct device *dev, const struct device_node *np,
		     const struct panels_limits *limits, struct drm_display_mode *mode)
{
	static const char * const scans[] = { "interlaced", "doublescan", "doubleclk" };
	u32 h[AXIS_PARTS], v[AXIS_PARTS];
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(scans); i++)
		if (of_find_property(np, scans[i], NULL))
			return timing_err(dev, "the panel cannot do %s", scans[i]);

	ret = read_clock(dev, np, limits->clock_hz, &mode->clock);
	if (ret)
		return ret;

	ret = read_axis(dev, np, &horizontal, mode->hdisplay, &limits->htotal, h, &mode->flags);
	if (ret)
		return ret;

	ret = read_axis(dev, np, &vertical, mode->vdisplay, &limits->vtotal, v, &mode->flags);
	if (ret)
		return ret;

	mode->hsync_start = h[FRONT_PORCH];
	mode->hsync_end = h[SYNC];
	mode->htotal = h[BACK_PORCH];
	mode->vsync_start = v[FRONT_PORCH];
	mode->vsync_end = v[SYNC];
	mode->vtotal = v[BACK_PORCH];

	return check(dev, "refresh rate", drm_mode_vrefresh(mode), PANELS_MIN_REFRESH,
		     PANELS_MAX_REFRESH);
}

static void read_bus_flag(struct device *dev, const struct device_node *np, const char *name,
			  u32 if_0, u32 if_1, u32 *flags)
{
	u32 value;

	if (!of_find_property(np, name, NULL))
		return;

	if (of_property_read_u32(np, name, &value) || value > 1)
		dev_warn(dev, "panel-timing: %s: is ignored, as it is not 0 or 1\n", name);
	else
		*flags = (*flags & ~(if_0 | if_1)) | (value ? if_1 : if_0);
}

static void read_bus_flags(struct device *dev, const struct device_node *np, u32 *flags)
{
	read_bus_flag(dev, np, "de-active", DRM_BUS_FLAG_DE_LOW, DRM_BUS_FLAG_DE_HIGH, flags);
	read_bus_flag(dev, np, "pixelclk-active", DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE,
		      DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE, flags);
	read_bus_flag(dev, np, "syncclk-active", DRM_BUS_FLAG_SYNC_DRIVE_NEGEDGE,
		      DRM_BUS_FLAG_SYNC_DRIVE_POSEDGE, flags);
}

/*
 * Replace the timing in @mode and @bus_flags with the panel-timing node's, which
 * must have the same resolution. Without that node they are unchanged.
 */
int panels_read_timing(struct device *dev, const struct panels_limits *limits,
		       struct drm_display_mode *mode, u32 *bus_flags)
{
	static const char * const known[] = {
		"clock-frequency", "hactive", "hfront-porch", "hsync-len", "hback-porch", "vactive",
		"vfront-porch", "vsync-len", "vback-porch", "hsync-active", "vsync-active",
		"de-active", "pixelclk-active", "syncclk-active", NULL
	};
	struct device_node *np = of_get_child_by_name(dev->of_node, "panel-timing");
	int ret;

	if (!np)
		return 0;

	ret = read_mode(dev, np, limits, mode);
	if (!ret) {
		read_bus_flags(dev, np, bus_flags);
		if (PANELS_QUIRKS)
			panels_quirk_warn_ignored(dev, np, "panel-timing: ", known);
	}
	of_node_put(np);

	return ret;
}

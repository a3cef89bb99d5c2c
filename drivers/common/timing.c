// SPDX-License-Identifier: GPL-2.0-only
/*
 * of_get_display_timing() needs VIDEOMODE_HELPERS, a hidden option that a module
 * outside the tree cannot select, and panel-timing must work without it.
 */

#include "common.h"

#define timing_err(dev, fmt, ...) \
	panels_err_probe(dev, -EINVAL, "panel-timing: " fmt "\n", ##__VA_ARGS__)

struct value {
	const char *name;
	u32 *result;
	struct panels_range range;
	bool optional;
};

static const struct panels_range refresh_rates = { PANELS_MIN_REFRESH, PANELS_MAX_REFRESH };

static int check(struct device *dev, const char *name, u32 value, struct panels_range range)
{
	if (value < range.min || value > range.max)
		return timing_err(dev, "%s %u is outside %u..%u", name, value, range.min,
				  range.max);

	return 0;
}

/* A value is one cell, or <min typ max>. */
static int read_value(struct device *dev, const struct device_node *np, const struct value *value)
{
	u32 cells[3];
	int count;

	if (value->optional && !of_find_property(np, value->name, NULL))
		return 0;

	count = of_property_read_variable_u32_array(np, value->name, cells, 1, ARRAY_SIZE(cells));
	if (count != 1 && count != 3)
		return timing_err(dev, "%s must be one cell or three", value->name);

	*value->result = cells[count / 2];

	return check(dev, value->name, *value->result, value->range);
}

static int check_clock(struct device *dev, const struct panels_range *ranges, u32 hz)
{
	unsigned int i, used = 0;
	char list[80];

	for (i = 0; i < PANELS_MAX_CLOCK_RANGES && ranges[i].max; i++) {
		if (hz >= ranges[i].min && hz <= ranges[i].max)
			return 0;
		used += scnprintf(list + used, sizeof(list) - used, "%s%u..%u", i ? ", " : "",
				  ranges[i].min, ranges[i].max);
	}

	return timing_err(dev, "clock-frequency %u is outside %.*s", hz, used, list);
}

static int read_mode(struct device *dev, const struct device_node *np,
		     const struct panels_limits *limits, struct drm_display_mode *mode)
{
	static const char * const scans[] = { "interlaced", "doublescan", "doubleclk" };
	u32 hz, w, hfp, hsw, hbp, h, vfp, vsw, vbp;
	u32 hsync = !!(mode->flags & DRM_MODE_FLAG_PHSYNC);
	u32 vsync = !!(mode->flags & DRM_MODE_FLAG_PVSYNC);
	const struct value values[] = {
		{ "clock-frequency", &hz, { 0, U32_MAX } },
		{ "hactive", &w, { mode->hdisplay, mode->hdisplay } },
		{ "hfront-porch", &hfp, { 0, U16_MAX } },
		{ "hsync-len", &hsw, { 1, U16_MAX } },
		{ "hback-porch", &hbp, { 0, U16_MAX } },
		{ "hsync-active", &hsync, { 0, 1 }, .optional = true },
		{ "vactive", &h, { mode->vdisplay, mode->vdisplay } },
		{ "vfront-porch", &vfp, { 0, U16_MAX } },
		{ "vsync-len", &vsw, { 1, U16_MAX } },
		{ "vback-porch", &vbp, { 0, U16_MAX } },
		{ "vsync-active", &vsync, { 0, 1 }, .optional = true },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(scans); i++)
		if (of_find_property(np, scans[i], NULL))
			return timing_err(dev, "the panel cannot do %s", scans[i]);

	for (i = 0; i < ARRAY_SIZE(values); i++)
		if (read_value(dev, np, &values[i]))
			return -EINVAL;

	if (check_clock(dev, limits->clock_hz, hz) ||
	    check(dev, "horizontal total", w + hfp + hsw + hbp, limits->htotal) ||
	    check(dev, "vertical total", h + vfp + vsw + vbp, limits->vtotal))
		return -EINVAL;

	*mode = (struct drm_display_mode)PANELS_MODE(DIV_ROUND_CLOSEST(hz, 1000), w, hfp, hsw, hbp,
						     h, vfp, vsw, vbp);
	mode->flags = (hsync ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
		      (vsync ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC);

	return check(dev, "refresh rate", drm_mode_vrefresh(mode), refresh_rates);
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
		read_bus_flag(dev, np, "de-active", DRM_BUS_FLAG_DE_LOW, DRM_BUS_FLAG_DE_HIGH,
			      bus_flags);
		read_bus_flag(dev, np, "pixelclk-active", DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE,
			      DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE, bus_flags);
		read_bus_flag(dev, np, "syncclk-active", DRM_BUS_FLAG_SYNC_DRIVE_NEGEDGE,
			      DRM_BUS_FLAG_SYNC_DRIVE_POSEDGE, bus_flags);
		panels_warn_ignored(dev, np, "panel-timing: ", known);
	}
	of_node_put(np);

	return ret;
}

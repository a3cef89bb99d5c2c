// SPDX-License-Identifier: GPL-2.0-only

#include <linux/module.h>

#include "panel.h"

/* Read rotation and panel-timing. The built-in mode is set already. */
int panels_read_geometry(struct panels_panel *panel, const struct panels_limits *limits)
{
	struct device *dev = panel->base.dev;

	if (drm_of_get_panel_orientation(dev->of_node, &panel->orientation))
		return panels_refuse(dev, -EINVAL, "rotation: must be 0, 90, 180 or 270\n");

	return panels_read_timing(dev, limits, &panel->mode, &panel->bus_flags);
}
EXPORT_SYMBOL_NS_GPL(panels_read_geometry, DRM_PANELS);

enum drm_panel_orientation panels_get_orientation(struct drm_panel *base)
{
	return container_of(base, struct panels_panel, base)->orientation;
}
EXPORT_SYMBOL_NS_GPL(panels_get_orientation, DRM_PANELS);

/* Returns the number of modes added. */
int panels_add_mode(struct drm_connector *connector, const struct drm_display_mode *timing,
		    bool preferred)
{
	struct drm_display_mode *mode = drm_mode_duplicate(connector->dev, timing);

	if (!mode)
		return 0;

	mode->type = DRM_MODE_TYPE_DRIVER | (preferred ? DRM_MODE_TYPE_PREFERRED : 0);
	drm_mode_set_name(mode);
	drm_mode_probed_add(connector, mode);

	return 1;
}
EXPORT_SYMBOL_NS_GPL(panels_add_mode, DRM_PANELS);

/* The part of get_modes() that adds no mode. */
void panels_describe(struct panels_panel *panel, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;

	panels_set_host(panel, connector->dev);

	info->width_mm = panel->width_mm;
	info->height_mm = panel->height_mm;
	info->bpc = panel->bpc;
	info->bus_flags = panel->bus_flags;
	drm_display_info_set_bus_formats(info, &panel->bus_format, 1);

	/*
	 * For display drivers that never call get_orientation(). Once theirs is
	 * registered it is too late for a property, but the console still turns.
	 */
	if (!panels_get_host(panel))
		drm_connector_set_panel_orientation(connector, panel->orientation);
	else if (info->panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		info->panel_orientation = panel->orientation;
}
EXPORT_SYMBOL_NS_GPL(panels_describe, DRM_PANELS);

int panels_get_fixed_mode(struct drm_panel *base, struct drm_connector *connector)
{
	struct panels_panel *panel = container_of(base, struct panels_panel, base);

	panels_describe(panel, connector);

	return panels_add_mode(connector, &panel->mode, true);
}
EXPORT_SYMBOL_NS_GPL(panels_get_fixed_mode, DRM_PANELS);

static void panels_remove(void *data)
{
	struct panels_panel *panel = data;

	drm_panel_remove(&panel->base);
	module_put(panel->base.dev->driver->owner);
}

/*
 * A display driver keeps a bare pointer to its panel, and nothing tells the
 * panel when it lets go. So the module is pinned for as long as the device
 * exists, and the drivers offer no unbind file.
 */
int devm_panels_add(struct panels_panel *panel)
{
	struct device *dev = panel->base.dev;
	int ret;

	ret = devm_panels_watch_host(panel);
	if (ret)
		return ret;

	__module_get(dev->driver->owner);
	drm_panel_add(&panel->base);

	return devm_add_action_or_reset(dev, panels_remove, panel);
}
EXPORT_SYMBOL_NS_GPL(devm_panels_add, DRM_PANELS);

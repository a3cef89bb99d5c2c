// SPDX-License-Identifier: GPL-2.0-only

#include <drm/drm_file.h>

#include "common.h"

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
void panels_fill_connector(struct panels_panel *panel, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;

	if (PANELS_QUIRKS)
		panels_quirk_set_host(&panel->quirk, connector->dev);

	info->width_mm = panel->width_mm;
	info->height_mm = panel->height_mm;
	info->bpc = panel->bpc;
	info->bus_flags = panel->bus_flags;
	drm_display_info_set_bus_formats(info, &panel->bus_format, 1);

	/*
	 * Some hosts never call get_orientation(). Once their device is registered
	 * no property can be added, but the console still reads this field.
	 */
	if (!device_is_registered(connector->dev->primary->kdev))
		drm_connector_set_panel_orientation(connector, panel->orientation);
	else if (info->panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		info->panel_orientation = panel->orientation;
}
EXPORT_SYMBOL_NS_GPL(panels_fill_connector, DRM_PANELS);

static void panels_panel_release(void *data)
{
	struct panels_panel *panel = data;

	/* The probe may have failed before drm_panel_add(). */
	if (!list_empty(&panel->base.list))
		drm_panel_remove(&panel->base);
	panel->shutdown(panel);
}

/*
 * Read rotation and panel-timing; the caller has set the built-in mode. The panel
 * is shut down when the device goes, so get its pins and supplies before this.
 */
int devm_panels_panel_init(struct panels_panel *panel, const struct panels_limits *limits)
{
	struct device *dev = panel->base.dev;
	int ret;

	if (drm_of_get_panel_orientation(dev->of_node, &panel->orientation))
		return panels_err_probe(dev, -EINVAL, "rotation: must be 0, 90, 180 or 270\n");

	ret = panels_read_timing(dev, limits, &panel->mode, &panel->bus_flags);
	if (!ret && PANELS_QUIRKS)
		ret = devm_panels_quirk_track_host(dev, &panel->quirk) ?:
		      devm_panels_quirk_hold_panel(panel) ?:
		      devm_panels_quirk_watch_reboot(panel);

	return ret ?: devm_add_action(dev, panels_panel_release, panel);
}
EXPORT_SYMBOL_NS_GPL(devm_panels_panel_init, DRM_PANELS);

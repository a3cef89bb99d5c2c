// SPDX-License-Identifier: GPL-2.0-only

#include <linux/backlight.h>
#include <linux/module.h>

#include <drm/drm_device.h>
#include <drm/drm_modes.h>

#include "panel.h"
#include "props.h"

int panels_get_backlight(struct drm_panel *panel, struct panels_record *record)
{
	int ret = drm_panel_of_backlight(panel);

	if (ret)
		return dev_err_probe(panel->dev, ret, "backlight: cannot get the device\n");

	if (panel->backlight)
		panels_record_backlight(record, panel->backlight);

	return 0;
}
EXPORT_SYMBOL_GPL(panels_get_backlight);

/*
 * Put out an LCD's backlight: most hosts stop the boot loader's video as they
 * bind, and call no disable() first. *@running says whether there may be such
 * video; then the enable pin stays high, and the caller keeps the rail on.
 */
int panels_take_over(struct drm_panel *panel, struct panels_rail *rail, struct gpio_desc **enable,
		     bool *running)
{
	*running = panels_rail_is_on(rail) &&
		   (!panel->backlight || backlight_get_brightness(panel->backlight));
	backlight_disable(panel->backlight);

	return panels_get_enable_pin(panel->dev, running, enable);
}
EXPORT_SYMBOL_GPL(panels_take_over);

static void panels_remove(void *data)
{
	struct drm_panel *panel = data;

	drm_panel_remove(panel);
	module_put(panel->dev->driver->owner);
}

/*
 * A display driver keeps a bare pointer to its panel, and nothing tells the
 * panel when it lets go. So the module is pinned for as long as the device
 * exists, and the drivers offer no unbind file.
 */
int devm_panels_add(struct drm_panel *panel)
{
	if (!try_module_get(panel->dev->driver->owner))
		return -ENODEV;

	drm_panel_add(panel);

	return devm_add_action_or_reset(panel->dev, panels_remove, panel);
}
EXPORT_SYMBOL_GPL(devm_panels_add);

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
EXPORT_SYMBOL_GPL(panels_add_mode);

void panels_describe(struct drm_connector *connector, const struct panels_glass *glass)
{
	struct drm_display_info *info = &connector->display_info;

	info->width_mm = glass->width_mm;
	info->height_mm = glass->height_mm;
	info->bpc = glass->bpc;
	info->bus_flags = glass->bus_flags;
	drm_display_info_set_bus_formats(info, &glass->bus_format, 1);

	/*
	 * For display drivers that never call get_orientation(). Once theirs is
	 * registered it is too late for a property, but the console still turns.
	 */
	if (!connector->dev->registered)
		drm_connector_set_panel_orientation(connector, glass->orientation);
	else if (info->panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		info->panel_orientation = glass->orientation;
}
EXPORT_SYMBOL_GPL(panels_describe);

// SPDX-License-Identifier: GPL-2.0-only

#include <linux/reboot.h>

#include <drm/drm_file.h>

#include "common.h"

/* A panel that stays dark is tried again. The pause doubles each time. */
#define PANELS_MIN_RETRY_MS	500
/* A modeset can stall the host's other outputs. It gets longer pauses, and user space is told. */
#define PANELS_QUICK_RETRY_MS	2000
#define PANELS_MAX_RETRY_MS	32000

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
		panels_quirk_set_connector(&panel->display, connector);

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

/* Power must come before video, and only a modeset can start the video again. */
static void panels_panel_work(struct work_struct *work)
{
	struct panels_panel *panel = container_of(to_delayed_work(work), struct panels_panel, work);
	bool again = panel->check && panel->check(panel);

	if (PANELS_QUIRKS && READ_ONCE(panel->needs_modeset)) {
		panel->retry_ms = min(2 * panel->retry_ms,
				      again ? 1U * PANELS_QUICK_RETRY_MS : PANELS_MAX_RETRY_MS);
		if (!again)
			panels_quirk_commit(&panel->display, &panel->needs_modeset);

		again = READ_ONCE(panel->needs_modeset);
		if (again && panel->retry_ms > PANELS_QUICK_RETRY_MS)
			panels_quirk_report_bad_link(&panel->display);
	}

	if (again)
		queue_delayed_work(system_freezable_wq, &panel->work,
				   msecs_to_jiffies(panel->retry_ms));
}

/* Say how an attempt to light the panel has gone so far, and have the panel checked later. */
void panels_panel_watch(struct panels_panel *panel, bool needs_modeset)
{
	WRITE_ONCE(panel->needs_modeset, needs_modeset);
	if (!needs_modeset)
		panel->retry_ms = PANELS_MIN_RETRY_MS;
	mod_delayed_work(system_freezable_wq, &panel->work, msecs_to_jiffies(panel->retry_ms));
}
EXPORT_SYMBOL_NS_GPL(panels_panel_watch, DRM_PANELS);

/*
 * Some hosts, such as the Raspberry Pi 5's, stop their video at shutdown and never disable
 * the panel. This runs before any device is shut down, so the order can still be kept.
 */
static int panels_panel_reboot(struct notifier_block *notifier, unsigned long action, void *data)
{
	struct panels_panel *panel = container_of(notifier, struct panels_panel, reboot);

	/* The host may have other displays, so leave it alone if this one is off. */
	if (PANELS_QUIRKS && !panel->is_off(panel))
		panels_quirk_stop_display(&panel->display);
	panel->shutdown(panel);

	return NOTIFY_OK;
}

static void panels_panel_release(void *data)
{
	struct panels_panel *panel = data;

	/* The probe may have failed before drm_panel_add(). */
	if (!list_empty(&panel->base.list))
		drm_panel_remove(&panel->base);
	panel->shutdown(panel);
	cancel_delayed_work_sync(&panel->work);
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

	panel->retry_ms = PANELS_MIN_RETRY_MS;
	INIT_DELAYED_WORK(&panel->work, panels_panel_work);
	panel->reboot.notifier_call = panels_panel_reboot;

	ret = panels_read_timing(dev, limits, &panel->mode, &panel->bus_flags);
	if (!ret && PANELS_QUIRKS)
		ret = devm_panels_quirk_track_display(&panel->display, &panel->base) ?:
		      devm_panels_quirk_hold_panel(&panel->display) ?:
		      devm_register_reboot_notifier(dev, &panel->reboot);

	return ret ?: devm_add_action(dev, panels_panel_release, panel);
}
EXPORT_SYMBOL_NS_GPL(devm_panels_panel_init, DRM_PANELS);

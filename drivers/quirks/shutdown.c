// SPDX-License-Identifier: GPL-2.0-only
/*
 * Some hosts, such as the Raspberry Pi 5's, stop their video at shutdown and
 * never disable the panel. Video must stop after the light and before the power,
 * and only the host can stop it. So switch the host's display off from a reboot
 * notifier, which runs before any device is shut down.
 */

#include <linux/reboot.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>

#include "../common/common.h"

static int on_reboot(struct notifier_block *notifier, unsigned long action, void *data)
{
	struct panels_panel *panel = container_of(notifier, struct panels_panel, quirk.reboot);
	struct drm_device *drm = panels_quirk_get_host(&panel->quirk);

	/* The host may have other displays, so leave it alone if this one is off. */
	if (IS_REACHABLE(CONFIG_DRM_KMS_HELPER) && drm && drm_drv_uses_atomic_modeset(drm) &&
	    !panel->is_off(panel))
		drm_atomic_helper_shutdown(drm);
	drm_dev_put(drm);
	panel->shutdown(panel);

	return NOTIFY_OK;
}

int devm_panels_quirk_watch_reboot(struct panels_panel *panel)
{
	if (!IS_REACHABLE(CONFIG_DRM_KMS_HELPER))
		dev_warn(panel->base.dev,
			 "without CONFIG_DRM_KMS_HELPER it cannot stop video at shutdown, or ask for a frame\n");

	panel->quirk.reboot.notifier_call = on_reboot;

	return devm_register_reboot_notifier(panel->base.dev, &panel->quirk.reboot);
}

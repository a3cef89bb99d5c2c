// SPDX-License-Identifier: GPL-2.0-only
/* What a panel does about display drivers that neither link to it nor shut it down. */

#include <linux/of.h>
#include <linux/reboot.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>

#include "panel.h"

void panels_set_host(struct panels_panel *panel, struct drm_device *drm)
{
	mutex_lock(&panel->host_lock);
	put_device(panel->card);
	panel->card = get_device(drm->primary->kdev);
	panel->host = drm;
	mutex_unlock(&panel->host_lock);
}

/* The device that last asked for modes, while it is registered; else NULL. */
struct drm_device *panels_get_host(struct panels_panel *panel)
{
	struct drm_device *drm;

	mutex_lock(&panel->host_lock);
	drm = panel->card && device_is_registered(panel->card) ? panel->host : NULL;
	mutex_unlock(&panel->host_lock);

	return drm;
}
EXPORT_SYMBOL_NS_GPL(panels_get_host, DRM_PANELS);

/*
 * Video must stop between the light and the power, and only the host can stop
 * it. A shutdown hook would be too late for a host that cuts its link without
 * a word, and too early for one that does all this itself. So make the commit
 * that every host ought to make, before any of them shuts down.
 */
static int panels_host_reboot(struct notifier_block *notifier, unsigned long action, void *data)
{
	struct panels_panel *panel = container_of(notifier, struct panels_panel, reboot);
	struct drm_device *drm = panels_get_host(panel);

	if (READ_ONCE(panel->record->state) == PANELS_OFF)
		return NOTIFY_DONE;

	if (IS_REACHABLE(CONFIG_DRM_KMS_HELPER) && drm && drm_drv_uses_atomic_modeset(drm))
		drm_atomic_helper_shutdown(drm);
	panel->power_down(&panel->base);

	return NOTIFY_OK;
}

/* The node of an overlay's fragment that stands for @np, with a reference; NULL if none does. */
static struct device_node *find_in_fragment(const struct of_overlay_notify_data *fragment,
					    const struct device_node *np)
{
	struct device_node *parent, *child;

	if (np == fragment->target)
		return of_node_get(fragment->overlay);

	parent = np->parent ? find_in_fragment(fragment, np->parent) : NULL;
	for_each_child_of_node(parent, child)
		if (!strcmp(kbasename(child->full_name), kbasename(np->full_name)))
			break;
	of_node_put(parent);

	return child;
}

/* A host keeps bare pointers to the panel and to its bridge, which the removal would free. */
static int panels_host_overlay(struct notifier_block *notifier, unsigned long action, void *data)
{
	struct panels_panel *panel = container_of(notifier, struct panels_panel, overlay);
	struct device *dev = panel->base.dev;
	struct device_node *np;

	if (action != OF_OVERLAY_PRE_REMOVE)
		return NOTIFY_DONE;

	np = find_in_fragment(data, dev->of_node);
	of_node_put(np);
	if (!np || !(compat_has_bridge(&panel->base) || panels_get_host(panel)))
		return NOTIFY_DONE;

	dev_err(dev, "its overlay cannot be removed while a display driver holds it\n");

	return notifier_from_errno(-EBUSY);
}

static void panels_host_release(void *data)
{
	struct panels_panel *panel = data;

	of_overlay_notifier_unregister(&panel->overlay);
	unregister_reboot_notifier(&panel->reboot);
	panel->power_down(&panel->base);
	put_device(panel->card);
}

/* From here on power_down() also runs when the probe fails or the device goes. */
int devm_panels_watch_host(struct panels_panel *panel)
{
	mutex_init(&panel->host_lock);
	panel->reboot.notifier_call = panels_host_reboot;
	panel->overlay.notifier_call = panels_host_overlay;
	register_reboot_notifier(&panel->reboot);
	of_overlay_notifier_register(&panel->overlay);

	return devm_add_action_or_reset(panel->base.dev, panels_host_release, panel);
}

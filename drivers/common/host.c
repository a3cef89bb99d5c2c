// SPDX-License-Identifier: GPL-2.0-only

#include <linux/of.h>
#include <linux/reboot.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>

#include "host.h"

void panels_host_remember(struct panels_host *host, struct drm_device *drm)
{
	mutex_lock(&host->lock);
	put_device(host->card);
	host->card = get_device(drm->primary->kdev);
	host->drm = drm;
	mutex_unlock(&host->lock);
}
EXPORT_SYMBOL_GPL(panels_host_remember);

/* NULL if no display driver has asked for modes, or it has gone since. */
static struct drm_device *panels_host_drm(struct panels_host *host)
{
	struct drm_device *drm;

	mutex_lock(&host->lock);
	drm = host->card && device_is_registered(host->card) ? host->drm : NULL;
	mutex_unlock(&host->lock);

	return drm;
}

/*
 * Video must stop between the light and the power, and only the host can stop
 * it. A shutdown hook would be too late for a host that cuts its link without
 * a word, and too early for one that does all this itself. So make the commit
 * that every host ought to make, before any of them shuts down.
 */
static int panels_host_reboot(struct notifier_block *notifier, unsigned long action, void *data)
{
	struct panels_host *host = container_of(notifier, struct panels_host, reboot);
	struct drm_device *drm = panels_host_drm(host);

	if (READ_ONCE(host->record->state) == PANELS_OFF)
		return NOTIFY_DONE;

	if (IS_REACHABLE(CONFIG_DRM_KMS_HELPER) && drm && drm_drv_uses_atomic_modeset(drm))
		drm_atomic_helper_shutdown(drm);
	host->power_down(host->panel);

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
	struct panels_host *host = container_of(notifier, struct panels_host, overlay);
	struct device *dev = host->panel->dev;
	struct device_node *np;

	if (action != OF_OVERLAY_PRE_REMOVE)
		return NOTIFY_DONE;

	np = find_in_fragment(data, dev->of_node);
	of_node_put(np);
	if (!np || !(compat_has_bridge(dev->of_node) || panels_host_drm(host)))
		return NOTIFY_DONE;

	dev_err(dev, "its overlay cannot be removed while a display driver holds it\n");

	return notifier_from_errno(-EBUSY);
}

static void panels_host_release(void *data)
{
	struct panels_host *host = data;

	of_overlay_notifier_unregister(&host->overlay);
	unregister_reboot_notifier(&host->reboot);
	host->power_down(host->panel);
	put_device(host->card);
}

/* From here on @power_down also runs when the probe fails or the device goes. */
int devm_panels_host_init(struct panels_host *host, struct drm_panel *panel,
			  struct panels_record *record,
			  void (*power_down)(struct drm_panel *panel))
{
	host->panel = panel;
	host->record = record;
	host->power_down = power_down;
	host->reboot.notifier_call = panels_host_reboot;
	host->overlay.notifier_call = panels_host_overlay;
	mutex_init(&host->lock);

	register_reboot_notifier(&host->reboot);
	of_overlay_notifier_register(&host->overlay);

	return devm_add_action_or_reset(panel->dev, panels_host_release, host);
}
EXPORT_SYMBOL_GPL(devm_panels_host_init);

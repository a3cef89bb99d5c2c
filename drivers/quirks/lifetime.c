// SPDX-License-Identifier: GPL-2.0-only
/*
 * A host keeps pointers to its panel and the panel's bridge, and holds no
 * reference to the driver or the device. So keep the module loaded while the
 * device is bound, and refuse to remove its overlay while a host uses it.
 */

#include <drm/drm_drv.h>

#include "../common/common.h"

/* Returns the node in @fragment that corresponds to @np, with a reference, or NULL. */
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

static int on_overlay(struct notifier_block *notifier, unsigned long action, void *data)
{
	struct panels_panel *panel = container_of(notifier, struct panels_panel, quirk.overlay);
	struct device *dev = panel->base.dev;
	struct drm_device *host;
	struct device_node *np;

	if (action != OF_OVERLAY_PRE_REMOVE)
		return NOTIFY_DONE;

	/* It only matters whether these two exist. */
	np = find_in_fragment(data, dev->of_node);
	of_node_put(np);
	host = panels_quirk_get_host(&panel->quirk);
	drm_dev_put(host);
	if (!np || !(host || compat_has_bridge(&panel->base)))
		return NOTIFY_DONE;

	dev_err(dev, "its overlay cannot be removed while a display driver holds it\n");

	return notifier_from_errno(-EBUSY);
}

static void release_panel(void *data)
{
	struct panels_panel *panel = data;

	of_overlay_notifier_unregister(&panel->quirk.overlay);
	module_put(panel->base.dev->driver->owner);
}

int devm_panels_quirk_hold_panel(struct panels_panel *panel)
{
	__module_get(panel->base.dev->driver->owner);
	panel->quirk.overlay.notifier_call = on_overlay;
	of_overlay_notifier_register(&panel->quirk.overlay);

	return devm_add_action_or_reset(panel->base.dev, release_panel, panel);
}

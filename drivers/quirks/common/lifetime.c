// SPDX-License-Identifier: GPL-2.0-only
/*
 * A host keeps pointers to its panel and the panel's bridge, and holds no
 * reference to the driver or the device. So keep the module loaded while the
 * device is bound, and refuse to remove its overlay while a host uses it.
 */

#include <linux/module.h>

#include "quirks.h"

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
	struct panels_display *display = container_of(notifier, struct panels_display, overlay);
	struct device *dev = display->panel->dev;
	struct device_node *np;

	if (action != OF_OVERLAY_PRE_REMOVE)
		return NOTIFY_DONE;

	/* It only matters whether it exists. */
	np = find_in_fragment(data, dev->of_node);
	of_node_put(np);
	if (!np || !(panels_quirk_has_display(display) || compat_has_bridge(display->panel, false)))
		return NOTIFY_DONE;

	dev_err(dev, "its overlay cannot be removed while a display driver holds it\n");

	return notifier_from_errno(-EBUSY);
}

static void release_panel(void *data)
{
	struct panels_display *display = data;

	of_overlay_notifier_unregister(&display->overlay);
	module_put(display->panel->dev->driver->owner);
}

int devm_panels_quirk_hold_panel(struct panels_display *display)
{
	__module_get(display->panel->dev->driver->owner);
	display->overlay.notifier_call = on_overlay;
	of_overlay_notifier_register(&display->overlay);

	return devm_add_action_or_reset(display->panel->dev, release_panel, display);
}

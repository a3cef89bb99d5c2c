// SPDX-License-Identifier: GPL-2.0-only
/*
 * Nothing checks a device tree at boot. A misspelt property is ignored without
 * a message, and a disabled supplier defers the probe for ever. Report both.
 */

#include "common.h"

static int check_supplier(struct device *dev, const char *name)
{
	struct device_node *np;
	int ret = 0;

	if (!strstr(name, "-supply") && !strstr(name, "-gpios") && strcmp(name, "backlight") &&
	    strcmp(name, "ddc-i2c-bus"))
		return 0;

	np = of_parse_phandle(dev->of_node, name, 0);
	if (!np)
		return panels_err_probe(dev, -EINVAL, "%s: points to no node\n", name);

	if (!of_device_is_available(np))
		ret = panels_err_probe(dev, -ENODEV, "%s: supplier %pOF is disabled\n", name, np);
	of_node_put(np);

	return ret;
}

/* An entry that ends in a dash matches every name that starts with it. */
static bool is_listed(const char *name, const char * const *list)
{
	for (; *list; list++) {
		size_t length = strlen(*list);

		if (!strncmp(name, *list, length) && (!name[length] || name[length - 1] == '-'))
			return true;
	}

	return false;
}

static void warn_unless_known(struct device *dev, const char *prefix, const char *name,
			      const char * const *known)
{
	/* The kernel's core reads these, or they need no action. */
	static const char * const common[] = {
		"compatible", "name", "phandle", "linux,phandle", "status", "label", "reg", "port",
		"ports", "#address-cells", "#size-cells", "pinctrl-", "bootph-", NULL
	};

	if (!is_listed(name, known) && !is_listed(name, common))
		dev_warn(dev, "%s%s: is ignored by this driver\n", prefix, name);
}

/* Warn of each property and child of @np that is not in @known, which ends with NULL. */
void panels_warn_ignored(struct device *dev, const struct device_node *np, const char *prefix,
			 const char * const *known)
{
	const struct property *prop;
	struct device_node *child;

	/* No lock is needed, because a property is freed only with its node. */
	for_each_property_of_node(np, prop)
		warn_unless_known(dev, prefix, prop->name, known);
	for_each_available_child_of_node(np, child)
		warn_unless_known(dev, prefix, kbasename(child->full_name), known);
}

/* The first call of a probe. @known lists the properties that the driver reads, up to a NULL. */
int panels_check_node(struct device *dev, const char * const *known)
{
	int ret = 0;

	if (!dev->of_node)
		return -ENODEV;

	panels_clear_probe_error(dev);
	panels_warn_ignored(dev, dev->of_node, "", known);
	for (; *known && !ret; known++)
		if (of_find_property(dev->of_node, *known, NULL))
			ret = check_supplier(dev, *known);

	return ret;
}
EXPORT_SYMBOL_NS_GPL(panels_check_node, DRM_PANELS);

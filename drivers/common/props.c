// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/string.h>

#include "props.h"

static bool names_supplier(const char *name)
{
	const char *suffix = strrchr(name, '-');

	if (suffix && (!strcmp(suffix, "-supply") || !strcmp(suffix, "-gpios")))
		return true;

	return !strcmp(name, "backlight") || !strcmp(name, "ddc-i2c-bus");
}

/* A disabled supplier would defer the probe for ever, and in silence. */
int panels_check_suppliers(struct device *dev)
{
	const struct property *prop;
	struct device_node *np;
	int ret = 0;

	if (!dev->of_node)
		return -ENODEV;

	for (prop = dev->of_node->properties; prop && !ret; prop = prop->next) {
		if (!names_supplier(prop->name))
			continue;

		np = of_parse_phandle(dev->of_node, prop->name, 0);
		if (!np)
			return dev_err_probe(dev, -EINVAL, "%s: points to no node\n", prop->name);

		if (!of_device_is_available(np))
			ret = dev_err_probe(dev, -ENODEV, "%s: supplier %pOF is disabled\n",
					    prop->name, np);
		of_node_put(np);
	}

	return ret;
}
EXPORT_SYMBOL_GPL(panels_check_suppliers);

/* An entry that ends in a dash stands for every name that starts so. */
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
	/* The kernel's core acts on these, or they ask for nothing. */
	static const char * const common[] = {
		"compatible", "name", "phandle", "linux,phandle", "status", "label", "reg", "port",
		"ports", "#address-cells", "#size-cells", "pinctrl-", "bootph-", NULL
	};

	if (!is_listed(name, known) && !is_listed(name, common))
		dev_warn(dev, "%s%s: is ignored by this driver\n", prefix, name);
}

/* Name each property and child of @np that is not in @known, which ends with NULL. */
void panels_warn_ignored(struct device *dev, const struct device_node *np, const char *prefix,
			 const char * const *known)
{
	const struct property *prop;
	struct device_node *child;

	for (prop = np->properties; prop; prop = prop->next)
		warn_unless_known(dev, prefix, prop->name, known);
	for_each_available_child_of_node(np, child)
		warn_unless_known(dev, prefix, kbasename(child->full_name), known);
}
EXPORT_SYMBOL_GPL(panels_warn_ignored);

/* Read exactly @count cells within @min..@max. Without the property, @values stay. */
int panels_read_cells(struct device *dev, const char *name, u32 *values, unsigned int count,
		      u32 min, u32 max)
{
	unsigned int i;
	int length;

	if (!of_find_property(dev->of_node, name, &length))
		return 0;

	if (length != count * sizeof(u32) ||
	    of_property_read_u32_array(dev->of_node, name, values, count))
		return dev_err_probe(dev, -EINVAL, "%s: must be %u cell(s)\n", name, count);

	for (i = 0; i < count; i++)
		if (values[i] < min || values[i] > max)
			return dev_err_probe(dev, -EINVAL, "%s: %u is outside %u..%u\n",
					     name, values[i], min, max);

	return 0;
}
EXPORT_SYMBOL_GPL(panels_read_cells);

/* Returns the index of the property's string in @choices, or @fallback without it. */
int panels_read_choice(struct device *dev, const char *name, const char * const *choices,
		       unsigned int count, unsigned int fallback)
{
	unsigned int i, used = 0;
	const char *value = "";
	char list[64] = "";
	int index;

	if (!panels_has(dev, name))
		return fallback;

	of_property_read_string(dev->of_node, name, &value);
	index = match_string(choices, count, value);
	if (index >= 0)
		return index;

	for (i = 0; i < count; i++)
		used += scnprintf(list + used, sizeof(list) - used, " %s", choices[i]);

	return dev_err_probe(dev, -EINVAL, "%s: \"%*pE\" is not one of%s\n", name,
			     (int)strnlen(value, 32), value, list);
}
EXPORT_SYMBOL_GPL(panels_read_choice);

/* As of_drm_get_panel_orientation(), which an SPI-only kernel does not have. */
int panels_read_orientation(struct device *dev, enum drm_panel_orientation *orientation)
{
	static const enum drm_panel_orientation by_quarter[] = {
		DRM_MODE_PANEL_ORIENTATION_NORMAL,
		DRM_MODE_PANEL_ORIENTATION_RIGHT_UP,
		DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP,
		DRM_MODE_PANEL_ORIENTATION_LEFT_UP,
	};
	u32 degrees = 0;
	int ret;

	ret = panels_read_cells(dev, "rotation", &degrees, 1, 0, U32_MAX);
	if (ret)
		return ret;

	if (degrees % 90 || degrees > 270)
		return dev_err_probe(dev, -EINVAL, "rotation: %u is not 0, 90, 180 or 270\n",
				     degrees);

	if (panels_has(dev, "rotation"))
		*orientation = by_quarter[degrees / 90];
	else
		*orientation = DRM_MODE_PANEL_ORIENTATION_UNKNOWN;

	return 0;
}
EXPORT_SYMBOL_GPL(panels_read_orientation);

/* *@gpio is NULL if the pin is not wired. */
int panels_get_gpio(struct device *dev, const char *name, enum gpiod_flags flags,
		    struct gpio_desc **gpio)
{
	struct gpio_desc *desc = devm_gpiod_get_optional(dev, name, flags);

	if (IS_ERR(desc))
		return dev_err_probe(dev, PTR_ERR(desc), "%s-gpios: cannot get the pin\n", name);

	*gpio = desc;

	return 0;
}
EXPORT_SYMBOL_GPL(panels_get_gpio);

/*
 * Take enable-gpios, and drive it low unless *@keep is set and the boot loader
 * drove it high; *@keep then says which. An input's level is not to be trusted.
 */
int panels_get_enable_pin(struct device *dev, bool *keep, struct gpio_desc **gpio)
{
	struct gpio_desc *desc = NULL;
	int ret;

	ret = panels_get_gpio(dev, "enable", GPIOD_ASIS, &desc);
	if (ret || !desc)
		return ret;

	*keep = *keep && gpiod_get_direction(desc) == GPIO_LINE_DIRECTION_OUT &&
		gpiod_get_value_cansleep(desc) > 0;
	ret = gpiod_direction_output(desc, *keep);
	if (ret)
		return dev_err_probe(dev, ret, "enable-gpios: cannot drive the pin\n");

	*gpio = desc;

	return 0;
}
EXPORT_SYMBOL_GPL(panels_get_enable_pin);

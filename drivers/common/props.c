// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/string.h>

#include "compat.h"
#include "props.h"

/* A disabled supplier would defer the probe for ever, and in silence. */
static int check_supplier(struct device *dev, const char *name)
{
	struct device_node *np;
	int ret = 0;

	if (!strstr(name, "-supply") && !strstr(name, "-gpios") && strcmp(name, "backlight") &&
	    strcmp(name, "ddc-i2c-bus"))
		return 0;

	np = of_parse_phandle(dev->of_node, name, 0);
	if (!np)
		return panels_refuse(dev, -EINVAL, "%s: points to no node\n", name);

	if (!of_device_is_available(np))
		ret = panels_refuse(dev, -ENODEV, "%s: supplier %pOF is disabled\n", name, np);
	of_node_put(np);

	return ret;
}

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

	/* There is no locked walk, but a property is freed only with its node. */
	for_each_property_of_node(np, prop)
		warn_unless_known(dev, prefix, prop->name, known);
	for_each_available_child_of_node(np, child)
		warn_unless_known(dev, prefix, kbasename(child->full_name), known);
}

/* @known lists the properties that the driver reads, and ends with NULL. */
int panels_check_node(struct device *dev, const char * const *known)
{
	const char * const *name;
	int ret = 0;

	if (!dev->of_node)
		return -ENODEV;

	panels_forget_refusal(dev);
	panels_warn_ignored(dev, dev->of_node, "", known);
	for (name = known; *name && !ret; name++)
		if (device_property_present(dev, *name))
			ret = check_supplier(dev, *name);

	return ret;
}
EXPORT_SYMBOL_NS_GPL(panels_check_node, DRM_PANELS);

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
		return panels_refuse(dev, -EINVAL, "%s: must be %u cell(s)\n", name, count);

	for (i = 0; i < count; i++)
		if (values[i] < min || values[i] > max)
			return panels_refuse(dev, -EINVAL, "%s: %u is outside %u..%u\n",
					     name, values[i], min, max);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(panels_read_cells, DRM_PANELS);

/* Returns the index of the property's string in @choices, or @fallback without it. */
int panels_read_choice(struct device *dev, const char *name, const char * const *choices,
		       unsigned int count, unsigned int fallback)
{
	unsigned int i, used = 0;
	const char *value = "";
	char list[64] = "";
	int index;

	if (!device_property_present(dev, name))
		return fallback;

	of_property_read_string(dev->of_node, name, &value);
	index = match_string(choices, count, value);
	if (index >= 0)
		return index;

	for (i = 0; i < count; i++)
		used += scnprintf(list + used, sizeof(list) - used, " %s", choices[i]);

	return panels_refuse(dev, -EINVAL, "%s: \"%*pE\" is not one of%s\n", name,
			     (int)strnlen(value, 32), value, list);
}
EXPORT_SYMBOL_NS_GPL(panels_read_choice, DRM_PANELS);

/* *@gpio is NULL if the pin is not wired. */
int panels_get_gpio(struct device *dev, const char *name, enum gpiod_flags flags,
		    struct gpio_desc **gpio)
{
	struct gpio_desc *desc = devm_gpiod_get_optional(dev, name, flags);

	if (IS_ERR(desc))
		return panels_refuse(dev, PTR_ERR(desc), "%s-gpios: cannot get the pin\n", name);

	*gpio = desc;

	return 0;
}
EXPORT_SYMBOL_NS_GPL(panels_get_gpio, DRM_PANELS);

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
		return panels_refuse(dev, ret, "enable-gpios: cannot drive the pin\n");

	*gpio = desc;

	return 0;
}
EXPORT_SYMBOL_NS_GPL(panels_get_enable_pin, DRM_PANELS);

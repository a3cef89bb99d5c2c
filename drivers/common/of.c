// SPDX-License-Identifier: GPL-2.0-only

#include "common.h"

/* Read exactly @count cells within @min..@max. Without the property, @values are unchanged. */
int panels_read_cells(struct device *dev, const char *name, u32 *values, unsigned int count,
		      u32 min, u32 max)
{
	unsigned int i;
	int length;

	if (!of_find_property(dev->of_node, name, &length))
		return 0;

	if (length != count * sizeof(u32) ||
	    of_property_read_u32_array(dev->of_node, name, values, count))
		return panels_err_probe(dev, -EINVAL, "%s: must be %u cell(s)\n", name, count);

	for (i = 0; i < count; i++)
		if (values[i] < min || values[i] > max)
			return panels_err_probe(dev, -EINVAL, "%s: %u is outside %u..%u\n",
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

	return panels_err_probe(dev, -EINVAL, "%s: \"%*pE\" is not one of%s\n", name,
				(int)strnlen(value, 32), value, list);
}
EXPORT_SYMBOL_NS_GPL(panels_read_choice, DRM_PANELS);

/* *@gpio is NULL if the pin is not wired. */
int panels_get_gpio(struct device *dev, const char *name, enum gpiod_flags flags,
		    struct gpio_desc **gpio)
{
	struct gpio_desc *desc = devm_gpiod_get_optional(dev, name, flags);

	if (IS_ERR(desc))
		return panels_err_probe(dev, PTR_ERR(desc), "%s-gpios: cannot get the pin\n", name);

	*gpio = desc;

	return 0;
}
EXPORT_SYMBOL_NS_GPL(panels_get_gpio, DRM_PANELS);

/* Make a pin an output, if it is wired. Pins are requested as they are, and driven only now. */
int panels_set_output(struct device *dev, const char *name, struct gpio_desc *gpio, bool level)
{
	int ret = gpiod_direction_output(gpio, level);

	return ret ? panels_err_probe(dev, ret, "%s-gpios: cannot drive the pin\n", name) : 0;
}
EXPORT_SYMBOL_NS_GPL(panels_set_output, DRM_PANELS);

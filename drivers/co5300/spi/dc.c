// SPDX-License-Identifier: GPL-2.0-only
/* A "nonexclusive" GPIO would not do: it is not counted, so the first panel to go would free it. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "dc.h"

static LIST_HEAD(dc_lines);
static DEFINE_MUTEX(dc_lines_lock);

static struct co5300_dc *find_line(const struct of_phandle_args *pin)
{
	struct co5300_dc *dc;

	list_for_each_entry(dc, &dc_lines, node)
		if (dc->pin.np == pin->np &&
		    !memcmp(dc->pin.args, pin->args, pin->args_count * sizeof(*pin->args)))
			return dc;

	return NULL;
}

static struct co5300_dc *add_line(struct device *dev, const struct of_phandle_args *pin)
{
	struct gpio_desc *gpio = gpiod_get(dev, "dc", GPIOD_OUT_LOW);
	struct co5300_dc *dc;

	if (IS_ERR(gpio))
		return ERR_CAST(gpio);

	dc = kzalloc(sizeof(*dc), GFP_KERNEL);
	if (!dc) {
		gpiod_put(gpio);
		return ERR_PTR(-ENOMEM);
	}

	mutex_init(&dc->lock);
	dc->gpio = gpio;
	dc->pin = *pin;
	list_add(&dc->node, &dc_lines);

	return dc;
}

static void put_line(void *data)
{
	struct co5300_dc *dc = data;

	mutex_lock(&dc_lines_lock);
	if (!--dc->users) {
		list_del(&dc->node);
		gpiod_put(dc->gpio);
		kfree(dc);
	}
	mutex_unlock(&dc_lines_lock);
}

/* Returns NULL if the line is not wired. */
struct co5300_dc *devm_co5300_dc_get(struct device *dev)
{
	/* The GPIO core also takes the older, singular name. */
	const char *name = device_property_present(dev, "dc-gpio") ? "dc-gpio" : "dc-gpios";
	struct of_phandle_args pin;
	struct co5300_dc *dc;
	int ret;

	if (!device_property_present(dev, name))
		return NULL;

	ret = of_parse_phandle_with_args_map(dev->of_node, name, "gpio", 0, &pin);
	if (ret)
		return ERR_PTR(ret);

	mutex_lock(&dc_lines_lock);
	dc = find_line(&pin);
	if (!dc)
		dc = add_line(dev, &pin);
	if (!IS_ERR(dc))
		dc->users++;
	mutex_unlock(&dc_lines_lock);

	/* The node is only compared, and its GPIO controller holds it. */
	of_node_put(pin.np);
	if (IS_ERR(dc))
		return dc;

	ret = devm_add_action_or_reset(dev, put_line, dc);

	return ret ? ERR_PTR(ret) : dc;
}

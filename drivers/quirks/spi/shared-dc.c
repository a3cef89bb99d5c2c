// SPDX-License-Identifier: GPL-2.0-only
/*
 * Two panels on one bus may share a D/C line. The GPIO core does not count the
 * users of a "nonexclusive" line, so the first panel to go would free it. Count
 * them here.
 */

#include <linux/property.h>

#include "quirks.h"

struct shared_dc {
	struct co5300_dc dc;
	struct list_head node;
	struct of_phandle_args pin;
	unsigned int users;
};

static LIST_HEAD(lines);
static DEFINE_MUTEX(lines_lock);

static struct shared_dc *get_line(struct device *dev, const struct of_phandle_args *pin)
{
	struct shared_dc *line;
	struct gpio_desc *gpio;

	guard(mutex)(&lines_lock);
	list_for_each_entry(line, &lines, node) {
		if (line->pin.np == pin->np &&
		    !memcmp(line->pin.args, pin->args, pin->args_count * sizeof(*pin->args))) {
			line->users++;
			return line;
		}
	}

	gpio = gpiod_get(dev, "dc", GPIOD_ASIS);
	if (IS_ERR(gpio))
		return ERR_CAST(gpio);

	line = kzalloc(sizeof(*line), GFP_KERNEL);
	if (!line) {
		gpiod_put(gpio);
		return ERR_PTR(-ENOMEM);
	}

	mutex_init(&line->dc.lock);
	line->dc.gpio = gpio;
	line->pin = *pin;
	line->users = 1;
	list_add(&line->node, &lines);

	return line;
}

static void put_line(void *data)
{
	struct shared_dc *line = data;

	guard(mutex)(&lines_lock);
	if (!--line->users) {
		list_del(&line->node);
		gpiod_put(line->dc.gpio);
		kfree(line);
	}
}

int devm_co5300_quirk_share_dc(struct device *dev, struct co5300_dc **dc)
{
	const char *name = device_property_present(dev, "dc-gpio") ? "dc-gpio" : "dc-gpios";
	struct of_phandle_args pin;
	struct shared_dc *line;
	int ret;

	ret = of_parse_phandle_with_args_map(dev->of_node, name, "gpio", 0, &pin);
	if (ret)
		return ret;

	/* The node is only compared, and its GPIO controller holds a reference. */
	line = get_line(dev, &pin);
	of_node_put(pin.np);
	if (IS_ERR(line))
		return PTR_ERR(line);

	*dc = &line->dc;

	return devm_add_action_or_reset(dev, put_line, line);
}

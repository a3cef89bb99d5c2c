// SPDX-License-Identifier: GPL-2.0-only
/* A pin controller with one pin, the SPI panel's chip select. A state's node names its function. */

#include <linux/pinctrl/machine.h>
#include <linux/pinctrl/pinctrl.h>
#include <linux/pinctrl/pinmux.h>
#include <linux/slab.h>

#include "models/co5300.h"
#include "pinctrl.h"

/* As part of the bus it idles high. */
static const char * const functions[] = { "low", "bus" };
static const char * const groups[] = { "cs" };

static int count_groups(struct pinctrl_dev *pctl)
{
	return ARRAY_SIZE(groups);
}

static const char *group_name(struct pinctrl_dev *pctl, unsigned int group)
{
	return groups[group];
}

static int node_to_map(struct pinctrl_dev *pctl, struct device_node *np, struct pinctrl_map **map,
		       unsigned int *count)
{
	*map = kzalloc(sizeof(**map), GFP_KERNEL);
	if (!*map)
		return -ENOMEM;

	(*map)->type = PIN_MAP_TYPE_MUX_GROUP;
	(*map)->data.mux = (struct pinctrl_map_mux){ groups[0], np->name };
	*count = 1;

	return 0;
}

static void free_map(struct pinctrl_dev *pctl, struct pinctrl_map *map, unsigned int count)
{
	kfree(map);
}

static int count_functions(struct pinctrl_dev *pctl)
{
	return ARRAY_SIZE(functions);
}

static const char *function_name(struct pinctrl_dev *pctl, unsigned int function)
{
	return functions[function];
}

static int function_groups(struct pinctrl_dev *pctl, unsigned int function,
			   const char * const **names, unsigned int *count)
{
	*names = groups;
	*count = ARRAY_SIZE(groups);

	return 0;
}

static int set_mux(struct pinctrl_dev *pctl, unsigned int function, unsigned int group)
{
	co5300_model_park_select(&board_slots[SLOT_SPI], !function);

	return 0;
}

static int pinctrl_probe(struct platform_device *pdev)
{
	static const struct pinctrl_pin_desc pin = PINCTRL_PIN(0, "cs");
	static const struct pinctrl_ops ops = {
		.get_groups_count = count_groups,
		.get_group_name = group_name,
		.dt_node_to_map = node_to_map,
		.dt_free_map = free_map,
	};
	static const struct pinmux_ops mux_ops = {
		.get_functions_count = count_functions,
		.get_function_name = function_name,
		.get_function_groups = function_groups,
		.set_mux = set_mux,
	};
	static struct pinctrl_desc desc = {
		.name = "virtual-pinctrl", .pins = &pin, .npins = 1,
		.pctlops = &ops, .pmxops = &mux_ops,
	};

	return PTR_ERR_OR_ZERO(devm_pinctrl_register(&pdev->dev, &desc, NULL));
}

BOARD_DRIVER(pinctrl);

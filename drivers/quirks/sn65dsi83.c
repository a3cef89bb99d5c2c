// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SN65DSI83 and SN65DSI84 start only after the panel's prepare(), and then
 * take nearly all of the Leadtek's t3. The panel must not add a wait of its own.
 */

#include <linux/of_graph.h>

#include "../common/common.h"

bool panels_quirk_is_behind_sn65dsi83(struct device *dev)
{
	struct device_node *np = of_graph_get_remote_node(dev->of_node, 0, 0);
	bool found = np && (of_device_is_compatible(np, "ti,sn65dsi83") ||
			    of_device_is_compatible(np, "ti,sn65dsi84"));

	of_node_put(np);

	return found;
}

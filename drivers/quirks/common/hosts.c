// SPDX-License-Identifier: GPL-2.0-only
/* A host cannot tell its panel what it needs. This table does; Documentation/hosts.md says why. */

#include <linux/of_graph.h>

#include "quirks.h"

#define HOST(name, flags)	{ .compatible = name, .data = (void *)(flags) }
#define SUN6I_DSI		(HOST_NO_COMMANDS_IN_VIDEO | HOST_SLOW_LONG_WRITES)

static const struct of_device_id hosts[] = {
	HOST("allwinner,sun6i-a31-mipi-dsi", SUN6I_DSI),
	HOST("allwinner,sun50i-a64-mipi-dsi", SUN6I_DSI),
	HOST("allwinner,sun50i-a100-mipi-dsi", SUN6I_DSI),
	HOST("aspeed,ast2600-fmc", HOST_BREAKS_QUAD_WRITES),
	HOST("aspeed,ast2600-spi", HOST_BREAKS_QUAD_WRITES),
	HOST("qcom,sc7280-edp", HOST_NEEDS_SYNC_PROBE),
	HOST("qcom,sc8180x-edp", HOST_NEEDS_SYNC_PROBE),
	HOST("qcom,sc8280xp-edp", HOST_NEEDS_SYNC_PROBE),
	HOST("rockchip,rk3568-mipi-dsi", HOST_NEEDS_4_PIXELS),
	HOST("rockchip,rk3576-mipi-dsi2", HOST_NO_COMMANDS_IN_VIDEO),
	HOST("rockchip,rk3588-mipi-dsi2", HOST_NO_COMMANDS_IN_VIDEO | HOST_NEEDS_4_PIXELS),
	HOST("rockchip,sfc", HOST_COARSE_CLOCK),
	HOST("ti,omap3-dsi", HOST_RATES_ARE_CLOCKS),
	HOST("ti,omap4-dsi", HOST_RATES_ARE_CLOCKS),
	HOST("ti,omap5-dsi", HOST_RATES_ARE_CLOCKS),
	HOST("ti,sn65dsi83", HOST_TAKES_T3),
	HOST("ti,sn65dsi84", HOST_TAKES_T3),
	{ }
};

static unsigned long flags_of(const struct device_node *np)
{
	const struct of_device_id *host = np ? of_match_node(hosts, np) : NULL;

	return host ? (unsigned long)host->data : 0;
}

/* spi-aspeed-smc was fixed in Linux 6.19, just before it learned of the AST2700. */
static bool aspeed_is_fixed(const struct device_driver *driver)
{
	const struct of_device_id *id = driver->of_match_table;

	while (id && id->compatible[0] && strcmp(id->compatible, "aspeed,ast2700-spi"))
		id++;

	return id && id->compatible[0];
}

/* Of the bus that @panel is on, and the node that feeds it. Without @panel, of every host. */
unsigned long panels_quirk_host_flags(struct device *panel)
{
	unsigned long flags = 0;
	struct device_node *np;

	if (!panel) {
		for_each_matching_node(np, hosts)
			flags |= flags_of(np);
		return flags;
	}

	np = of_graph_get_remote_node(panel->of_node, 0, 0);
	flags = flags_of(panel->of_node->parent) | flags_of(np);
	of_node_put(np);

	if (flags & HOST_BREAKS_QUAD_WRITES && aspeed_is_fixed(panel->parent->parent->driver))
		flags &= ~HOST_BREAKS_QUAD_WRITES;

	return flags;
}
EXPORT_SYMBOL_NS_GPL(panels_quirk_host_flags, DRM_PANELS);

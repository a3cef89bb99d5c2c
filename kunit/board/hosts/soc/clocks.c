// SPDX-License-Identifier: GPL-2.0-only
/* The virtual SoC's clocks. */

#include <linux/clk-provider.h>

#include "soc.h"

#define MHZ(n)	((n) * 1000000UL)

static struct soc_clock {
	struct clk_hw hw;
	unsigned long hz;
} clocks[SOC_CLOCKS];

unsigned long soc_clock_hz(unsigned int clock)
{
	return clocks[clock].hz;
}

static unsigned long clock_get(struct clk_hw *hw, unsigned long parent_hz)
{
	return container_of(hw, struct soc_clock, hw)->hz;
}

static int clock_set(struct clk_hw *hw, unsigned long hz, unsigned long parent_hz)
{
	container_of(hw, struct soc_clock, hw)->hz = hz;

	return 0;
}

/* The RK356x has only a multiplexer for its SFC. Any other clock makes what it is asked. */
static int clock_round(struct clk_hw *hw, struct clk_rate_request *request)
{
	static const unsigned long sfc_rates[] = { MHZ(100), MHZ(75), MHZ(50), MHZ(24) };
	unsigned int i;

	if (hw != &clocks[SOC_CLOCK_SFC].hw)
		return 0;

	for (i = 0; i < ARRAY_SIZE(sfc_rates); i++) {
		if (sfc_rates[i] <= request->rate) {
			request->rate = sfc_rates[i];
			return 0;
		}
	}

	return -EINVAL;
}

static struct clk_hw *clock_find(struct of_phandle_args *spec, void *unused)
{
	return spec->args[0] < SOC_CLOCKS ? &clocks[spec->args[0]].hw : ERR_PTR(-EINVAL);
}

int soc_add_clocks(struct device *dev)
{
	static const char * const names[SOC_CLOCKS] = { "bus", "ldb", "sfc", "ref" };
	static const struct clk_ops ops = {
		.recalc_rate = clock_get,
		.set_rate = clock_set,
		.determine_rate = clock_round,
	};
	int i, ret;

	for (i = 0; i < SOC_CLOCKS; i++) {
		clocks[i].hz = i == SOC_CLOCK_REF ? MHZ(27) : MHZ(24);
		clocks[i].hw.init = CLK_HW_INIT_NO_PARENT(names[i], &ops, 0);
		ret = devm_clk_hw_register(dev, &clocks[i].hw);
		if (ret)
			return ret;
	}

	return devm_of_clk_add_hw_provider(dev, clock_find, NULL);
}

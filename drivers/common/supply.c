// SPDX-License-Identifier: GPL-2.0-only

#include "common.h"

/* Returns when the voltage is up. */
int panels_supply_enable(struct panels_supply *supply)
{
	int ret = supply->enabled ? 0 : regulator_enable(supply->regulator);

	if (ret)
		return panels_err(supply->status, ret, "%s-supply: cannot switch on", supply->name);

	supply->enabled = true;

	return 0;
}
EXPORT_SYMBOL_NS_GPL(panels_supply_enable, DRM_PANELS);

/* If this fails, the supply stays enabled, and the next power-down tries again. */
void panels_supply_disable(struct panels_supply *supply)
{
	int ret = supply->enabled ? regulator_disable(supply->regulator) : 0;

	if (ret)
		panels_err(supply->status, ret, "%s-supply: cannot switch off", supply->name);
	else
		supply->enabled = false;
}
EXPORT_SYMBOL_NS_GPL(panels_supply_disable, DRM_PANELS);

static void panels_supply_release(void *supply)
{
	panels_supply_disable(supply);
}

int devm_panels_supply_get(struct panels_status *status, struct panels_supply *supply,
			   const char *name)
{
	struct device *dev = status->dev;
	int ret;

	supply->status = status;
	supply->name = name;
	supply->regulator = devm_regulator_get(dev, name);
	ret = PTR_ERR_OR_ZERO(supply->regulator);
	if (!ret && PANELS_QUIRKS)
		ret = devm_panels_quirk_watch_supply(&supply->quirk, dev, name, supply->regulator);
	if (ret)
		return panels_err_probe(dev, ret, "%s-supply: cannot get the regulator\n", name);

	return devm_add_action(dev, panels_supply_release, supply);
}
EXPORT_SYMBOL_NS_GPL(devm_panels_supply_get, DRM_PANELS);

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Another device may switch a shared regulator off long after the panel has disabled
 * it, and the board may do so in suspend. A consumer can ask about neither. So follow
 * the regulator's events and read its node, and assert a reset pin before the supply goes.
 */

#include "quirks.h"

#define MAX_SUPPLY_CHAIN	8

static int on_regulator_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct panels_supply_quirk *quirk =
		container_of(notifier, struct panels_supply_quirk, notifier);

	if (event & REGULATOR_EVENT_PRE_DISABLE)
		gpiod_set_value_cansleep(quirk->reset, 1);
	if (event & REGULATOR_EVENT_DISABLE)
		atomic64_set(&quirk->off_since, ktime_get_boottime());
	if (event & REGULATOR_EVENT_ENABLE)
		atomic64_set(&quirk->off_since, SUPPLY_IS_ON);

	return NOTIFY_OK;
}

/* Does the tree say so of the regulator in @property of @consumer, or of one that feeds it? */
static bool is_off_in_suspend(const struct device_node *consumer, const char *property, int depth)
{
	struct device_node *np = of_parse_phandle(consumer, property, 0);
	struct device_node *state = of_get_child_by_name(np, "regulator-state-mem");
	bool off = of_property_read_bool(state, "regulator-off-in-suspend") ||
		   (np && depth && is_off_in_suspend(np, "vin-supply", depth - 1));

	of_node_put(state);
	of_node_put(np);

	return off;
}

int devm_panels_quirk_watch_supply(struct panels_supply_quirk *quirk, struct device *dev,
				   const char *name, struct regulator *regulator)
{
	char property[32];

	snprintf(property, sizeof(property), "%s-supply", name);
	quirk->off_in_suspend = is_off_in_suspend(dev->of_node, property, MAX_SUPPLY_CHAIN);
	atomic64_set(&quirk->off_since, regulator_is_enabled(regulator) > 0 ? SUPPLY_IS_ON : 0);
	quirk->notifier.notifier_call = on_regulator_event;

	return devm_regulator_register_notifier(regulator, &quirk->notifier);
}

/* Returns the boot time at which the supply really went off, or SUPPLY_IS_ON. */
ktime_t panels_quirk_off_since(struct panels_supply_quirk *quirk, struct regulator *regulator)
{
	if (regulator_is_enabled(regulator) > 0)
		return SUPPLY_IS_ON;

	/* The regulator core switches unused supplies off after boot, without an event. */
	atomic64_cmpxchg(&quirk->off_since, SUPPLY_IS_ON, ktime_get_boottime());

	return atomic64_read(&quirk->off_since);
}

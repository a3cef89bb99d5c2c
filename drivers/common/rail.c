// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include "compat.h"
#include "rail.h"

#define RAIL_IS_ON	KTIME_MAX

static int panels_rail_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct panels_rail *rail = container_of(notifier, struct panels_rail, notifier);

	if (event & REGULATOR_EVENT_PRE_DISABLE)
		gpiod_set_value_cansleep(rail->reset, 1);
	if (event & REGULATOR_EVENT_DISABLE)
		atomic64_set(&rail->off_since, ktime_get_boottime());
	if (event & REGULATOR_EVENT_ENABLE)
		atomic64_set(&rail->off_since, RAIL_IS_ON);

	return NOTIFY_OK;
}

static void panels_rail_release(void *rail)
{
	panels_rail_drop(rail);
}

int devm_panels_rail_get(struct panels_record *record, struct panels_rail *rail,
			 const char *name)
{
	struct device *dev = record->dev;
	int ret;

	rail->record = record;
	rail->name = name;
	rail->notifier.notifier_call = panels_rail_event;
	atomic64_set(&rail->off_since, RAIL_IS_ON);

	rail->regulator = devm_regulator_get(dev, name);
	ret = PTR_ERR_OR_ZERO(rail->regulator);
	if (!ret)
		ret = devm_regulator_register_notifier(rail->regulator, &rail->notifier);
	if (ret)
		return panels_refuse(dev, ret, "%s-supply: cannot get the regulator\n", name);

	/* If it is off, nobody knows since when: this starts the clock. */
	panels_rail_is_on(rail);

	return devm_add_action_or_reset(dev, panels_rail_release, rail);
}
EXPORT_SYMBOL_NS_GPL(devm_panels_rail_get, DRM_PANELS);

bool panels_rail_is_on(struct panels_rail *rail)
{
	/* The regulator core cuts unused rails some time after boot, and tells nobody. */
	if (regulator_is_enabled(rail->regulator) <= 0)
		atomic64_cmpxchg(&rail->off_since, RAIL_IS_ON, ktime_get_boottime());

	return atomic64_read(&rail->off_since) == RAIL_IS_ON;
}
EXPORT_SYMBOL_NS_GPL(panels_rail_is_on, DRM_PANELS);

/* Sleep out the off time, the interval from @off_edge to @on_edge, if the rail is off. */
void panels_rail_rest(struct panels_rail *rail, unsigned int off_edge, unsigned int on_edge)
{
	struct panels_sequence *seq = &rail->record->seq;
	ktime_t since;

	/* Another consumer may switch the rail while we sleep. */
	do {
		panels_rail_is_on(rail);
		since = atomic64_read(&rail->off_since);
		if (since == RAIL_IS_ON) {
			panels_seq_forget(seq, off_edge);
			return;
		}

		panels_seq_not_before(seq, off_edge, since);
		panels_seq_wait(seq, on_edge);
	} while (atomic64_read(&rail->off_since) != since);
}
EXPORT_SYMBOL_NS_GPL(panels_rail_rest, DRM_PANELS);

/* Returns once the rail has risen. */
int panels_rail_take(struct panels_rail *rail)
{
	int ret;

	if (rail->held)
		return 0;

	ret = regulator_enable(rail->regulator);
	if (ret)
		return panels_fail(rail->record, ret, "%s-supply: cannot switch on", rail->name);

	rail->held = true;
	atomic64_set(&rail->off_since, RAIL_IS_ON);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(panels_rail_take, DRM_PANELS);

/* If this fails the reference stays ours, for the next power-up to use. */
void panels_rail_drop(struct panels_rail *rail)
{
	int ret;

	if (!rail->held)
		return;

	ret = regulator_disable(rail->regulator);
	if (ret)
		panels_fail(rail->record, ret, "%s-supply: cannot switch off", rail->name);
	else
		rail->held = false;
}
EXPORT_SYMBOL_NS_GPL(panels_rail_drop, DRM_PANELS);

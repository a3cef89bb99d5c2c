// SPDX-License-Identifier: GPL-2.0-only
/*
 * Another device may switch a shared regulator off long after the panel has
 * disabled it, and a consumer cannot ask how long a regulator has been off.
 * So follow the regulator's events, and assert a reset pin before the supply goes.
 */

#include "../common/lcd.h"

#define SUPPLY_IS_ON	KTIME_MAX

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

int devm_panels_quirk_watch_supply(struct panels_supply *supply)
{
	atomic64_set(&supply->quirk.off_since, panels_supply_is_on(supply) ? SUPPLY_IS_ON : 0);
	supply->quirk.notifier.notifier_call = on_regulator_event;

	return devm_regulator_register_notifier(supply->regulator, &supply->quirk.notifier);
}

/* If an LCD's supply is off, wait for the off time, counted from when it really went off. */
void panels_quirk_wait_off_time(struct panels_supply *supply, struct panels_sequence *seq)
{
	atomic64_t *off_since = &supply->quirk.off_since;
	ktime_t since;

	/* Another consumer may switch the supply during the wait. */
	do {
		if (panels_supply_is_on(supply))
			return;

		/* The regulator core switches unused supplies off after boot, without an event. */
		atomic64_cmpxchg(off_since, SUPPLY_IS_ON, ktime_get_boottime());
		since = atomic64_read(off_since);
		if (since == SUPPLY_IS_ON)
			return;

		panels_seq_mark_earliest(seq, LCD_POWER_OFF, since);
		panels_seq_wait(seq, LCD_POWER_ON);
	} while (atomic64_read(off_since) != since);
}

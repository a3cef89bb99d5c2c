/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A supply as the panel sees it. Dropping our reference need not cut a rail,
 * and another device on the same rail may cut it much later.
 */
#ifndef PANELS_RAIL_H
#define PANELS_RAIL_H

#include <linux/atomic.h>
#include <linux/notifier.h>

#include "record.h"

/**
 * struct panels_rail - one supply of a panel
 * @record: where failures go
 * @name: the property, less "-supply"
 * @regulator: the supply
 * @notifier: follows what all its consumers do
 * @off_since: boot time at which it was cut, or KTIME_MAX while it is on
 * @reset: optional; a pin to assert before anyone cuts it
 * @held: we hold an enable reference
 */
struct panels_rail {
	struct panels_record *record;
	const char *name;
	struct regulator *regulator;
	struct notifier_block notifier;
	atomic64_t off_since;
	struct gpio_desc *reset;
	bool held;
};

int devm_panels_rail_get(struct panels_record *record, struct panels_rail *rail,
			 const char *name);
bool panels_rail_is_on(struct panels_rail *rail);
void panels_rail_rest(struct panels_rail *rail, unsigned int off_edge, unsigned int on_edge);
int panels_rail_take(struct panels_rail *rail);
void panels_rail_drop(struct panels_rail *rail);

#endif

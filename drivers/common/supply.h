/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel's supply. Other devices may use the same regulator, and keep it on. */
#ifndef PANELS_SUPPLY_H
#define PANELS_SUPPLY_H

#include <linux/regulator/consumer.h>

#include "../quirks/quirks.h"
#include "debugfs.h"

struct panels_supply {
	struct panels_status *status;	/* where errors go */
	const char *name;		/* the property, without "-supply" */
	struct regulator *regulator;
	bool enabled;			/* by this driver */
	struct panels_supply_quirk quirk;
};

int devm_panels_supply_get(struct panels_status *status, struct panels_supply *supply,
			   const char *name);
int panels_supply_enable(struct panels_supply *supply);
void panels_supply_disable(struct panels_supply *supply);

static inline bool panels_supply_is_on(struct panels_supply *supply)
{
	return regulator_is_enabled(supply->regulator) > 0;
}

#endif

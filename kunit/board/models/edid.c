// SPDX-License-Identifier: GPL-2.0-only
/* An eDP panel's EEPROM. */

#include <linux/export.h>

#include "edid.h"

void edid_build(struct slot *slot, unsigned int bpc, const struct edid_timing *timings,
		unsigned int count)
{
	memset(slot->edid, 0, sizeof(slot->edid));
	edid_fill(slot->edid, bpc, timings, count);
	slot->edid_size = EDID_LENGTH;
}
EXPORT_SYMBOL_GPL(edid_build);

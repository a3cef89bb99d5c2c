/* SPDX-License-Identifier: GPL-2.0-only */
/* What the eDP model needs to know of a panel. */
#ifndef BOARD_MODEL_EDP_SHEETS_H
#define BOARD_MODEL_EDP_SHEETS_H

#include "../../unit/edid.h"
#include "lcd.h"

struct edp_sheet {
	struct panel_type types[3];	/* on the AUX bus, the platform bus and an SN65DSI86 */
	struct lcd_sheet lcd;
	struct edid_timing edid;
	unsigned int lanes;		/* of 2.7 Gbit/s */
	bool early_aux;			/* AUX may be tried before HPD */
};

extern const struct edp_sheet edp_sheets[];

#endif

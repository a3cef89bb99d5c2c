// SPDX-License-Identifier: GPL-2.0-only
/* TI's DSI to LVDS bridge, for ti-sn65dsi83. Its enable pin is in gpio.c. */

#include "soc.h"

#define LVDS_PLL		0x0a
#define  PLL_LOCKED		BIT(7)
#define PLL_EN			0x0d
#define LVDS_FMT		0x18
#define  CHA_24BPP_MODE		BIT(3)
#define  CHA_24BPP_JEIDA	BIT(1)

void sn65dsi83_write(u8 *regs, u8 reg)
{
	struct slot *slot = &board_slots[SLOT_LVDS];

	if (reg == LVDS_FMT) {
		slot->video.bus_format = lvds_bus_format(regs[reg] & CHA_24BPP_MODE,
							 regs[reg] & CHA_24BPP_JEIDA);
	} else if (reg == PLL_EN && regs[reg]) {
		/* The LVDS clock runs from here on, with or without video. */
		regs[LVDS_PLL] |= PLL_LOCKED;
		slot_set_link(slot, true);
		slot_run_video(slot, dsim_sends_video(slot));
	}
}

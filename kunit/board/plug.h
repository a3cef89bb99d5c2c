/* SPDX-License-Identifier: GPL-2.0-only */
/* Connecting a panel's model to a slot. */
#ifndef BOARD_PLUG_H
#define BOARD_PLUG_H

#include "slot.h"

struct slot *board_plug(const char *name);
void board_unplug(struct slot *slot);

#endif

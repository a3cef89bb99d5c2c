/* SPDX-License-Identifier: GPL-2.0-only */
/* The EDID of an eDP model. */
#ifndef BOARD_MODELS_EDID_H
#define BOARD_MODELS_EDID_H

#include "../../unit/edid.h"
#include "../slot.h"

void edid_build(struct slot *slot, unsigned int bpc, const struct edid_timing *timings,
		unsigned int count);

#endif

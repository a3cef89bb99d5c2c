/* SPDX-License-Identifier: GPL-2.0-only */
/* What both the random walk and the races do to a panel. Each returns 0 or an error. */
#ifndef RIG_ACTIONS_H
#define RIG_ACTIONS_H

#include "../../board/models/co5300.h"
#include "files.h"

static inline int action_dim(struct rig *rig, u32 random)
{
	return rig_dim(rig, 1 + random % 15);
}

static inline int action_switch_mode(struct rig *rig, u32 random)
{
	return rig_switch(rig, random & 1 ? "idle_mode" : "high_brightness_mode", random & 2);
}

/* A static discharge. The health check watches only a panel that is lit. */
static inline int action_discharge(struct rig *rig, u32 random)
{
	if (rig->slot->lit)
		co5300_model_discharge(rig->slot);

	return 0;
}

#endif

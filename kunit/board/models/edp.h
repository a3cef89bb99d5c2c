/* SPDX-License-Identifier: GPL-2.0-only */
/* The model of the eDP panels. */
#ifndef BOARD_MODELS_EDP_H
#define BOARD_MODELS_EDP_H

#include "../slot.h"

struct drm_dp_aux_msg;

extern const struct model edp_model;

const struct panel_type *edp_model_type(const char *name);
void edp_model_light_over_aux(struct slot *slot);
void edp_model_unplug_for(struct slot *slot, unsigned int ms);

/* The caller holds the lock. */
bool edp_model_hpd(struct slot *slot);
ssize_t edp_model_aux(struct slot *slot, struct drm_dp_aux_msg *msg);

#endif

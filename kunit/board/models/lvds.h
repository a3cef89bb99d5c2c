/* SPDX-License-Identifier: GPL-2.0-only */
/* The model of the Leadtek. */
#ifndef BOARD_MODELS_LVDS_H
#define BOARD_MODELS_LVDS_H

#include "../slot.h"

extern const struct model leadtek_model;

#endif

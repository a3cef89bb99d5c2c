/* SPDX-License-Identifier: GPL-2.0-only */
/* The model of the CO5300. */
#ifndef BOARD_MODELS_CO5300_H
#define BOARD_MODELS_CO5300_H

#include "../slot.h"

extern const struct model co5300_model;

struct co5300_model_state {
	unsigned int level;
	bool high_brightness, idle, standby;
};

struct co5300_model_state co5300_model_state(struct slot *slot);
void co5300_model_discharge(struct slot *slot);
void co5300_model_park_select(struct slot *slot, bool parked);
void co5300_model_draw_logo(struct slot *slot);
void co5300_model_send(struct slot *slot, const u8 *bytes, size_t size);
void co5300_model_send_pixels(struct slot *slot, const u8 *bytes, size_t size);

/* The caller holds the lock. */
void co5300_model_command(struct slot *slot, u8 command, const u8 *params, size_t count);
u8 co5300_model_read(struct slot *slot, u8 command);
void co5300_model_dsi_write(struct slot *slot, const u8 *bytes, size_t size, bool low_power);
void co5300_model_dsi_frame(struct slot *slot, const struct video *video);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Playing a logic analyser's capture, or an emulator's trace, to a model. */
#ifndef BOARD_REPLAY_H
#define BOARD_REPLAY_H

#include "slot.h"

int board_replay(struct slot *slot, const char *data, size_t size);

#endif

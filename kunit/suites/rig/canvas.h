/* SPDX-License-Identifier: GPL-2.0-only */
/* Drawing into a framebuffer. A NULL rectangle means all of it. */
#ifndef RIG_CANVAS_H
#define RIG_CANVAS_H

#include "state.h"

void canvas_noise(struct canvas *canvas, const struct drm_rect *rect, u32 seed);
void canvas_fill(struct canvas *canvas, const struct drm_rect *rect, u32 pixel);
void canvas_invert(struct canvas *canvas, const struct drm_rect *rect);
void canvas_copy(struct canvas *to, const struct canvas *from);
unsigned int rig_wrong_pixels(struct rig *rig);

#endif

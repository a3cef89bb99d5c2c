/* SPDX-License-Identifier: GPL-2.0-only */
/* A rig's DRM client: modes, commits and flips. */
#ifndef RIG_CLIENT_H
#define RIG_CLIENT_H

#include "state.h"

void rig_open(struct rig *rig);
void rig_close(struct rig *rig);
int rig_probe_modes(struct rig *rig);
const struct drm_display_mode *rig_mode(struct rig *rig, unsigned int index);
struct canvas *rig_canvas(struct rig *rig, u32 format, int margin);
int rig_commit(struct rig *rig, bool active, struct canvas *canvas, const struct drm_rect *clips,
	       unsigned int count);
void rig_prepare_picture(struct rig *rig);
void rig_light(struct rig *rig);
void rig_blank(struct rig *rig);
void rig_blank_to_off(struct rig *rig);
void rig_flip(struct rig *rig, struct canvas *canvas, const struct drm_rect *clips,
	      unsigned int count);
int rig_flip_nonblocking(struct rig *rig, struct canvas *canvas);
void rig_await_flip(struct rig *rig);
void rig_settle(struct rig *rig);
bool rig_link_is_bad(struct rig *rig);
void rig_expect_lit(struct rig *rig);

#endif

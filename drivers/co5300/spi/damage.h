/* SPDX-License-Identifier: GPL-2.0-only */
/* The windows that one update sends. */
#ifndef CO5300_SPI_DAMAGE_H
#define CO5300_SPI_DAMAGE_H

#include <drm/drm_rect.h>

#define CO5300_MAX_WINDOWS	64

struct co5300_damage {
	unsigned int overhead;		/* of a window, in pixels that could be sent meanwhile */
	unsigned int full_width;	/* if not 0, every window is this wide */
	unsigned int count;
	struct drm_rect windows[CO5300_MAX_WINDOWS];
};

static inline int co5300_area(const struct drm_rect *rect)
{
	return drm_rect_width(rect) * drm_rect_height(rect);
}

void co5300_damage_add(struct co5300_damage *damage, struct drm_rect rect);
void co5300_damage_finish(struct co5300_damage *damage);
struct drm_rect co5300_damage_bounds(const struct co5300_damage *damage);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* A copy of the panel's frame memory, and how it differs from the copy before. */
#ifndef CO5300_SPI_FRAME_H
#define CO5300_SPI_FRAME_H

#include <linux/sizes.h>

#include "../co5300.h"
#include "damage.h"
#include "pack.h"

/* The largest block that the page allocator always finds, and it can be sent as it lies. */
#define CO5300_BAND_SIZE	SZ_32K
#define CO5300_MIN_BAND_ROWS	(CO5300_BAND_SIZE / (CO5300_MAX_SIDE * 3) / 2 * 2)
#define CO5300_MAX_BANDS	DIV_ROUND_UP(CO5300_MAX_SIDE, CO5300_MIN_BAND_ROWS)

/* Uncached pixels are copied this many rows at a time: a cache line's worth, if they are turned. */
#define CO5300_COPY_ROWS	16
#define CO5300_COPY_SIZE	(CO5300_COPY_ROWS * CO5300_MAX_SIDE * sizeof(u32))

struct co5300_frame {
	struct drm_rect glass;
	unsigned int cpp;
	unsigned int pitch;
	unsigned int band_rows;
	u8 *bands[CO5300_MAX_BANDS];
	struct co5300_damage damage;
	u32 changed[CO5300_MAX_SIDE / 2];	/* scratch, for one strip */
};

static inline u8 *co5300_frame_at(const struct co5300_frame *frame, unsigned int x, unsigned int y)
{
	return frame->bands[y / frame->band_rows] + y % frame->band_rows * frame->pitch +
	       x * frame->cpp;
}

int co5300_frame_alloc(struct co5300_frame *frame, const struct co5300_config *config);
void co5300_frame_free(struct co5300_frame *frame);
void co5300_frame_catch_up(struct co5300_frame *frame, const struct co5300_frame *old);
void co5300_frame_update(struct co5300_frame *frame, const struct co5300_frame *old,
			 const struct co5300_source *source, const struct drm_rect *clip, u8 *room);

#endif

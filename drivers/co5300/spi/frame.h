/* SPDX-License-Identifier: GPL-2.0-only */
/* From a framebuffer to the pixels and the windows that are sent. Nothing here uses the bus. */
#ifndef CO5300_FRAME_H
#define CO5300_FRAME_H

#include <linux/sizes.h>

#include "../co5300.h"

#define CO5300_MAX_WINDOWS	128
#define CO5300_GAMMA_SIZE	256

/* A frame is stored in bands of whole rows. The page allocator always finds a block this large. */
#define CO5300_BAND_SIZE	SZ_32K
#define CO5300_MIN_BAND_ROWS	(CO5300_BAND_SIZE / (CO5300_MAX_SIDE * 3) / 2 * 2)
#define CO5300_MAX_BANDS	DIV_ROUND_UP(CO5300_MAX_SIDE, CO5300_MIN_BAND_ROWS)

/* Uncached pixels are copied this many rows at a time: one cache line, if they are rotated. */
#define CO5300_BOUNCE_ROWS	16
#define CO5300_BOUNCE_SIZE	(CO5300_BOUNCE_ROWS * CO5300_MAX_SIDE * sizeof(u32))

struct co5300_gamma {
	u8 red[CO5300_GAMMA_SIZE];
	u8 green[CO5300_GAMMA_SIZE];
	u8 blue[CO5300_GAMMA_SIZE];
};

/* A framebuffer in panel coordinates, so after rotation. */
struct co5300_source {
	const u8 *origin;		/* the pixel at the panel's top left */
	long right;			/* bytes to the pixel on its right */
	long down;			/* bytes to the pixel below it */
	unsigned int cpp;		/* 4 for XRGB8888 or ARGB8888, 2 for RGB565 */
	struct drm_rect covers;		/* the part of the panel that it fills; the rest is black */
	const struct co5300_gamma *gamma;	/* optional */
};

/* A row of cells. A cell is 2x2 pixels, which is the smallest window. */
struct co5300_strip {
	u8 *to;				/* where the top row goes */
	const u8 *old;			/* what the panel holds there */
	unsigned int pitch;		/* bytes to the bottom row, in both */
	unsigned int cpp;		/* 2 for RGB565, 3 for RGB888 */
	unsigned int cells;
	u32 *changed;			/* for each cell: nonzero if it differs from @old */
};

/* The windows that one update sends. */
struct co5300_damage {
	unsigned int overhead;		/* of a window, in pixels that take as long to send */
	unsigned int full_width;	/* if not 0, every window is this wide */
	unsigned int count;
	struct drm_rect windows[CO5300_MAX_WINDOWS];
	int waste[CO5300_MAX_WINDOWS];	/* the pixels that joining has added to each */
	struct drm_rect bounds;		/* once finished: one window in place of them all */
};

/* A copy of the panel's frame memory, and how it differs from the previous frame. */
struct co5300_frame {
	struct drm_rect bounds;
	unsigned int cpp;
	unsigned int pitch;
	unsigned int band_rows;
	u8 *bands[CO5300_MAX_BANDS];
	struct co5300_damage damage;
	u32 changed[CO5300_MAX_SIDE / 2];	/* work space for one strip */
};

static inline int co5300_area(const struct drm_rect *rect)
{
	return drm_rect_width(rect) * drm_rect_height(rect);
}

static inline u8 *co5300_frame_at(const struct co5300_frame *frame, unsigned int x, unsigned int y)
{
	return frame->bands[y / frame->band_rows] + y % frame->band_rows * frame->pitch +
	       x * frame->cpp;
}

/* pack.c */
struct co5300_source co5300_source_rotate(struct co5300_source source,
					  const struct drm_rect *rect, unsigned int rotation);
struct co5300_source co5300_source_copy(const struct co5300_source *source,
					const struct drm_rect *rect, u8 *bounce_buf);
void co5300_pack(const struct co5300_strip *strip, const struct co5300_source *source,
		 unsigned int x, unsigned int y);

/* damage.c */
void co5300_avoid_seam(const struct co5300_frame *frame, struct drm_rect *window);
void co5300_damage_add(struct co5300_frame *frame, struct drm_rect rect);
void co5300_frame_finish(struct co5300_frame *frame);

/* frame.c */
int co5300_frame_alloc(struct co5300_frame *frame, const struct co5300_config *config);
void co5300_frame_free(struct co5300_frame *frame);
void co5300_frame_sync(struct co5300_frame *frame, const struct co5300_frame *old);
void co5300_frame_update(struct co5300_frame *frame, const struct co5300_frame *old,
			 const struct co5300_source *source, const struct drm_rect *clip,
			 u8 *bounce_buf);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Pixels from a framebuffer into the panel's format, compared on the way. */
#ifndef CO5300_SPI_PACK_H
#define CO5300_SPI_PACK_H

#include <drm/drm_rect.h>

/**
 * struct co5300_source - a framebuffer as the glass sees it, so with its rotation
 * @origin: the pixel at the glass's top left
 * @right: bytes to the pixel on its right
 * @down: bytes to the pixel below it
 * @cpp: 4 for XRGB8888 or ARGB8888, 2 for RGB565
 * @covers: the part of the glass that has pixels; the rest is black
 */
struct co5300_source {
	const u8 *origin;
	long right;
	long down;
	unsigned int cpp;
	struct drm_rect covers;
};

/**
 * struct co5300_strip - a row of 2x2 cells, the least that a window can hold
 * @to: where the top row goes
 * @old: what the panel holds there
 * @pitch: bytes to the bottom row, in both
 * @cpp: 2 for RGB565, 3 for RGB888
 * @cells: how many there are
 * @changed: one for each; set to nonzero if it differs from @old
 */
struct co5300_strip {
	u8 *to;
	const u8 *old;
	unsigned int pitch;
	unsigned int cpp;
	unsigned int cells;
	u32 *changed;
};

struct co5300_source co5300_source_turn(const u8 *pixels, long pitch, long cpp,
					const struct drm_rect *shown, unsigned int rotation);
struct co5300_source co5300_source_copy(const struct co5300_source *source,
					const struct drm_rect *rect, u8 *room);
void co5300_pack(const struct co5300_strip *strip, const struct co5300_source *source,
		 unsigned int x, unsigned int y);

#endif

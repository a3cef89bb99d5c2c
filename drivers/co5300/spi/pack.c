// SPDX-License-Identifier: GPL-2.0-only
/*
 * From a framebuffer to the panel's pixel format. The DRM format helpers only
 * convert. Here one pass rotates, applies gamma, converts and compares, two pixels
 * at a time.
 */

#include <drm/drm_mode.h>

#include "frame.h"

/* A mask for each pixel of a pair. */
#define BOTH(mask)	((mask) * 0x100000001ULL)

static const u8 *pixel_at(const struct co5300_source *source, long x, long y)
{
	return source->origin + x * source->right + y * source->down;
}

/*
 * Returns a source for @rect of @source, rotated anticlockwise. This is done in software,
 * because public drivers disagree on the controller's mirroring and X/Y swap.
 */
struct co5300_source co5300_source_rotate(struct co5300_source source,
					  const struct drm_rect *rect, unsigned int rotation)
{
	int left = rect->x1, right = rect->x2 - 1, top = rect->y1, bottom = rect->y2 - 1;
	long dx = source.right, dy = source.down;
	unsigned int cpp = source.cpp;

	switch (rotation) {
	case DRM_MODE_ROTATE_90:
		return (struct co5300_source){ pixel_at(&source, right, top), dy, -dx, cpp };
	case DRM_MODE_ROTATE_180:
		return (struct co5300_source){ pixel_at(&source, right, bottom), -dx, -dy, cpp };
	case DRM_MODE_ROTATE_270:
		return (struct co5300_source){ pixel_at(&source, left, bottom), -dy, dx, cpp };
	default:
		return (struct co5300_source){ pixel_at(&source, left, top), dx, dy, cpp };
	}
}

/*
 * Copy the pixels for @rect of the panel into @bounce_buf, in the framebuffer's
 * own order. Returns a source that reads the same pixels from there.
 */
struct co5300_source co5300_source_copy(const struct co5300_source *source,
					const struct drm_rect *rect, u8 *bounce_buf)
{
	bool sideways = abs(source->right) != source->cpp;
	long next_pixel = sideways ? source->down : source->right;
	long size = source->cpp * (sideways ? drm_rect_height(rect) : drm_rect_width(rect));
	struct co5300_source copy = {
		.right = sideways ? size : next_pixel,
		.down = sideways ? next_pixel : size,
		.cpp = source->cpp,
		.gamma = source->gamma,
	};
	struct drm_rect part = *rect;
	int x, y;

	/* Where runs go backwards, the corner's pixel is the last of its run. */
	copy.origin = bounce_buf + (next_pixel < 0 ? size - source->cpp : 0) -
		      rect->x1 * copy.right - rect->y1 * copy.down;

	if (!drm_rect_intersect(&part, &source->covers) || !drm_rect_equals(&part, rect))
		memset(bounce_buf, 0, co5300_area(rect) * source->cpp);

	if (!drm_rect_visible(&part)) {
		/* It is all border. */
	} else if (sideways) {
		y = next_pixel < 0 ? part.y2 - 1 : part.y1;
		for (x = part.x1; x < part.x2; x++)
			memcpy((u8 *)pixel_at(&copy, x, y), pixel_at(source, x, y),
			       drm_rect_height(&part) * source->cpp);
	} else {
		x = next_pixel < 0 ? part.x2 - 1 : part.x1;
		for (y = part.y1; y < part.y2; y++)
			memcpy((u8 *)pixel_at(&copy, x, y), pixel_at(source, x, y),
			       drm_rect_width(&part) * source->cpp);
	}

	return copy;
}

/* Two neighbouring pixels, the first in the low half. */
static __always_inline u64 load_pair(const u8 *from, long right, unsigned int cpp)
{
	if (cpp == 2)
		return get_unaligned_le16(from) | (u64)get_unaligned_le16(from + right) << 32;
	if (right == 4)
		return get_unaligned_le64(from);

	return get_unaligned_le32(from) | (u64)get_unaligned_le32(from + right) << 32;
}

/* Both as RGB565, the first in the high half. */
static __always_inline u32 pair_to_rgb565(u64 pair, unsigned int cpp)
{
	if (cpp == 4)
		pair = (pair >> 8 & BOTH(0xf800)) | (pair >> 5 & BOTH(0x07e0)) |
		       (pair >> 3 & BOTH(0x001f));

	return lower_32_bits(pair) << 16 | upper_32_bits(pair);
}

/* Both as XRGB8888. The top bits are repeated, so that white stays white. */
static __always_inline u64 pair_to_xrgb8888(u64 pair, unsigned int cpp)
{
	if (cpp == 4)
		return pair;

	pair = (pair & BOTH(0xf800)) << 8 | (pair & BOTH(0x07e0)) << 5 | (pair & BOTH(0x001f)) << 3;

	return pair | (pair & BOTH(0xe000e0)) >> 5 | (pair & BOTH(0x00c000)) >> 6;
}

static __always_inline u32 apply_gamma(const struct co5300_gamma *gamma, u32 pixel)
{
	return gamma->red[pixel >> 16 & 0xff] << 16 | gamma->green[pixel >> 8 & 0xff] << 8 |
	       gamma->blue[pixel & 0xff];
}

/* Returns nonzero if the two pixels differ from @old. */
static __always_inline u32 pack_pair(u8 *to, const u8 *old, unsigned int to_cpp, u64 pair,
				     unsigned int from_cpp, const struct co5300_gamma *gamma)
{
	u32 head;
	u16 tail;

	if (gamma) {
		pair = pair_to_xrgb8888(pair, from_cpp);
		pair = apply_gamma(gamma, pair) | (u64)apply_gamma(gamma, pair >> 32) << 32;
		from_cpp = 4;
	}

	if (to_cpp == 2) {
		head = (__force u32)cpu_to_be32(pair_to_rgb565(pair, from_cpp));
		*(u32 *)to = head;
		return head ^ *(const u32 *)old;
	}

	/* Six bytes, as four and two. */
	pair = pair_to_xrgb8888(pair, from_cpp);
	head = (__force u32)cpu_to_be32(lower_32_bits(pair) << 8 | (pair >> 48 & 0xff));
	tail = (__force u16)cpu_to_be16(upper_32_bits(pair) & 0xffff);
	put_unaligned(head, (u32 *)to);
	*(u16 *)(to + 4) = tail;

	return (head ^ get_unaligned((const u32 *)old)) | (tail ^ *(const u16 *)(old + 4));
}

static __always_inline void pack_strip(const struct co5300_strip *strip, unsigned int to_cpp,
				       const u8 *from, long right, long down,
				       unsigned int from_cpp, const struct co5300_gamma *gamma)
{
	u32 *changed = strip->changed, *end = changed + strip->cells;
	size_t pitch = strip->pitch;
	const u8 *old = strip->old;
	u8 *to = strip->to;

	for (; changed < end; changed++) {
		u64 top = load_pair(from, right, from_cpp);
		u64 bottom = load_pair(from + down, right, from_cpp);

		*changed = pack_pair(to, old, to_cpp, top, from_cpp, gamma) |
			   pack_pair(to + pitch, old + pitch, to_cpp, bottom, from_cpp, gamma);
		from += 2 * right;
		to += 2 * to_cpp;
		old += 2 * to_cpp;
	}
}

static __always_inline void pack_source(const struct co5300_strip *strip, unsigned int to_cpp,
					const struct co5300_source *source, const u8 *from,
					const struct co5300_gamma *gamma)
{
	if (source->cpp == 2)
		pack_strip(strip, to_cpp, from, source->right, source->down, 2, gamma);
	else if (source->right == 4)
		pack_strip(strip, to_cpp, from, 4, source->down, 4, gamma);
	else
		pack_strip(strip, to_cpp, from, source->right, source->down, 4, gamma);
}

/* Fill @strip from the panel's pixel @x, @y on. Each case is inlined, and gets its own loop. */
void co5300_pack(const struct co5300_strip *strip, const struct co5300_source *source,
		 unsigned int x, unsigned int y)
{
	const u8 *from = pixel_at(source, x, y);

	if (strip->cpp == 2 && !source->gamma)
		pack_source(strip, 2, source, from, NULL);
	else if (strip->cpp == 2)
		pack_source(strip, 2, source, from, source->gamma);
	else if (!source->gamma)
		pack_source(strip, 3, source, from, NULL);
	else
		pack_source(strip, 3, source, from, source->gamma);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * From a framebuffer to the panel's pixel format. The DRM format helpers only
 * convert. Here one pass rotates, converts and compares, two pixels at a time.
 */

#include <drm/drm_mode.h>

#include "frame.h"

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

/* The top bits are repeated, so that white stays white. */
static __always_inline u32 to_rgb888(u32 pixel, unsigned int cpp)
{
	if (cpp == 4)
		return pixel & 0xffffff;

	pixel = (pixel & 0xf800) << 8 | (pixel & 0x07e0) << 5 | (pixel & 0x001f) << 3;

	return pixel | (pixel & 0xe000e0) >> 5 | (pixel & 0x00c000) >> 6;
}

static void apply_gamma(const struct co5300_gamma *gamma, u8 *at, unsigned int cpp, int pixels)
{
	u32 pixel, red, green, blue;

	for (; pixels--; at += cpp) {
		pixel = to_rgb888(cpp == 4 ? get_unaligned_le32(at) : get_unaligned_le16(at), cpp);
		red = gamma->red[pixel >> 16];
		green = gamma->green[pixel >> 8 & 0xff];
		blue = gamma->blue[pixel & 0xff];
		if (cpp == 4)
			put_unaligned_le32(red << 16 | green << 8 | blue, at);
		else
			put_unaligned_le16(red >> 3 << 11 | green >> 2 << 5 | blue >> 3, at);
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

	if (source->gamma)
		apply_gamma(source->gamma, bounce_buf, source->cpp, co5300_area(rect));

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
	if (cpp == 4) {
		u64 red = pair >> 8 & 0x0000f8000000f800ULL;
		u64 green = pair >> 5 & 0x000007e0000007e0ULL;
		u64 blue = pair >> 3 & 0x0000001f0000001fULL;

		pair = red | green | blue;
	}

	return lower_32_bits(pair) << 16 | upper_32_bits(pair);
}

/* Returns nonzero if the two pixels differ from @old. */
static __always_inline u32 pack_pair(u8 *to, const u8 *old, unsigned int to_cpp, u64 pair,
				     unsigned int from_cpp)
{
	u32 first, second;

	if (to_cpp == 2) {
		first = (__force u32)cpu_to_be32(pair_to_rgb565(pair, from_cpp));
		*(u32 *)to = first;
		return first ^ *(const u32 *)old;
	}

	first = to_rgb888(pair, from_cpp);
	second = to_rgb888(pair >> 32, from_cpp);
	put_unaligned_be24(first, to);
	put_unaligned_be24(second, to + 3);

	return (first ^ get_unaligned_be24(old)) | (second ^ get_unaligned_be24(old + 3));
}

static __always_inline void pack_strip(const struct co5300_strip *strip, unsigned int to_cpp,
				       const u8 *from, long right, long down,
				       unsigned int from_cpp)
{
	u32 *changed = strip->changed, *end = changed + strip->cells;
	size_t pitch = strip->pitch;
	const u8 *old = strip->old;
	u8 *to = strip->to;

	for (; changed < end; changed++) {
		u64 top = load_pair(from, right, from_cpp);
		u64 bottom = load_pair(from + down, right, from_cpp);

		*changed = pack_pair(to, old, to_cpp, top, from_cpp) |
			   pack_pair(to + pitch, old + pitch, to_cpp, bottom, from_cpp);
		from += 2 * right;
		to += 2 * to_cpp;
		old += 2 * to_cpp;
	}
}

/* Fill @strip from the panel's pixel @x, @y on. Each call below is inlined and optimised. */
void co5300_pack(const struct co5300_strip *strip, const struct co5300_source *source,
		 unsigned int x, unsigned int y)
{
	long right = source->right, down = source->down;
	const u8 *from = pixel_at(source, x, y);

	if (strip->cpp == 3)
		pack_strip(strip, 3, from, right, down, source->cpp);
	else if (source->cpp == 2)
		pack_strip(strip, 2, from, right, down, 2);
	else if (right == 4)
		pack_strip(strip, 2, from, 4, down, 4);
	else
		pack_strip(strip, 2, from, right, down, 4);
}

// SPDX-License-Identifier: GPL-2.0-only
/* Drawing into framebuffers, and comparing the panel's picture with them. */

#include <drm/drm_framebuffer.h>

#include "canvas.h"

#define MAX_WIDTH	4096

static void *pixel_at(const struct canvas *canvas, int x, int y)
{
	return canvas->pixels + y * canvas->fb->pitches[0] + x * canvas->fb->format->cpp[0];
}

/* Each pixel becomes (pixel & @keep) ^ @flip, with noise on top unless @noise is 0. */
static void paint(struct canvas *canvas, const struct drm_rect *rect, u32 keep, u32 flip, u32 noise)
{
	struct drm_rect area = RECT(0, 0, canvas->fb->width, canvas->fb->height);
	bool wide = canvas->fb->format->cpp[0] == 4;
	int x, y;

	if (rect && !drm_rect_intersect(&area, rect))
		return;

	for (y = area.y1; y < area.y2; y++) {
		void *row = pixel_at(canvas, 0, y);

		for (x = area.x1; x < area.x2; x++) {
			noise ^= noise << 13;
			noise ^= noise >> 17;
			noise ^= noise << 5;
			if (wide)
				((u32 *)row)[x] = (((u32 *)row)[x] & keep) ^ flip ^ noise;
			else
				((u16 *)row)[x] = (((u16 *)row)[x] & keep) ^ flip ^ noise;
		}
	}
}

void canvas_noise(struct canvas *canvas, const struct drm_rect *rect, u32 seed)
{
	paint(canvas, rect, 0, 0, seed * 2 + 0x9e3779b9);
}
EXPORT_SYMBOL_GPL(canvas_noise);

void canvas_fill(struct canvas *canvas, const struct drm_rect *rect, u32 pixel)
{
	paint(canvas, rect, 0, pixel, 0);
}
EXPORT_SYMBOL_GPL(canvas_fill);

void canvas_invert(struct canvas *canvas, const struct drm_rect *rect)
{
	paint(canvas, rect, ~0, ~0, 0);
}
EXPORT_SYMBOL_GPL(canvas_invert);

/* They have the same size and format. */
void canvas_copy(struct canvas *to, const struct canvas *from)
{
	memcpy(to->pixels, from->pixels, from->fb->height * from->fb->pitches[0]);
}
EXPORT_SYMBOL_GPL(canvas_copy);

static u32 widen(u32 value, unsigned int bits)
{
	value &= BIT(bits) - 1;

	return value << (8 - bits) | value >> (2 * bits - 8);
}

static u32 colour_at(const struct canvas *canvas, int x, int y)
{
	const void *pixel;
	u16 narrow;

	/* The plane turns the framebuffer anticlockwise. A rotated canvas is shown whole. */
	x -= canvas->crtc_x;
	y -= canvas->crtc_y;
	if (canvas->turn % 180)
		swap(x, y);
	if (canvas->turn == 90 || canvas->turn == 180)
		x = canvas->fb->width - 1 - x;
	if (canvas->turn == 180 || canvas->turn == 270)
		y = canvas->fb->height - 1 - y;

	x += canvas->x;
	y += canvas->y;
	if (x < 0 || x >= canvas->fb->width || y < 0 || y >= canvas->fb->height)
		return 0;

	pixel = pixel_at(canvas, x, y);
	narrow = *(const u16 *)pixel;
	if (canvas->fb->format->cpp[0] == 4)
		return *(const u32 *)pixel;

	return widen(narrow >> 11, 5) << 16 | widen(narrow >> 5, 6) << 8 | widen(narrow, 5);
}

/* The panel is mounted @turn degrees anticlockwise, and the picture must be upright. */
static u32 colour_due(const struct rig *rig, int x, int y, int width, int height)
{
	switch (rig->setup.turn) {
	case 90:
		return colour_at(rig->shown, y, width - 1 - x);
	case 180:
		return colour_at(rig->shown, width - 1 - x, height - 1 - y);
	case 270:
		return colour_at(rig->shown, height - 1 - y, x);
	default:
		return colour_at(rig->shown, x, y);
	}
}

static u32 after_gamma(const struct rig *rig, u32 colour)
{
	if (!rig->gamma_size)
		return colour;

	return rig->gamma[colour >> 16 & 0xff].red >> 8 << 16 |
	       rig->gamma[colour >> 8 & 0xff].green >> 8 << 8 | rig->gamma[colour & 0xff].blue >> 8;
}

static u32 depth_mask(unsigned int depth)
{
	switch (depth) {
	case 3:
		return 0x808080;
	case 16:
		return 0xf8fcf8;
	case 18:
		return 0xfcfcfc;
	default:
		return 0xffffff;
	}
}

unsigned int rig_wrong_pixels(struct rig *rig)
{
	unsigned int x, y, width, height, wrong = 0;
	u32 mask = depth_mask(rig->setup.depth);
	bool sideways = rig->setup.turn % 180;
	static u32 row[MAX_WIDTH];

	slot_size(rig->slot, &width, &height);
	if (rig->mode.hdisplay != round_up(sideways ? height : width,
					   rig->slot->knobs.lines_of_4 ? 4 : 1) ||
	    rig->mode.vdisplay != (sideways ? width : height))
		return width * height;

	for (y = 0; y < height; y++) {
		slot_read_row(rig->slot, y, row);
		for (x = 0; x < width; x++) {
			u32 due = after_gamma(rig, colour_due(rig, x, y, width, height));

			wrong += !!((row[x] ^ due) & mask);
		}
	}

	return wrong;
}
EXPORT_SYMBOL_GPL(rig_wrong_pixels);

// SPDX-License-Identifier: GPL-2.0-only
/* The CO5300's frame memory: how bytes get in, and what it shows. */

#include <linux/export.h>
#include <linux/math64.h>
#include <linux/media-bus-format.h>

#include "co5300-chip.h"
#include "co5300.h"

/* Others saw a faint line, two to four pixels wide, on every background but black. */
#define SEAM_COLUMNS	4

void chip_forget_picture(struct chip *chip)
{
	memset32(chip->ram[0], UNWRITTEN, RAM_SIDE * RAM_SIDE);
}

static u32 from_rgb565(u16 pixel)
{
	u32 red = pixel >> 11, green = pixel >> 5 & 0x3f, blue = pixel & 0x1f;

	return (red << 3 | red >> 2) << 16 | (green << 2 | green >> 4) << 8 | blue << 3 | blue >> 2;
}

static u16 to_rgb565(u32 pixel)
{
	return (pixel >> 19 & 0x1f) << 11 | (pixel >> 10 & 0x3f) << 5 | (pixel >> 3 & 0x1f);
}

static u32 swap_red_blue(u32 pixel)
{
	return (pixel & 0xff00ff00) | (pixel >> 16 & 0xff) | (pixel & 0xff) << 16;
}

static void open_window(struct slot *slot, ktime_t at)
{
	struct chip *chip = slot->model;
	const struct drm_rect *window = &chip->reg.window;

	if ((window->x1 | window->x2 | window->y1 | window->y2) & 1)
		slot_violate(slot, "the odd window " DRM_RECT_FMT, DRM_RECT_ARG(window));

	chip_window_begins(slot, at);
	slot->stats.windows++;
	chip->x = window->x1;
	chip->y = window->y1;
	chip->writing = true;
	chip->interrupted = false;
	chip->left_seam = false;
}

/* Mark what the window has written of the current row, in the columns from @x on. */
static void leave_seam(struct slot *slot, int x)
{
	struct chip *chip = slot->model;
	int end = min(x + SEAM_COLUMNS, chip->x);

	for (x = max(x, chip->reg.window.x1); x < end; x++) {
		if (!chip->ram[chip->y][x])
			continue;

		chip->ram[chip->y][x] |= SEAM;
		slot->stats.seams += !chip->left_seam;
		chip->left_seam = true;
	}
}

static void leave_seams(struct slot *slot)
{
	const struct drm_rect *window = &((struct chip *)slot->model)->reg.window;
	struct drm_rect area = chip_visible_area(slot);

	if (drm_rect_width(window) >= drm_rect_width(&area))
		return;

	if (window->x1 > area.x1)
		leave_seam(slot, window->x1);
	if (slot->knobs.right_seams && window->x2 < area.x2)
		leave_seam(slot, window->x2 - SEAM_COLUMNS);
}

void chip_write_pixels(struct slot *slot, u8 command, const u8 *bytes, size_t size, ktime_t start,
		       u32 byte_ps)
{
	struct chip *chip = slot->model;
	const struct drm_rect *window = &chip->reg.window;
	unsigned int cpp = chip->reg.format == 0x55 ? 2 : 3;
	/* The chip rounds an odd width up, which slants the picture. */
	int right = min(window->x1 + round_up(drm_rect_width(window), 2), RAM_SIDE);
	size_t done = 0;

	if (chip->reg.page || (slot->type->strap && !chip->reg.spi_ram) ||
	    (slot->knobs.forgets_asleep && !chip->reg.awake))
		return;

	if (command == 0x2c)
		open_window(slot, start);
	else if (chip->interrupted)
		slot_violate(slot, "a command came inside a pixel write");
	if (size % cpp)
		slot_violate(slot, "a pixel write ends inside a pixel");

	while (size - done >= cpp && chip->writing) {
		unsigned int run = min_t(size_t, right - chip->x, (size - done) / cpp);
		ktime_t begun = start + div_u64((u64)done * byte_ps, 1000);
		u32 *ram = chip->ram[chip->y];
		int end = chip->x + run;
		bool changes = false;

		for (; chip->x < end; chip->x++, done += cpp) {
			const u8 *p = bytes + done;
			u32 pixel = cpp == 2 ? from_rgb565(p[0] << 8 | p[1]) :
					       p[0] << 16 | p[1] << 8 | p[2];

			if ((ram[chip->x] & ~SEAM) != pixel) {
				changes = true;
				if (test_bit(chip->x, chip->updates.written[chip->y]))
					chip_update_begins(slot);
			}
			ram[chip->x] = pixel;
		}

		chip->last_write = start + div_u64((u64)done * byte_ps, 1000);
		if (changes)
			chip_row_changed(slot, begun);
		leave_seams(slot);

		slot->stats.pixels += run;
		if (chip->x == right) {
			chip->x = window->x1;
			chip->writing = ++chip->y < window->y2;
			if (!chip->writing)
				chip_window_ends(slot);
		}
	}

	if (size - done >= cpp)
		slot_violate(slot, "pixels beyond the window");
}

/* A memory write, from a test that acts as the driver. */
void co5300_model_send_pixels(struct slot *slot, const u8 *bytes, size_t size)
{
	guard(spinlock)(&slot->lock);
	chip_write_pixels(slot, 0x2c, bytes, size, slot_now(slot), 0);
}
EXPORT_SYMBOL_GPL(co5300_model_send_pixels);

/* Does the chip understand the link? Anything else is noise, and never reaches memory. */
static bool link_fits(struct chip *chip, const struct video *video)
{
	bool rgb565 = video->bus_format == MEDIA_BUS_FMT_RGB565_1X16;

	return chip->reg.awake && video->lanes == chip->reg.lanes &&
	       chip->reg.format == (rgb565 ? 0x55 : 0x77) &&
	       video->mode.hdisplay == drm_rect_width(&chip->reg.window) &&
	       video->mode.vdisplay == drm_rect_height(&chip->reg.window);
}

static void take_row(struct chip *chip, const struct video *video, int y)
{
	const u32 *in = (const u32 *)(video->pixels + y * video->pitch);
	u32 *ram = &chip->ram[chip->reg.window.y1 + y][chip->reg.window.x1];
	int x;

	for (x = 0; x < video->mode.hdisplay; x++) {
		if (chip->reg.format == 0x77)
			ram[x] = in[x] & 0xffffff;
		else if (video->on)
			ram[x] = from_rgb565(to_rgb565(in[x]));
		else
			ram[x] = swap_red_blue(from_rgb565(to_rgb565(in[x])));
	}
}

/* A frame in command mode, which the host sends on TE. */
void co5300_model_dsi_frame(struct slot *slot, const struct video *video)
{
	struct chip *chip = slot->model;
	int y;

	if (chip->reg.te_on && link_fits(chip, video))
		for (y = 0; y < video->mode.vdisplay; y++)
			take_row(chip, video, y);
}

/* Video is copied in only when somebody looks. It may be caught in mid-frame at first. */
static void take_video_row(struct slot *slot, int y)
{
	const struct video *video = &slot->video;
	struct chip *chip = slot->model;
	s64 frame;

	y -= chip->reg.window.y1;
	if (!video->on || !video->pixels || !link_fits(chip, video) || y < 0 ||
	    y >= video->mode.vdisplay)
		return;

	frame = div_s64(MS(video->mode.htotal * video->mode.vtotal), video->mode.clock);
	if (slot_now(slot) >= max(video->since, chip->sleep_out_at) + 2 * frame)
		take_row(chip, video, y);
}

bool chip_has_picture(struct slot *slot)
{
	struct drm_rect area = chip_visible_area(slot);
	struct chip *chip = slot->model;
	int x, y;

	for (y = area.y1; y < area.y2; y++) {
		take_video_row(slot, y);
		for (x = area.x1; x < area.x2; x++)
			if (chip->ram[y][x] == UNWRITTEN)
				return false;
	}

	return true;
}

void chip_row(struct slot *slot, unsigned int y, u32 *row)
{
	struct drm_rect area = chip_visible_area(slot);
	struct chip *chip = slot->model;
	const u32 *memory = slot->knobs.whole_updates ? chip->updates.picture[y] : chip->ram[y];
	int x;

	if (slot->knobs.whole_updates && !y)
		chip_check_for_pause(slot);

	take_video_row(slot, y);
	for (x = area.x1; x < area.x2; x++) {
		u32 pixel = memory[x] & COLOUR;

		/* Enough to show in the darkest colour of RGB565. */
		if (memory[x] & SEAM)
			pixel ^= 0x101010;
		if (chip->reg.address_mode & 0x08)
			pixel = swap_red_blue(pixel);
		*row++ = chip->reg.idle ? (pixel >> 7 & 0x010101) * 0xff : pixel;
	}
}

/* SPDX-License-Identifier: GPL-2.0-only */
/* What the CO5300 model's files share. None of its numbers comes from a driver's header. */
#ifndef BOARD_MODEL_CO5300_CHIP_H
#define BOARD_MODEL_CO5300_CHIP_H

#include <linux/hrtimer.h>

#include <drm/drm_rect.h>

#include "../slot.h"

#define RAM_SIDE	512
#define COLOUR		0xffffff
#define UNWRITTEN	(BIT(24) | GREEN)
#define SEAM		BIT(25)
#define BLANK_LINES	14
#define MAX_BURST	(RAM_SIDE * RAM_SIDE * 3)

#define LOGGED_UPDATES	256

/* When an update, or a window of one, was written and seen. */
struct chip_write {
	ktime_t first_bit, last_bit;
	ktime_t shown;			/* the scan has read all that it changed */
	s64 first_scan, last_scan;	/* that were the first to read a row that it changed */
	u32 crc;			/* of the picture after it */
};

struct chip_updates {
	bool open;			/* more windows may belong to @update */
	struct chip_write update, window;
	struct drm_rect last_window;
	unsigned long written[RAM_SIDE][BITS_TO_LONGS(RAM_SIDE)];	/* by @update */

	/* Only with the knob whole_updates. */
	u32 picture[RAM_SIDE][RAM_SIDE];	/* frame memory, as the last update left it */
	struct chip_write log[LOGGED_UPDATES];
	unsigned int logged;
};

struct chip {
	struct slot *slot;
	struct hrtimer te;

	bool vci;			/* has reached the chip */
	ktime_t vci_up, vci_off;
	ktime_t reset_awake_at, sleep_out_at, sleep_in_at, display_off_at;
	ktime_t soft_reset_at;		/* or 0 if there has been none since VCI came */
	ktime_t busy_since;		/* sleep-in or sleep-out, until the next command */
	bool heard;			/* a command, since reset */
	bool standby;
	bool silent;			/* nothing has come since sleep-out */
	bool te_high;

	/* What a reset clears. */
	struct chip_registers {
		bool awake, display_on, te_on, idle, hbm, spi_ram, key1, key2;
		u8 page, format, address_mode, control, brightness, hbm_brightness, lanes;
		u16 te_row;		/* TE rises as the scan reaches it; 0 is the blanking */
		struct drm_rect window;
	} reg;

	/* The write pointer. */
	int x, y;
	bool writing, interrupted, left_seam;
	ktime_t last_write;
	struct chip_updates updates;

	u32 ram[RAM_SIDE][RAM_SIDE];
	u8 bytes[MAX_BURST];		/* 9-bit words, less their ninth bit */
	u8 spi_command;			/* 4-wire: the last byte with D/C low */
};

static inline struct drm_rect chip_visible_area(struct slot *slot)
{
	return slot->knobs.round_panel ? DRM_RECT_INIT(6, 0, 466, 466) :
					 DRM_RECT_INIT(22, 0, 410, 502);
}

static inline s32 chip_frame_ns(struct slot *slot)
{
	return slot->knobs.frame_us * 1000 ?: 16666667;
}

/* TE is high for this long, and then the scan starts. */
static inline s32 chip_blank_ns(struct slot *slot)
{
	return slot->knobs.te_us * 1000 ?: chip_frame_ns(slot) / (502 + BLANK_LINES) * BLANK_LINES;
}

/* co5300.c */
void chip_take_pixels(struct slot *slot, u8 command, const u8 *bytes, size_t size, ktime_t start,
		      u32 byte_ps);

/* co5300-memory.c */
void chip_forget_picture(struct chip *chip);
void chip_write_pixels(struct slot *slot, u8 command, const u8 *bytes, size_t size, ktime_t start,
		       u32 byte_ps);
bool chip_has_picture(struct slot *slot);
void chip_row(struct slot *slot, unsigned int y, u32 *row);

/* co5300-updates.c */
void chip_window_begins(struct slot *slot, ktime_t at);
void chip_update_begins(struct slot *slot);
void chip_row_changed(struct slot *slot, ktime_t begun);
void chip_window_ends(struct slot *slot);
void chip_check_for_pause(struct slot *slot);

#endif

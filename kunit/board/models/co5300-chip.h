/* SPDX-License-Identifier: GPL-2.0-only */
/* What the CO5300 model's files share. None of its numbers comes from a driver's header. */
#ifndef BOARD_MODEL_CO5300_CHIP_H
#define BOARD_MODEL_CO5300_CHIP_H

#include <linux/hrtimer.h>

#include <drm/drm_rect.h>

#include "../slot.h"

#define RAM_SIDE	512
#define UNWRITTEN	(BIT(24) | GREEN)
#define BLANK_LINES	14
#define MAX_BURST	(RAM_SIDE * RAM_SIDE * 3)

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

	/* The write pointer, and the update that it belongs to. */
	int x, y;
	bool writing, interrupted;
	ktime_t last_write;
	int last_top, last_left, last_width;
	s64 first_scan;
	bool update_torn;

	u32 ram[RAM_SIDE][RAM_SIDE];
	u32 whole[RAM_SIDE][RAM_SIDE];	/* for whole_windows: @ram as each window ended */
	u8 bytes[MAX_BURST];		/* 9-bit words, less their ninth bit */
	u8 spi_command;			/* 4-wire: the last byte with D/C low */
};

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
struct drm_rect chip_visible_area(struct slot *slot);
void chip_forget_picture(struct chip *chip);
void chip_write_pixels(struct slot *slot, u8 command, const u8 *bytes, size_t size, ktime_t start,
		       u32 byte_ps);
bool chip_has_picture(struct slot *slot);
void chip_row(struct slot *slot, unsigned int y, u32 *row);

#endif

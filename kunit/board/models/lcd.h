/* SPDX-License-Identifier: GPL-2.0-only */
/* The shape that the eDP and LVDS power sequences share; only the figures differ. */
#ifndef BOARD_MODEL_LCD_H
#define BOARD_MODEL_LCD_H

#include "../slot.h"

struct limit {
	const char *symbol;	/* NULL if the datasheet has none */
	s64 min, max;
};

struct span {
	int min, max;
};

struct lcd_sheet {
	unsigned int width, height;
	struct span khz[3], htotal, vtotal;
	struct limit hpd_to_link, video_to_light, dark_to_video_off, video_off_to_power_off, off;
	s64 fall;		/* of the rail, at its slowest */
	unsigned long inputs;	/* pins that must be low without power */
};

struct lcd {
	const struct lcd_sheet *sheet;
	bool had_link;		/* since power came */
	bool had_video;		/* since power came */
	bool had_light;		/* since video came */
	ktime_t dark_at;
};

void lcd_pin(struct slot *slot, unsigned int pin);
void lcd_video(struct slot *slot);
void lcd_light(struct slot *slot, bool lit);
bool lcd_pwm_is_on(struct slot *slot);
void lcd_size(struct slot *slot, unsigned int *width, unsigned int *height);
const u32 *lcd_video_row(struct slot *slot, unsigned int y);

#endif

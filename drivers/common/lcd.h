/* SPDX-License-Identifier: GPL-2.0-only */
/* The sequence that eDP and LVDS panels share: power, video, backlight, and back. */
#ifndef PANELS_LCD_H
#define PANELS_LCD_H

#include "panel.h"

enum panels_lcd_edge {
	LCD_POWER_ON,
	LCD_VIDEO,
	LCD_LIGHT,
	LCD_DARK,
	LCD_VIDEO_MAY_STOP,
	LCD_POWER_OFF,
	LCD_EDGES	/* a driver numbers its own from here */
};

struct panels_lcd_datasheet {
	const struct drm_display_mode *modes;	/* the first is preferred; the rest save power */
	unsigned int num_modes;
	struct panels_limits limits;		/* of a panel-timing node */
	u16 width_mm;
	u16 height_mm;
	const struct panels_interval *sequence;
};

struct panels_lcd {
	struct panels_panel panel;
	struct gpio_desc *enable;
	/* Optional: returns once the panel shows the video that has just started. */
	void (*await_picture)(struct panels_lcd *lcd);

	struct mutex lock; /* protects the rest, and the power sequence */
	struct panels_record record;
	struct panels_rail rail;
};

int devm_panels_lcd_init(struct panels_lcd *lcd, const struct panels_lcd_datasheet *sheet);
int panels_lcd_take_over(struct panels_lcd *lcd, bool *running);
int panels_lcd_power_on(struct panels_lcd *lcd);
void panels_lcd_power_off(struct panels_lcd *lcd);
int panels_lcd_enable(struct drm_panel *base);
int panels_lcd_disable(struct drm_panel *base);

#endif

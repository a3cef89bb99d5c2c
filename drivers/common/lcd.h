/* SPDX-License-Identifier: GPL-2.0-only */
/* The state machine that the eDP and LVDS drivers share. */
#ifndef PANELS_LCD_H
#define PANELS_LCD_H

#include "common.h"

#define LCD_CONTROL_PINS	2

enum panels_lcd_state {
	LCD_OFF,
	LCD_IDLE,	/* powered, but no host uses it */
	LCD_PREPARED,	/* the host may send video */
	LCD_ON,		/* the backlight may be on */
};

enum panels_lcd_event {
	LCD_POWER_ON,
	LCD_VIDEO,
	LCD_LIGHT,
	LCD_DARK,
	LCD_VIDEO_MAY_STOP,
	LCD_POWER_OFF,
	LCD_EVENTS	/* a driver numbers its own from here */
};

struct panels_lcd_datasheet {
	const struct drm_display_mode *modes;	/* the first is preferred; the rest save power */
	unsigned int num_modes;
	struct panels_limits limits;
	u16 width_mm;
	u16 height_mm;
	const struct panels_interval *sequence;
};

struct panels_lcd;

/**
 * struct panels_lcd_ops - a driver's part in the steps; called with the lock held
 * @power_on: the supply is on; return when the panel is ready for video.
 *	-EAGAIN asks for a power cycle. @attempt counts from 1.
 * @power_off: the supply is about to go off
 * @idle_too_long: optional; has the panel been idle for so long that it needs a power cycle?
 * @wait_for_picture: optional; return when the panel shows the video that has just started
 * @enabled: optional; the state is LCD_ON, and DRM switches the backlight on next
 * @has_link: optional; polled in LCD_ON; false asks for a modeset. A panel that has
 *	this can be powered without video, to see whether it works again.
 * @get_modes: optional; add the modes, in place of the one fixed mode
 * @probed: optional; the last step of the probe, in LCD_OFF or LCD_PREPARED
 */
struct panels_lcd_ops {
	int (*power_on)(struct panels_lcd *lcd, unsigned int attempt);
	void (*power_off)(struct panels_lcd *lcd);
	bool (*idle_too_long)(struct panels_lcd *lcd);
	void (*wait_for_picture)(struct panels_lcd *lcd);
	void (*enabled)(struct panels_lcd *lcd);
	bool (*has_link)(struct panels_lcd *lcd);
	int (*get_modes)(struct panels_lcd *lcd, struct drm_connector *connector);
	void (*probed)(struct panels_lcd *lcd);
};

struct panels_lcd {
	struct panels_panel panel;
	struct panels_status status;
	const struct panels_lcd_ops *ops;
	struct gpio_desc *enable;

	struct mutex lock; /* protects the members below */
	enum panels_lcd_state state;
	bool has_host;			/* until then, any video is the boot loader's */
	bool shut_down;			/* it stays off from now on */
	struct panels_sequence seq;
	struct panels_supply supply;
	struct panels_lcd_pin {
		const char *name;
		struct gpio_desc *gpio;
		bool level;		/* while the panel is powered */
	} pins[LCD_CONTROL_PINS];
};

extern const struct drm_panel_funcs panels_lcd_funcs;

int devm_panels_lcd_init(struct panels_lcd *lcd, const struct panels_lcd_datasheet *sheet);
int panels_lcd_add(struct panels_lcd *lcd);
int panels_lcd_set_state(struct panels_lcd *lcd, enum panels_lcd_state target);

/* The pins are low without power, because a high one would feed current into the panel. */
static inline void panels_lcd_set_pins(struct panels_lcd *lcd, bool powered)
{
	struct panels_lcd_pin *pin;

	for (pin = lcd->pins; pin < lcd->pins + LCD_CONTROL_PINS; pin++)
		gpiod_set_value_cansleep(pin->gpio, powered && pin->level);
}

#endif

// SPDX-License-Identifier: GPL-2.0-only

#include <linux/bitops.h>

#include "lcd.h"

static void measure(struct slot *slot, const struct limit *limit, const char *meaning,
		    ktime_t from)
{
	if (limit->symbol)
		slot_measure(slot, limit->symbol, meaning, from, limit->min, limit->max);
}

void lcd_pin(struct slot *slot, unsigned int pin)
{
	struct lcd *lcd = slot->model;
	const struct lcd_sheet *sheet = lcd->sheet;
	unsigned int input;

	for_each_set_bit(input, &sheet->inputs, PIN_COUNT)
		if (slot->pin[input] && !slot_rail_is_up(slot, PIN_POWER))
			slot_violate(slot, "a control pin feeds the unpowered panel");

	if (pin != PIN_POWER)
		return;

	if (slot->pin[pin]) {
		/* Someone else's rail may have been on for ever. */
		if (!slot->knobs.rail_shared || slot->stats.power_ups > 1)
			measure(slot, &sheet->off, "rail off", slot->fell[pin] + sheet->fall);
		lcd->had_link = false;
		lcd->had_video = false;
	} else if (slot->link || slot->lit) {
		slot_violate(slot, "power cut under the %s", slot->lit ? "light" : "video");
	} else if (lcd->had_video && !slot->knobs.rail_shared) {
		measure(slot, &sheet->video_off_to_power_off, "video off to power off",
			slot->video.since);
	}
}

static bool within(const struct span *span, int value)
{
	return value >= span->min && value <= span->max;
}

static bool mode_is_legal(const struct lcd_sheet *sheet, const struct drm_display_mode *mode)
{
	bool clock = false;
	int i;

	for (i = 0; i < ARRAY_SIZE(sheet->khz); i++)
		clock |= within(&sheet->khz[i], mode->clock);

	return clock && mode->hdisplay == sheet->width && mode->vdisplay == sheet->height &&
	       within(&sheet->htotal, mode->htotal) && within(&sheet->vtotal, mode->vtotal);
}

void lcd_video(struct slot *slot)
{
	const struct drm_display_mode *mode = &slot->video.mode;
	struct lcd *lcd = slot->model;

	if (slot->video.on) {
		if (!slot_rail_is_up(slot, PIN_POWER))
			slot_unpowered_video(slot);
		if (!slot->knobs.other_panel && !mode_is_legal(lcd->sheet, mode))
			slot_violate(slot, "%d kHz with totals %ux%u is outside the datasheet",
				     mode->clock, mode->htotal, mode->vtotal);
		if (slot->lit)
			slot_violate(slot, "video started under the light");
		lcd->had_video = true;
		lcd->had_light = false;
	} else if (slot->lit) {
		slot_violate(slot, "video stopped under the light");
	} else if (lcd->had_light) {
		measure(slot, &lcd->sheet->dark_to_video_off, "dark to video off", lcd->dark_at);
	}
}

void lcd_light(struct slot *slot, bool lit)
{
	struct lcd *lcd = slot->model;

	if (lit == slot->lit)
		return;

	slot_light(slot, lit);
	if (!lit)
		lcd->dark_at = slot_now(slot);
	else if (slot->link_lost && slot->pin[PIN_POWER])
		return;	/* A loose cable may have kept the video from starting. */
	else if (!slot->video.on || !slot->pin[PIN_POWER])
		slot_violate(slot, "light without %s", slot->pin[PIN_POWER] ? "video" : "power");
	else if (!lcd->had_light)
		measure(slot, &lcd->sheet->video_to_light, "video to light", slot->video.since);
	lcd->had_light |= lit;
}

bool lcd_pwm_is_on(struct slot *slot)
{
	return slot->pin[PIN_BL_EN] && slot->pwm_duty;
}

void lcd_size(struct slot *slot, unsigned int *width, unsigned int *height)
{
	struct lcd *lcd = slot->model;

	*width = lcd->sheet->width;
	*height = lcd->sheet->height;
}

/* NULL if no such row is coming in. */
const u32 *lcd_video_row(struct slot *slot, unsigned int y)
{
	const struct video *video = &slot->video;
	struct lcd *lcd = slot->model;

	if (!video->on || !video->pixels || video->mode.hdisplay != lcd->sheet->width ||
	    y >= video->mode.vdisplay)
		return NULL;

	return (const u32 *)(video->pixels + y * video->pitch);
}

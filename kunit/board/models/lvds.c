// SPDX-License-Identifier: GPL-2.0-only
/* The Leadtek LTK104XGNCT17, from sections 6 and 7 of its datasheet. */

#include <linux/media-bus-format.h>

#include "lcd.h"
#include "lvds.h"

static const struct lcd_sheet leadtek_sheet = {
	.width = 1024, .height = 768,
	.khz = { { 52000, 71000 } },
	.htotal = { 1114, 1400 },
	.vtotal = { 778, 845 },
	.video_to_light = { "t4", MS(200), MS(500) },
	.dark_to_video_off = { "t5", MS(200), MS(500) },
	.video_off_to_power_off = { "t6", MS(50), MS(200) },
	.off = { "t8", MS(500), NO_MAX },
	.fall = MS(20),		/* t7 */
	.inputs = BIT(PIN_SEL68) | BIT(PIN_REVERSE) | BIT(PIN_ENABLE),
};

static void leadtek_plug(struct slot *slot)
{
	((struct lcd *)slot->model)->sheet = &leadtek_sheet;
}

static void leadtek_pwm(struct slot *slot)
{
	bool on = lcd_pwm_is_on(slot);

	if (on && (slot->pwm_period < NSEC_PER_SEC / 20000 ||
		   slot->pwm_period > NSEC_PER_SEC / 1000))
		slot_violate(slot, "a PWM period of %llu ns", slot->pwm_period);
	if (on && slot->pwm_duty * 10 <= slot->pwm_period)
		slot_violate(slot, "a PWM duty of 10%% or less");

	lcd_light(slot, on);
}

static s64 rail_max(struct slot *slot, s64 max)
{
	return slot->knobs.rail_shared ? NO_MAX : max;
}

static void leadtek_pin(struct slot *slot, unsigned int pin)
{
	lcd_pin(slot, pin);

	if (pin == PIN_BL_EN) {
		leadtek_pwm(slot);
	} else if (pin == PIN_SEL68 || pin == PIN_REVERSE) {
		if (slot->video.on)
			slot_violate(slot, "a control pin changed under video");
		else if (slot->pin[pin])
			slot_measure(slot, "t2", "VDD to control pins",
				     slot_rail_up(slot, PIN_POWER), MS(1), rail_max(slot, MS(5)));
	}
}

/* A bridge may send the LVDS clock long before any video, and t3's minimum binds that too. */
static void leadtek_link(struct slot *slot)
{
	ktime_t last = max3(slot_rail_up(slot, PIN_POWER), slot->rose[PIN_SEL68],
			    slot->rose[PIN_REVERSE]);

	if (slot->link && slot->pin[PIN_POWER])
		slot_measure(slot, "t3-clk", "VDD and pins to LVDS clock", last, MS(10), NO_MAX);
	else if (slot->link && slot->type->real_host)
		slot_violate(slot, "an LVDS clock into the unpowered panel");
}

/* The figure is missing, so t3 is held from both edges that it could start at. */
static void leadtek_video(struct slot *slot)
{
	ktime_t pins = max(slot->rose[PIN_SEL68], slot->rose[PIN_REVERSE]);
	bool restart = ((struct lcd *)slot->model)->had_video;

	lcd_video(slot);
	if (!slot->video.on || restart || !slot_rail_is_up(slot, PIN_POWER))
		return;

	slot_measure(slot, "t3", "VDD to video", slot_rail_up(slot, PIN_POWER), MS(10),
		     rail_max(slot, MS(50)));
	if (slot->pin[PIN_SEL68] || slot->pin[PIN_REVERSE])
		slot_measure(slot, "t3'", "control pins to video", pins, MS(10), MS(50));
}

/* One colour, through the three pairs that carry six bits and the fourth that carries two. */
static u8 through_link(u8 value, u32 bus_format, bool six_bit_input)
{
	bool vesa = bus_format == MEDIA_BUS_FMT_RGB888_1X7X4_SPWG;
	u8 six = vesa ? value & 0x3f : value >> 2;
	u8 two = vesa ? value >> 6 : value & 3;

	if (bus_format == MEDIA_BUS_FMT_RGB666_1X7X3_SPWG)
		two = 0;

	return six_bit_input ? six << 2 | six >> 4 : two << 6 | six;
}

static void leadtek_row(struct slot *slot, unsigned int y, u32 *row)
{
	unsigned int x, shift, width = leadtek_sheet.width;
	bool reverse = slot->pin[PIN_REVERSE], six_bit = slot->pin[PIN_SEL68];
	const u32 *in = lcd_video_row(slot, reverse ? leadtek_sheet.height - 1 - y : y);

	for (x = 0; in && x < width; x++)
		for (shift = 0; shift < 24; shift += 8)
			row[x] |= through_link(in[reverse ? width - 1 - x : x] >> shift,
					       slot->video.bus_format, six_bit) << shift;
}

const struct model leadtek_model = {
	.size = sizeof(struct lcd),
	.plug = leadtek_plug,
	.pin = leadtek_pin,
	.pwm = leadtek_pwm,
	.link = leadtek_link,
	.video = leadtek_video,
	.size_in_pixels = lcd_size,
	.row = leadtek_row,
};

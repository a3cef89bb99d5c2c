/* SPDX-License-Identifier: GPL-2.0-only */
/* What a boot loader does to a panel before the kernel starts. */
#ifndef RIG_BOOT_LOADER_H
#define RIG_BOOT_LOADER_H

#include "../../board/models/co5300.h"
#include "../../board/models/edp.h"
#include "state.h"

#define FULL_HD	{ .clock = 152840, .hdisplay = 1920, .htotal = 2250, .vdisplay = 1080, \
		  .vtotal = 1132 }
#define HUAWEI	{ .clock = 206020, .hdisplay = 2160, .htotal = 2320, .vdisplay = 1440, \
		  .vtotal = 1480 }
#define XGA	{ .clock = 65000, .hdisplay = 1024, .htotal = 1344, .vdisplay = 768, .vtotal = 806 }

#define CO5300_BOOT_ON	BOOT_ON("iovcc"), BOOT_ON("vci"), BOOT_ON("vbat")

struct handover {
	struct setup setup;
	struct drm_display_mode mode;
	unsigned int power_to_video_ms;
	unsigned long pins;
};

static inline void boot_loader_lights(struct slot *slot, const struct handover *boot)
{
	unsigned int pin;

	rig_sleep(600);
	slot_set_pin(slot, PIN_POWER, true);
	rig_sleep(3);
	for_each_set_bit(pin, &boot->pins, PIN_COUNT)
		slot_set_pin(slot, pin, true);
	rig_sleep(boot->power_to_video_ms);
	slot_start_video(slot, &boot->mode);
	rig_sleep(250);

	if (slot->knobs.aux_backlight) {
		edp_model_light_over_aux(slot);
	} else {
		slot_set_pwm(slot, 100000, 50000);
		slot_set_pin(slot, PIN_BL_EN, true);
	}
}

/* Rails on, reset high, and the controller in modes and on a page of someone else's. */
static inline void boot_loader_wakes_co5300(struct slot *slot, bool logo)
{
	static const u8 pins[] = { PIN_IOVCC, PIN_POWER, PIN_ENABLE, PIN_VBAT, PIN_RESET };
	const u8 commands[][2] = {
		{ 0x11 }, { logo ? 0x29 : 0x28 }, { 0x39 }, { 0x36, 0x08 }, { 0x53, 0x20 },
		{ 0x51, 0x80 }, { 0xfe, 0x20 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(pins); i++) {
		if (slot->knobs.few_wires && (pins[i] == PIN_ENABLE || pins[i] == PIN_VBAT))
			continue;
		slot_set_pin(slot, pins[i], true);
		rig_sleep(130);
	}
	co5300_model_draw_logo(slot);
	for (i = 0; i < ARRAY_SIZE(commands); i++) {
		co5300_model_send(slot, commands[i], 1 + !!commands[i][1]);
		rig_sleep(70);
	}
	if (slot->type->strap == STRAP_4_WIRE)
		slot_set_pin(slot, PIN_DC, true);
}

static inline void boot_loader_shows_logo(struct rig *rig, const struct handover *boot)
{
	if (rig_is_co5300(rig))
		boot_loader_wakes_co5300(rig->slot, true);
	else
		boot_loader_lights(rig->slot, boot);
}

#endif

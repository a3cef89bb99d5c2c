// SPDX-License-Identifier: GPL-2.0-only
/* What the drivers make of the state that a boot loader, or nobody, left the pins in. */

#include "rig/rig.h"

#define FULL_HD	{ .clock = 152840, .hdisplay = 1920, .htotal = 2250, .vdisplay = 1080, \
		  .vtotal = 1132 }
#define HUAWEI	{ .clock = 206020, .hdisplay = 2160, .htotal = 2320, .vdisplay = 1440, \
		  .vtotal = 1480 }
#define XGA	{ .clock = 65000, .hdisplay = 1024, .htotal = 1344, .vdisplay = 768, .vtotal = 806 }

static const struct handover {
	struct setup setup;
	struct drm_display_mode mode;
	unsigned int power_to_video_ms;
	unsigned long pins;
} handovers[] = {
	{ { NULL, "kingtech", TWEAKS(BOOT_ON("vdd")) }, FULL_HD, 100 },
	{ { "backlight over AUX", "kingtech", TWEAKS(BOOT_ON("vdd"), AUX_BACKLIGHT),
	    { .aux_backlight = 1 } }, FULL_HD, 100 },
	{ { "with an enable pin", "huawei-platform", TWEAKS(BOOT_ON("vdd"), ENABLE_PIN) },
	  HUAWEI, 100, BIT(PIN_ENABLE) },
	{ { NULL, "leadtek", TWEAKS(BOOT_ON("vdd"), ROTATION(180)), .turn = 180 },
	  XGA, 20, BIT(PIN_REVERSE) },
	{ { "with an enable pin", "leadtek", TWEAKS(BOOT_ON("vdd"), LVDS_ENABLE_PIN) },
	  XGA, 20, BIT(PIN_ENABLE) },
};

RIG_PARAMS(handovers)

static void boot_loader_lights(struct slot *slot, const struct handover *boot)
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

static void take_over(struct kunit *test, bool host_restarts_video)
{
	const struct handover *boot = test->param_value;
	struct rig *rig = rig_plug(test, &boot->setup);

	rig->slot->knobs.restarts_video = host_restarts_video;
	boot_loader_lights(rig->slot, boot);
	KUNIT_ASSERT_TRUE(test, rig->slot->lit);

	/* No timer may take the power from under the boot loader's video. */
	rig_start(rig);
	rig_probe_modes(rig);
	rig_sleep(RIG_REST_MS);

	rig_light(rig);
	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.power_ups, 1);

	/* And it is ours now, to switch off and on. */
	rig_blank_to_off(rig);
	rig_light(rig);
	rig_expect_lit(rig);
}

static void a_lit_lcd_goes_dark_before_its_video_restarts(struct kunit *test)
{
	take_over(test, true);
}

static void a_lit_lcd_keeps_its_power_under_running_video(struct kunit *test)
{
	take_over(test, false);
}

/* A warm reboot: rails on, reset high, and the controller on a page of someone else's. */
static void a_co5300_left_lit_is_reset(struct kunit *test)
{
	static const u8 pins[] = { PIN_IOVCC, PIN_POWER, PIN_ENABLE, PIN_VBAT, PIN_RESET };
	static const u8 commands[][2] = {
		{ 0x11 }, { 0x29 }, { 0x39 }, { 0x36, 0x08 }, { 0xfe, 0x20 },
	};
	struct rig *rig = RIG_PLUG(test, "co5300-qspi", .tweaks =
				   TWEAKS(BOOT_ON("iovcc"), BOOT_ON("vci"), BOOT_ON("vbat")));
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(pins); i++) {
		slot_set_pin(rig->slot, pins[i], true);
		rig_sleep(130);
	}
	for (i = 0; i < ARRAY_SIZE(commands); i++) {
		co5300_model_send(rig->slot, commands[i], 1 + !!commands[i][1]);
		rig_sleep(70);
	}

	rig_start(rig);
	rig_light(rig);
	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.resets, 1);
}

static const struct setup floating[] = {
	{ NULL, "co5300-dsi", .knobs.floating = 1 },
	{ NULL, "co5300-qspi", .knobs.floating = 1 },
	{ NULL, "huawei-platform",
	  TWEAKS(ENABLE_PIN, FLAG("vdd", "regulator-always-on"), DROP("panel", "backlight")),
	  { .floating = 1, .rail_shared = 1 } },
	{ NULL, "leadtek",
	  TWEAKS(LVDS_ENABLE_PIN, FLAG("vdd", "regulator-always-on"), DROP("panel", "backlight")),
	  { .floating = 1, .rail_shared = 1 } },
};

RIG_PARAMS(floating)

static void an_undriven_enable_pin_is_taken_for_low(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	KUNIT_EXPECT_TRUE(test, rig->slot->driven[PIN_ENABLE]);
	KUNIT_EXPECT_FALSE(test, rig->slot->pin[PIN_ENABLE]);

	rig->blind = true;
	rig_light(rig);
	KUNIT_EXPECT_TRUE(test, rig->slot->pin[PIN_ENABLE]);
}

RIG_SUITE(takeover, "Tests of taking a panel over",
	  RIG_CASE(a_lit_lcd_goes_dark_before_its_video_restarts, handovers),
	  RIG_CASE(a_lit_lcd_keeps_its_power_under_running_video, handovers),
	  KUNIT_CASE(a_co5300_left_lit_is_reset),
	  RIG_CASE(an_undriven_enable_pin_is_taken_for_low, floating));

// SPDX-License-Identifier: GPL-2.0-only
/* What the drivers make of the state that a boot loader, or nobody, left the pins in. */

#include <linux/regulator/consumer.h>

#include "rig/boot-loader.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

static const struct handover handovers[] = {
	{ { NULL, "kingtech", TWEAKS(BOOT_ON("vdd")) }, FULL_HD, 100 },
	{ { "backlight over AUX", "kingtech", TWEAKS(BOOT_ON("vdd"), AUX_BACKLIGHT),
	    { .aux_backlight = 1 } }, FULL_HD, 100 },
	{ { "with an enable pin", "huawei-platform", TWEAKS(BOOT_ON("vdd"), ENABLE_PIN) },
	  HUAWEI, 100, BIT(PIN_ENABLE) },
	{ { NULL, "leadtek", TWEAKS(BOOT_ON("vdd"), ROTATION(180)), .turn = 180 },
	  XGA, 20, BIT(PIN_REVERSE) },
	{ { "with an enable pin", "leadtek", TWEAKS(BOOT_ON("vdd"), LVDS_ENABLE_PIN) },
	  XGA, 20, BIT(PIN_ENABLE) },
	{ { "a GPIO of unknown direction", "leadtek", TWEAKS(BOOT_ON("vdd"), LVDS_ENABLE_PIN),
	    { .no_direction = 1 } }, XGA, 20, BIT(PIN_ENABLE) },
};

RIG_PARAMS(handovers)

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
	KUNIT_EXPECT_LT(test, rig->slot->fell[PIN_ENABLE], rig->slot->rose[PIN_POWER]);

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

static const struct setup amoleds[] = {
	{ NULL, "co5300-qspi", TWEAKS(CO5300_BOOT_ON) },
	{ NULL, "co5300-spi4", TWEAKS(CO5300_BOOT_ON) },
	{ NULL, "co5300-dsi", TWEAKS(CO5300_BOOT_ON) },
};

RIG_PARAMS(amoleds)

static struct rig *take_over_co5300(struct kunit *test, bool logo)
{
	struct rig *rig = rig_plug(test, test->param_value);

	boot_loader_wakes_co5300(rig->slot, logo);
	rig_start(rig);

	return rig;
}

static const struct setup readable[] = {
	{ NULL, "co5300-qspi", TWEAKS(CO5300_BOOT_ON) },
	{ NULL, "co5300-spi4", TWEAKS(CO5300_BOOT_ON) },
	{ NULL, "co5300-spi3", TWEAKS(CO5300_BOOT_ON) },
	{ "a GPIO of unknown direction", "co5300-qspi1", TWEAKS(CO5300_BOOT_ON),
	  { .no_direction = 1 } },
};

RIG_PARAMS(readable)

static void a_logo_stays_until_the_first_frame(struct kunit *test)
{
	struct rig *rig = take_over_co5300(test, true);
	ktime_t lit_at = rig->slot->stats.lit_at;

	rig_probe_modes(rig);
	rig_sleep(40000);
	KUNIT_EXPECT_TRUE(test, rig->slot->lit);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.pixels, 0);

	rig_light(rig);
	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.resets, 0);
	KUNIT_EXPECT_EQ_MSG(test, rig->slot->stats.lit_at, lit_at, "it blinked");
	KUNIT_EXPECT_EQ(test, co5300_model_state(rig->slot).level, 192);

	rig_blank_to_off(rig);
	rig_light(rig);
	rig_expect_lit(rig);
}

/* Each of these has a logo, unless its name says otherwise. */
static const struct setup not_kept[] = {
	{ "dark", "co5300-qspi", TWEAKS(CO5300_BOOT_ON) },
	{ "dark", "co5300-spi4", TWEAKS(CO5300_BOOT_ON) },
	{ "it cannot be read", "co5300-qspi", TWEAKS(CO5300_BOOT_ON), { .sdo_open = 1 } },
	{ "no slow clock", "co5300-spi4", TWEAKS(CO5300_BOOT_ON), { .one_clock = 1 } },
	{ "its host stops the video", "co5300-dsi", TWEAKS(CO5300_BOOT_ON) },
};

RIG_PARAMS(not_kept)

static struct rig *take_over_and_list_modes(struct kunit *test)
{
	const struct setup *setup = test->param_value;
	struct rig *rig = take_over_co5300(test, strcmp(setup->name, "dark"));

	rig_probe_modes(rig);

	return rig;
}

static void any_other_co5300_is_reset(struct kunit *test)
{
	struct rig *rig = take_over_and_list_modes(test);

	rig_light(rig);
	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.resets, 1);
}

static void any_other_co5300_goes_off_without_a_modeset(struct kunit *test)
{
	struct rig *rig = take_over_and_list_modes(test);

	rig_sleep(RIG_REST_MS);
	rig_expect_off(rig);
}

static void a_co5300_left_lit_goes_off_at_an_early_unbind(struct kunit *test)
{
	struct rig *rig = take_over_co5300(test, true);

	rig_unbind(rig);
	rig_expect_off(rig);
}

static void a_modeset_during_the_probe_sends_the_init(struct kunit *test)
{
	struct rig *rig = RIG_PLUG(test, "co5300-dsi", .tweaks = TWEAKS(CO5300_BOOT_ON),
				   .knobs.prepares_early = 1);

	boot_loader_wakes_co5300(rig->slot, true);
	rig_start(rig);
	rig_light(rig);
	rig_expect_lit(rig);
}

/* Its supplies are on and reset is high, as they are under a picture. */
static void deep_standby_is_not_taken_for_a_picture(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-dsi", .tweaks = TWEAKS(FIXED_RAILS),
			      .knobs = FIXED_KNOBS);
	struct drm_display_mode mode;

	rig_light(rig);
	mode = rig->mode;
	rig_close(rig);
	rig_unbind(rig);
	KUNIT_ASSERT_TRUE(test, co5300_model_state(rig->slot).standby);

	/* The host does not ask for modes again. */
	KUNIT_ASSERT_TRUE(test, rig_bind(rig));
	rig_open(rig);
	rig->mode = mode;
	rig_light(rig);
	rig_expect_lit(rig);
}

#define NO_VCI_EN	TWEAKS(BOOT_ON("iovcc"), BOOT_ON("vci"), FEW_WIRES), { .few_wires = 1 }

static const struct setup without_vci_en[] = {
	{ NULL, "co5300-qspi", NO_VCI_EN }, { NULL, "co5300-dsi", NO_VCI_EN },
};

RIG_PARAMS(without_vci_en)

/* VCI was on at the probe, as one that is always on would be. But this one does go off. */
static void reset_falls_before_a_boot_loaders_vci(struct kunit *test)
{
	struct rig *rig = take_over_co5300(test, true);

	rig_light(rig);
	rig_blank_to_off(rig);
	rig_expect_legal(rig);
}

/* The driver has never seen one of the two supplies on without the other. */
static void iovcc_stays_on_while_another_device_holds_vci(struct kunit *test)
{
	struct rig *rig = take_over_co5300(test, true);
	struct regulator *other = regulator_get(rig->panel, "vci");

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, other);
	KUNIT_EXPECT_EQ(test, regulator_enable(other), 0);
	rig_light(rig);
	rig_blank(rig);
	rig_sleep(RIG_REST_MS);
	KUNIT_EXPECT_TRUE(test, rig->slot->pin[PIN_IOVCC]);
	rig_expect_legal(rig);

	KUNIT_EXPECT_EQ(test, regulator_disable(other), 0);
	regulator_put(other);
}

/* The pin that the supply's regulator holds. */
#define BUSY(name, slot)	REF("panel", name, "gpio", LINE(slot, PIN_POWER), 0)

/* Each fails as late in its driver's probe as a device tree can make it. */
static const struct handover failures[] = {
	{ { "a busy pin", "kingtech", TWEAKS(BOOT_ON("vdd"), BUSY("enable-gpios", SLOT_EDP)) },
	  FULL_HD, 100 },
	{ { "a bad property", "huawei-platform", TWEAKS(BOOT_ON("vdd"), ENABLE_PIN, ROTATION(45)) },
	  HUAWEI, 100, BIT(PIN_ENABLE) | BIT(PIN_DBC) },
	{ { "a busy pin", "leadtek",
	    TWEAKS(BOOT_ON("vdd"), LVDS_ENABLE_PIN, BUSY("reverse-gpios", SLOT_LVDS)) },
	  XGA, 20, BIT(PIN_ENABLE) | BIT(PIN_SEL68) },
	{ { "a busy pin", "co5300-spi4", TWEAKS(CO5300_BOOT_ON, BUSY("te-gpios", SLOT_SPI)) } },
	{ { "the host refuses it", "co5300-dsi", TWEAKS(CO5300_BOOT_ON, COMMAND_MODE),
	    { .video_only = 1 } } },
};

RIG_PARAMS(failures)

static void a_probe_that_fails_changes_nothing(struct kunit *test)
{
	const struct handover *boot = test->param_value;
	struct rig *rig = rig_plug(test, &boot->setup);
	struct slot *slot = rig->slot;
	unsigned int pin;
	ktime_t start;

	boot_loader_shows_logo(rig, boot);
	start = ktime_get_boottime();

	KUNIT_EXPECT_FALSE(test, rig_apply(rig));
	rig_sleep(RIG_REST_MS);
	for (pin = 0; pin < PIN_COUNT; pin++)
		KUNIT_EXPECT_LE_MSG(test, max(slot->rose[pin], slot->fell[pin]), start,
				    "pin %u changed", pin);
	KUNIT_EXPECT_TRUE(test, slot->lit);
	rig_expect_legal(rig);

	/* No driver is there to switch it off. */
	rig_remove(rig);
	rig->slot = NULL;
}

static void a_wrong_hpd_pin_does_not_cut_the_power_under_video(struct kunit *test)
{
	struct rig *rig = RIG_PLUG(test, "kingtech", .tweaks =
				   TWEAKS(BOOT_ON("vdd"), REF("panel", "hpd-gpios", "gpio",
							      LINE(SLOT_EDP, PIN_TE), 0)));

	boot_loader_lights(rig->slot, &handovers[0]);
	rig_start(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.power_ups, 1);
	EXPECT_HAS(test, rig_debugfs(rig, "status"), "hpd: timeout\n");

	rig->no_framebuffer = true;
	rig_light(rig);
	rig_expect_lit(rig);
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

	rig->no_framebuffer = true;
	rig_light(rig);
	KUNIT_EXPECT_TRUE(test, rig->slot->pin[PIN_ENABLE]);
}

RIG_SUITE(takeover, "Tests of taking a panel over",
	  RIG_CASE(a_lit_lcd_goes_dark_before_its_video_restarts, handovers),
	  RIG_CASE(a_lit_lcd_keeps_its_power_under_running_video, handovers),
	  RIG_CASE(a_logo_stays_until_the_first_frame, readable),
	  RIG_CASE(any_other_co5300_is_reset, not_kept),
	  RIG_CASE(any_other_co5300_goes_off_without_a_modeset, not_kept),
	  RIG_CASE(a_co5300_left_lit_goes_off_at_an_early_unbind, amoleds),
	  KUNIT_CASE(a_modeset_during_the_probe_sends_the_init),
	  KUNIT_CASE(deep_standby_is_not_taken_for_a_picture),
	  RIG_CASE(reset_falls_before_a_boot_loaders_vci, without_vci_en),
	  RIG_CASE(iovcc_stays_on_while_another_device_holds_vci, without_vci_en),
	  RIG_CASE(a_probe_that_fails_changes_nothing, failures),
	  KUNIT_CASE(a_wrong_hpd_pin_does_not_cut_the_power_under_video),
	  RIG_CASE(an_undriven_enable_pin_is_taken_for_low, floating));

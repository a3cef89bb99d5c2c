// SPDX-License-Identifier: GPL-2.0-only
/* The power sequences. The models check both bounds; these check that no time is wasted. */

#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

#define PINS_HIGH	TWEAKS(MAPPING("jeida-18"), ROTATION(180))

struct due {
	const char *symbol;
	s64 ns;
};

#define KINGTECH { { "T8", MS(80) }, { "T9", MS(50) }, { "T10", 0 }, { "T12", MS(500) } }
#define LEADTEK { { "t2", MS(1) }, { "t3'", MS(10) }, { "t4", MS(200) }, { "t5", MS(200) }, \
		  { "t6", MS(50) }, { "t8", MS(500) } }
/* VCI-EN rises once the regulator core has waited for VCI, and 0.1 ms more. */
#define CO5300 { { "Ton1", US(1100) }, { "T3", MS(10) }, { "tRESET", MS(120) }, { "T5", 1 }, \
		 { "silence", MS(60) }, { "T8", 0 }, { "Toff1", 1 } }
#define SLOW_RAIL(node)	SET(node, "startup-delay-us", 9000)

static const struct sequence {
	struct setup setup;
	struct due intervals[8];
} sequences[] = {
	{ { .panel = "kingtech" }, KINGTECH },
	{ { .panel = "kingtech-platform" }, KINGTECH },
	{ { "video comes late", "kingtech", .knobs.video_delay_ms = 30 }, KINGTECH },
	{ { "no SINK_STATUS, so all of T7", "huawei-platform" },
	  { { "T8", MS(50) }, { "T10", 0 }, { "T12", MS(500) } } },
	{ { "valid video at once", "huawei", .knobs.valid_ms = 1 },
	  { { "T10", 0 }, { "T12", MS(500) } } },
	{ { NULL, "leadtek", PINS_HIGH, .depth = 18, .turn = 180 }, LEADTEK },
	{ { "slow rail", "leadtek", TWEAKS(SLOW_RAIL("vdd"), ROTATION(180)),
	    { .ramp_us = 9000 }, .turn = 180 }, LEADTEK },
	{ { "delays from the device tree", "leadtek",
	    TWEAKS(SET("panel", "leadtek,sequence-delays-ms", 4, 30, 400, 300, 150, 900),
		   ROTATION(180)), .turn = 180 },
	  { { "t2", MS(4) }, { "t3'", MS(30) }, { "t4", MS(400) }, { "t5", MS(300) },
	    { "t6", MS(150) }, { "t8", MS(880) } } },
	{ { .panel = "co5300-dsi" }, CO5300 },
	{ { .panel = "co5300-qspi" }, CO5300 },
	{ { .panel = "co5300-spi4" }, CO5300 },
	{ { .panel = "co5300-spi3" }, CO5300 },
	{ { "slow rail", "co5300-qspi",
	    TWEAKS(SLOW_RAIL("iovcc"), SLOW_RAIL("vci"), FEW_WIRES),
	    { .ramp_us = 9000, .few_wires = 1 } },
	  { { "Ton1", 1 }, { "T2", MS(10) }, { "T4", MS(60) } } },
};

RIG_PARAMS(sequences)

static void intervals_are_the_least_allowed(struct kunit *test)
{
	const struct sequence *sequence = test->param_value;
	struct rig *rig = rig_new(test, &sequence->setup);
	const struct due *due;

	rig_light(rig);
	rig_blank_to_off(rig);
	rig_light(rig);
	rig_expect_lit(rig);

	for (due = sequence->intervals; due->symbol; due++)
		rig_expect_interval(rig, due->symbol, due->ns);
}

/* The floor is the sheet's waits, 1 ms for each rail's rise, and 60 ms to HPD. */
static const struct floor {
	struct setup setup;
	int rested_ms, off_ms;	/* the second is what comes on top straight after blanking */
	bool polls_aux;
} floors[] = {
	{ { .panel = "kingtech" }, 1 + 60 + 80, 510 },
	{ { "HPD by the AUX channel", "kingtech", TWEAKS(DROP("panel", "hpd-gpios")) }, 141, 510 },
	{ { "no-hpd: AUX is polled", "kingtech",
	    TWEAKS(DROP("panel", "hpd-gpios"), FLAG("panel", "no-hpd")) }, 141, 510, true },
	{ { "no-hpd and no AUX: all of T3", "kingtech-platform",
	    TWEAKS(DROP("panel", "hpd-gpios"), FLAG("panel", "no-hpd")) }, 1 + 200 + 80, 510 },
	{ { "HPD at the end of T3", "kingtech", .knobs.hpd_ms = 200 }, 1 + 200 + 80, 510 },
	{ { .panel = "huawei" }, 1 + 60 + 20, 510 },
	{ { "no-hpd: all of T3", "huawei",
	    TWEAKS(DROP("panel", "hpd-gpios"), FLAG("panel", "no-hpd")) }, 1 + 200 + 20, 510 },
	{ { "a channel that cannot sense HPD", "huawei", TWEAKS(DROP("panel", "hpd-gpios")),
	    { .aux_blind = 1 } }, 1 + 200 + 20, 510 },
	{ { "valid video at the end of T7", "huawei", .knobs.valid_ms = 50 }, 1 + 60 + 50, 510 },
	{ { .panel = "leadtek" }, 1 + 1 + 10 + 200, 520 },
	{ { .panel = "co5300-dsi" }, 3 + 10 + 120 + 60, -3 - 10 },
	{ { .panel = "co5300-qspi" }, 3 + 10 + 120 + 60, -3 - 10 },
};

RIG_PARAMS(floors)

static s64 time_to_light(struct rig *rig)
{
	ktime_t start = ktime_get_boottime();

	rig_light(rig);

	return rig->slot->stats.lit_at - start;
}

/* HPD and SINK_STATUS are polled, which may cost a period each. */
static void light_comes_at_the_floor(struct kunit *test)
{
	const struct floor *floor = test->param_value;
	struct rig *rig = rig_new(test, &floor->setup);
	s64 rested = MS(floor->rested_ms), late = MS(2);

	/* A channel that is off leaves all of T3, and the 32 tries of the last poll. */
	if (floor->polls_aux && rig->slot->knobs.aux_in_probe) {
		rested = MS(1 + 200 + 80);
		late = MS(30);
	}

	rig->no_framebuffer = true;
	rig_prepare_picture(rig);
	rig_sleep(RIG_REST_MS);
	EXPECT_WITHIN(test, time_to_light(rig), rested, rested + late);

	rig_blank(rig);
	rested += MS(floor->off_ms);
	EXPECT_WITHIN(test, time_to_light(rig), rested - US(100), rested + late);
}

static const struct setup lcds[] = {
	{ .panel = "kingtech" }, { .panel = "huawei-platform" }, { .panel = "leadtek" },
};

RIG_PARAMS(lcds)

/* The model's rail has only just gone when it is plugged in. */
static void off_time_is_kept_after_probe_and_rebind(struct kunit *test)
{
	const char *symbol = test->param_value == &lcds[2] ? "t8" : "T12";
	struct rig *rig = rig_plug(test, test->param_value);
	ktime_t start = ktime_get_boottime();

	rig->no_framebuffer = true;
	KUNIT_ASSERT_TRUE(test, rig_apply(rig));

	/* Only on the AUX bus does the probe need the panel. */
	if (test->param_value != &lcds[0]) {
		KUNIT_EXPECT_LT_MSG(test, ktime_get_boottime() - start, MS(100), "it waited");
		KUNIT_EXPECT_EQ(test, rig->slot->stats.power_ups, 0);
	}
	rig_open(rig);
	rig_light(rig);

	rig_unbind(rig);
	rig_close(rig);
	KUNIT_ASSERT_TRUE(test, rig_bind(rig));
	rig_open(rig);
	rig_light(rig);

	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, slot_interval(rig->slot, symbol)->count, 2);
}

static void co5300_waits_before_an_early_sleep_in(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-dsi");

	rig_prepare_picture(rig);
	rig_flip(rig, rig->shown, NULL, 0);
	rig_sleep(60);
	rig_blank(rig);
	rig_expect_interval(rig, "T4", MS(60));
	rig_expect_interval(rig, "awake", MS(120));
}

static const struct setup hpd_sources[] = {
	{ "GPIO", "kingtech-platform" },
	{ "AUX channel", "huawei", TWEAKS(DROP("panel", "hpd-gpios")) },
};

RIG_PARAMS(hpd_sources)

static void missing_hpd_is_fixed_by_a_power_cycle(struct kunit *test)
{
	struct rig *rig = rig_plug(test, test->param_value);

	rig->no_framebuffer = true;
	rig->slot->knobs.hpd_misses = 2;
	rig_start(rig);
	rig_light(rig);

	rig_expect_lit(rig);
	rig_expect_interval(rig, "T12", MS(500));
	KUNIT_EXPECT_EQ(test, rig->slot->stats.power_ups, 3);
	EXPECT_LOGGED(rig, "HPD rose only at power cycle 3", 1);
}

static void no_hpd_at_all_leaves_the_panel_off(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	rig->no_framebuffer = true;
	rig_prepare_picture(rig);
	rig_sleep(RIG_REST_MS);
	rig->slot->stats.power_ups = 0;

	rig->slot->knobs.hpd_misses = 100;
	rig_light(rig);
	rig_expect_off(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.power_ups, 3);
	EXPECT_LOGGED(rig, "no HPD in 3 power cycles", 1);
	EXPECT_HAS(test, rig_debugfs(rig, "status"), "hpd: timeout\n");
	EXPECT_HAS(test, rig_debugfs(rig, "status"), "error: no HPD");

	rig->slot->knobs.hpd_misses = 0;
	rig_blank(rig);
	rig_light(rig);
	rig_expect_lit(rig);
	EXPECT_HAS(test, rig_debugfs(rig, "status"), "error: none\n");
}

static const struct setup kingtechs[] = {
	{ .panel = "kingtech" },
	{ "HPD at once", "kingtech", .knobs.hpd_ms = 1 },
	{ "a slow host", "kingtech", .knobs = { .hpd_ms = 1, .video_delay_ms = 100 } },
	{ NULL, "kingtech-platform", TWEAKS(REF("panel", "ddc-i2c-bus", "edp")) },
};

RIG_PARAMS(kingtechs)

/* The model holds both T4 and T12. */
static void a_mode_may_be_set_at_any_time_after_the_edid(struct kunit *test)
{
	static const unsigned int pauses_ms[] = { 0, 200, 350, 370, 390, 450, 520, 900, 3000 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(pauses_ms); i++) {
		struct rig *rig = rig_new(test, test->param_value);

		rig->no_framebuffer = true;
		rig_prepare_picture(rig);
		rig_sleep(pauses_ms[i]);
		rig_light(rig);
		rig_expect_lit(rig);
		KUNIT_EXPECT_NOT_NULL(test, slot_interval(rig->slot, "T4"));
		EXPECT_HAS(test, rig_debugfs(rig, "sequence"), "500.000 ok      HPD to video");
		rig_end(rig);
	}
}

static void idle_power_follows_runtime_pm(struct kunit *test)
{
	struct rig *rig = RIG(test, "huawei");

	KUNIT_EXPECT_STREQ(test, rig_sysfs(rig, "power/runtime_status"), "active\n");
	KUNIT_EXPECT_EQ(test, rig_store(rig, "power/autosuspend_delay_ms", "5000", 4), 0);
	rig_sleep(4900);
	KUNIT_EXPECT_TRUE(test, rig->slot->pin[PIN_POWER]);
	rig_sleep(1500);
	rig_expect_off(rig);
	KUNIT_EXPECT_STREQ(test, rig_sysfs(rig, "power/runtime_status"), "suspended\n");
}

/* Idle power then breaks T4 in the model, but the link is not trained on it. */
static void kingtech_is_cycled_if_a_user_kept_it_powered(struct kunit *test)
{
	struct rig *rig = RIG(test, "kingtech");

	KUNIT_EXPECT_EQ(test, rig_store(rig, "power/control", "on", 2), 0);
	rig->no_framebuffer = true;
	rig_prepare_picture(rig);
	rig_sleep(RIG_REST_MS);
	rig_light(rig);
	KUNIT_EXPECT_LT(test, slot_interval(rig->slot, "T4")->last, MS(1));
	KUNIT_EXPECT_EQ(test, rig->slot->violations--, 1);

	rig_blank_to_off(rig);
}

static void leadtek_enable_pin_follows_the_rail_and_keeps_t8(struct kunit *test)
{
	struct rig *rig = RIG(test, "leadtek", .knobs.rail_shared = 1, .tweaks =
			      TWEAKS(LVDS_ENABLE_PIN, FLAG("vdd", "regulator-always-on")));

	rig->no_framebuffer = true;
	rig_light(rig);
	rig_blank(rig);
	KUNIT_EXPECT_FALSE(test, rig->slot->pin[PIN_ENABLE]);
	rig_light(rig);
	EXPECT_WITHIN(test, rig->slot->rose[PIN_ENABLE] - rig->slot->fell[PIN_ENABLE], MS(520),
		      MS(520) + US(100));
}

static void edp_enable_pin_and_dbc_follow_the_rail(struct kunit *test)
{
	struct rig *rig = RIG(test, "huawei", .tweaks =
			      TWEAKS(ENABLE_PIN, FLAG("panel", "huawei,dynamic-backlight")));

	rig->no_framebuffer = true;
	rig_light(rig);
	KUNIT_EXPECT_TRUE(test, rig->slot->pin[PIN_ENABLE]);
	KUNIT_EXPECT_TRUE(test, rig->slot->pin[PIN_DBC]);
	KUNIT_EXPECT_FALSE(test, rig->slot->pin[PIN_BIST]);
	rig_blank_to_off(rig);
}

static void edp_enable_pin_keeps_t12_on_a_fixed_rail(struct kunit *test)
{
	struct rig *rig = RIG(test, "kingtech", .knobs.rail_shared = 1,
			      .tweaks = TWEAKS(ENABLE_PIN, FLAG("vdd", "regulator-always-on")));

	rig->no_framebuffer = true;
	rig_light(rig);
	rig_blank(rig);
	rig_light(rig);
	EXPECT_WITHIN(test, rig->slot->rose[PIN_ENABLE] - rig->slot->fell[PIN_ENABLE], MS(510),
		      MS(510) + US(100));
}

static void edp_backlight_over_aux(struct kunit *test)
{
	struct rig *rig = RIG(test, "kingtech", .tweaks = TWEAKS(AUX_BACKLIGHT),
			      .knobs.aux_backlight = 1);
	int round;

	KUNIT_EXPECT_EQ_MSG(test, rig_dim(rig, 200), 0, "it is not there after the probe");

	rig->no_framebuffer = true;
	for (round = 0; round < 2; round++) {
		rig_light(rig);
		rig_expect_lit(rig);
		KUNIT_EXPECT_EQ(test, rig_dim(rig, 0), 0);
		KUNIT_EXPECT_FALSE(test, rig->slot->lit);
		KUNIT_EXPECT_EQ(test, rig_dim(rig, 100), 0);
		KUNIT_EXPECT_TRUE(test, rig->slot->lit);
		rig_blank(rig);

		/* This must not reach the unpowered panel. */
		KUNIT_EXPECT_EQ(test, rig_dim(rig, 50), 0);
	}
}

static void leadtek_backlight_keeps_frequency_and_duty(struct kunit *test)
{
	struct rig *rig = RIG(test, "leadtek");
	unsigned int level;

	rig->no_framebuffer = true;
	rig_light(rig);
	for (level = 0; !rig_dim(rig, level); level++)
		KUNIT_EXPECT_EQ(test, rig->slot->lit, level > 0);
	KUNIT_EXPECT_EQ(test, level, 16);
}

static void record_shows_what_was_done_beside_the_limits(struct kunit *test)
{
	struct rig *rig = RIG(test, "leadtek", .knobs.video_delay_ms = 60);

	rig->no_framebuffer = true;
	EXPECT_HAS(test, rig_debugfs(rig, "status"), "state: off\n");
	rig_light(rig);
	EXPECT_HAS(test, rig_debugfs(rig, "status"), "state: lit\n");
	EXPECT_HAS(test, rig_debugfs(rig, "sequence"), "\nt4          200.0");
	EXPECT_HAS(test, rig->text, "200.000    500.000 ok ");
	EXPECT_HAS(test, rig->text, "\nt5                -    200.000    500.000 - ");

	/* The host was too slow for t3, which model and record must both say. */
	EXPECT_HAS(test, rig->text, "\nt3-vdd       71.0");
	EXPECT_HAS(test, rig->text, "50.000 LONG");
	KUNIT_EXPECT_EQ(test, slot_interval(rig->slot, "t3")->broken, 1);
	rig->slot->violations--;
}

RIG_SUITE(power, "Tests of the panels' power sequences",
	  RIG_CASE(intervals_are_the_least_allowed, sequences),
	  RIG_CASE(light_comes_at_the_floor, floors),
	  RIG_CASE(off_time_is_kept_after_probe_and_rebind, lcds),
	  KUNIT_CASE(co5300_waits_before_an_early_sleep_in),
	  RIG_CASE(missing_hpd_is_fixed_by_a_power_cycle, hpd_sources),
	  RIG_CASE(no_hpd_at_all_leaves_the_panel_off, hpd_sources),
	  RIG_CASE(a_mode_may_be_set_at_any_time_after_the_edid, kingtechs),
	  KUNIT_CASE(idle_power_follows_runtime_pm),
	  KUNIT_CASE(kingtech_is_cycled_if_a_user_kept_it_powered),
	  KUNIT_CASE(leadtek_enable_pin_follows_the_rail_and_keeps_t8),
	  KUNIT_CASE(edp_enable_pin_and_dbc_follow_the_rail),
	  KUNIT_CASE(edp_enable_pin_keeps_t12_on_a_fixed_rail),
	  KUNIT_CASE(edp_backlight_over_aux),
	  KUNIT_CASE(leadtek_backlight_keeps_frequency_and_duty),
	  KUNIT_CASE(record_shows_what_was_done_beside_the_limits));

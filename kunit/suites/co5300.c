// SPDX-License-Identifier: GPL-2.0-only
/* The CO5300's commands and its AMOLED features, on every bus. */

#include "../board/faults.h"
#include "../board/models/co5300.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

#define WINDOW		"2a 00 16 01 af, 2b 00 00 01 f5"
#define ROUND_WINDOW	"2a 00 06 01 d7, 2b 00 00 01 d1"
#define INIT(format)	"3a " format ", 35 00, 53 20, 51 00, 63 ff, " WINDOW
#define SPI_WAKE	", 11, 29, 51 c0"
/* On one line, the rows from @next on do not fit between sleep-out and display-on. */
#define SLOW_WAKE(last, next)	", 2b 00 00 " last SPI_WAKE ", 2b " next " 01 f5"
#define EIGHT_BITS	"fe 00, c4 80, " INIT("55") SLOW_WAKE("01 99", "01 9a")
#define NINE_BITS	"fe 00, c4 80, " INIT("55") SLOW_WAKE("01 6b", "01 6c")
#define LANES(value)	"fe 20, f4 5a, f5 59, fe 80, 03 " value ", fe 00, "

static const struct stream {
	struct setup setup;
	const char *commands;
} streams[] = {
	{ { .panel = "co5300-dsi" }, "fe 00, " INIT("77") ", 11, 29, 51 c0" },
	{ { "one lane, said so", "co5300-dsi", TWEAKS(SET("panel", "dsi-lanes", 1)) },
	  "fe 00, " LANES("00") INIT("77") ", 11, 29, 51 c0" },
	{ { "two lanes", "co5300-dsi", TWEAKS(SET("panel", "dsi-lanes", 2)) },
	  "fe 00, " LANES("01") INIT("77") ", 11, 29, 51 c0" },
	{ { "RGB565", "co5300-dsi", TWEAKS(FORMAT("rgb565")), .depth = 16 },
	  "fe 00, " INIT("55") ", 11, 29, 51 c0" },
	{ { "command mode", "co5300-dsi", TWEAKS(COMMAND_MODE) },
	  "fe 00, " INIT("77") ", 11, 29, 51 c0" },
	{ { "command mode, RGB565", "co5300-dsi", TWEAKS(COMMAND_MODE, FORMAT("rgb565")),
	    .depth = 16 }, "fe 00, 36 08, " INIT("55") ", 11, 29, 51 c0" },
	{ { .panel = "co5300-qspi" }, "fe 00, c4 80, " INIT("55") SPI_WAKE },
	{ { .panel = "co5300-qspi1" }, EIGHT_BITS },
	{ { "spi-mem only", "co5300-qspi1", .knobs.mem_only = 1 }, EIGHT_BITS },
	{ { .panel = "co5300-spi4" }, EIGHT_BITS },
	{ { .panel = "co5300-spi3" }, NINE_BITS },
	{ { "9-bit words", "co5300-spi3", .knobs.nine_bit = 1 }, NINE_BITS },
	{ { "RGB888", "co5300-qspi", TWEAKS(FORMAT("rgb888")), .depth = 24 },
	  "fe 00, c4 80, " INIT("77") SPI_WAKE },
	{ { "extra init, power page allowed", "co5300-round",
	    TWEAKS(EXTRA_INIT(0x58, 1, 0x07, 0xfe, 1, 0x40, 0x11, 2, 1, 2),
		   FLAG("panel", "chipone,allow-power-page")), { .power_page = 1 } },
	  "fe 00, c4 80, 3a 55, 35 00, 53 20, 51 00, 63 ff, " ROUND_WINDOW
	  ", 58 07, fe 40, 11 01 02, fe 00" SPI_WAKE },
};

RIG_PARAMS(streams)

static void commands_are_these_and_no_others(struct kunit *test)
{
	const struct stream *stream = test->param_value;
	struct rig *rig = rig_new(test, &stream->setup);
	char *commands = rig->slot->commands;
	int round;

	for (round = 0; round < 2; round++) {
		commands[0] = '\0';
		rig_light(rig);
		rig_expect_lit(rig);
		KUNIT_EXPECT_STREQ(test, commands, stream->commands);

		commands[0] = '\0';
		rig_blank(rig);
		KUNIT_EXPECT_STREQ(test, commands, rig_is_spi(rig) ? "28, 10" : "51 00, 28, 10");
	}
}

static void the_window_starts_at_the_offsets(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-round", .knobs.other_panel = 1,
			      .tweaks = TWEAKS(SET("panel", "chipone,row-offset", 4)));

	rig_light(rig);
	EXPECT_HAS(test, rig->slot->commands, "2a 00 06 01 d7, 2b 00 04 01 d5, 11");
}

static ktime_t time_of_command(struct slot *slot, u8 command)
{
	const struct event *event;

	for (event = slot->events; event < slot->events + slot->event_count; event++)
		if (!strcmp(event->signal, "command") && event->value == command)
			return event->at;

	return 0;
}

static void an_init_sequence_may_hold_delays(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-round", .tweaks =
			      TWEAKS(EXTRA_INIT(0xb0, 0x81, 7, 25, 0xb1, 0x80, 200, 0xb2, 0)));
	struct slot *slot = rig->slot;

	rig_light(rig);
	rig_expect_lit(rig);
	EXPECT_HAS(test, slot->commands, ", b0 07, b1, b2, fe 00, 11");
	EXPECT_WITHIN(test, time_of_command(slot, 0xb1) - time_of_command(slot, 0xb0), MS(25),
		      MS(25) + US(50));
	EXPECT_WITHIN(test, time_of_command(slot, 0xb2) - time_of_command(slot, 0xb1), MS(200),
		      MS(200) + US(50));
}

static const struct setup buses[] = {
	{ .panel = "co5300-dsi" },
	{ "command mode", "co5300-dsi", TWEAKS(COMMAND_MODE) },
	{ .panel = "co5300-qspi" }, { .panel = "co5300-spi4" }, { .panel = "co5300-spi3" },
};

RIG_PARAMS(buses)

static void expect_controls(struct rig *rig, unsigned int level, bool high_brightness, bool idle)
{
	struct co5300_model_state state = co5300_model_state(rig->slot);

	KUNIT_EXPECT_EQ(rig->test, state.level, level);
	KUNIT_EXPECT_EQ(rig->test, state.high_brightness, high_brightness);
	KUNIT_EXPECT_EQ(rig->test, state.idle, idle);
	KUNIT_EXPECT_STREQ(rig->test, rig_sysfs(rig, "high_brightness_mode"),
			   high_brightness ? "1\n" : "0\n");
	KUNIT_EXPECT_STREQ(rig->test, rig_sysfs(rig, "idle_mode"), idle ? "1\n" : "0\n");
}

static void set_controls(struct rig *rig, unsigned int level, bool high_brightness, bool idle)
{
	KUNIT_EXPECT_EQ(rig->test, rig_dim(rig, level), 0);
	KUNIT_EXPECT_EQ(rig->test, rig_switch(rig, "high_brightness_mode", high_brightness), 0);
	KUNIT_EXPECT_EQ(rig->test, rig_switch(rig, "idle_mode", idle), 0);
}

static void controls_act_at_once_and_survive_blanking(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	rig_light(rig);
	expect_controls(rig, 192, false, false);
	set_controls(rig, 255, true, true);
	expect_controls(rig, 255, true, true);
	KUNIT_EXPECT_EQ(test, rig_dim(rig, 7), 0);
	expect_controls(rig, 7, true, true);

	rig_blank(rig);
	rig_light(rig);
	expect_controls(rig, 7, true, true);
	set_controls(rig, 9, false, false);
	expect_controls(rig, 9, false, false);
	rig_expect_lit(rig);

	KUNIT_EXPECT_EQ(test, rig_dim(rig, 0), 0);
	KUNIT_EXPECT_FALSE(test, rig->slot->lit);
}

static void controls_set_in_the_dark_wait_for_light(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	set_controls(rig, 33, true, true);
	KUNIT_EXPECT_STREQ(test, rig->slot->commands, "");
	rig_expect_off(rig);

	rig_light(rig);
	expect_controls(rig, 33, true, true);
}

static const struct setup readers[] = {
	{ NULL, "co5300-dsi", TWEAKS(HEALTH(500)) },
	{ "good reads return 0", "co5300-dsi", TWEAKS(HEALTH(500)), { .read_gives_0 = 1 } },
	{ "command mode", "co5300-dsi", TWEAKS(HEALTH(500), COMMAND_MODE) },
	{ NULL, "co5300-qspi", TWEAKS(HEALTH(500)) },
	{ "spi-mem only, 10 MHz", "co5300-qspi",
	  TWEAKS(HEALTH(500), SET("panel", "spi-max-frequency", 10000000)), { .mem_only = 1 } },
	{ NULL, "co5300-qspi1", TWEAKS(HEALTH(500)) },
	{ NULL, "co5300-spi4", TWEAKS(HEALTH(500)) },
	{ NULL, "co5300-spi3", TWEAKS(HEALTH(500)) },
	{ "9-bit words", "co5300-spi3", TWEAKS(HEALTH(500)), { .nine_bit = 1 } },
};

RIG_PARAMS(readers)

static void health_check_restores_a_panel_that_reset_itself(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	int round;

	rig_light(rig);
	set_controls(rig, 77, true, true);
	rig->setup.depth = 3;
	rig_sleep(3000);
	KUNIT_EXPECT_EQ_MSG(test, rig->slot->stats.resets, 0, "a healthy panel was reset");

	for (round = 1; round <= 2; round++) {
		co5300_model_discharge(rig->slot);
		KUNIT_EXPECT_FALSE(test, rig->slot->lit);
		rig_sleep(6000);
		rig_expect_lit(rig);
		expect_controls(rig, 77, true, true);
		KUNIT_EXPECT_EQ(test, rig->slot->stats.resets, round);
	}
	EXPECT_LOGGED(rig, "has reset itself", 2);

	rig_blank(rig);
	rig_sleep(3000);
	rig_expect_off(rig);
}

static void a_panel_that_cannot_be_restored_is_not_called_lit(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	rig_light(rig);
	co5300_model_discharge(rig->slot);
	board_faults = (struct faults){ .at = 1, .run = UINT_MAX };
	rig_sleep(3000);
	board_faults = (struct faults){ };
	EXPECT_HAS(test, rig_debugfs(rig, "status"), "state: powered\n");
	EXPECT_HAS(test, rig_debugfs(rig, "status"), "error: cannot send command");

	rig_sleep(3000);
	rig_expect_lit(rig);
	EXPECT_HAS(test, rig_debugfs(rig, "status"), "state: lit\n");
	EXPECT_HAS(test, rig_debugfs(rig, "status"), "error: none\n");
}

/* One run of the check for each step that could be the first to fail. */
static void health_check_shows_nothing_that_it_could_not_repaint(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi", .tweaks = TWEAKS(HEALTH(500)));
	unsigned int step;

	rig_light(rig);
	for (step = 1; step < 32; step++) {
		co5300_model_discharge(rig->slot);

		/* Enough for both tries of a frame, the second failing at its window. */
		board_faults = (struct faults){ .at = step, .run = 4 };
		rig_sleep(3000);
		KUNIT_EXPECT_EQ(test, board_faults.run, 0);
		rig_expect_lit(rig);
	}
}

static void health_check_is_off_unless_asked_for(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi");

	rig_light(rig);
	co5300_model_discharge(rig->slot);
	rig_sleep(10000);
	KUNIT_EXPECT_FALSE(test, rig->slot->lit);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.resets, 0);
}

static void health_check_gives_up_on_an_unwired_read_line(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi", .tweaks = TWEAKS(HEALTH(500)),
			      .knobs.sdo_open = 1);

	rig_light(rig);
	rig_sleep(5000);
	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.resets, 0);
	EXPECT_LOGGED(rig, "cannot read the panel; the check is off", 1);
}

static const struct reader {
	struct setup setup;
	bool reads;
} fast_readers[] = {
	/* Linux can slow a single spi-mem operation down only since 6.14, or by a backport. */
	{ { "spi-mem", "co5300-qspi", TWEAKS(HEALTH(500)), { .mem_only = 1 } },
	  SLOWS_ONE_OPERATION },
	{ { "like FlexSPI", "co5300-qspi", TWEAKS(HEALTH(500)),
	    { .mem_only = 1, .one_clock = 1, .max_transfer = 1024, .transfer_us = 90 } } },
	{ { "like STM32 QSPI", "co5300-qspi", TWEAKS(HEALTH(500)), { .one_clock = 1 } } },
	{ { "nothing below 24 MHz", "co5300-qspi", TWEAKS(HEALTH(500)),
	    { .mem_only = 1, .least_hz = 24000000 } } },
	{ { "one clock", "co5300-spi4", TWEAKS(HEALTH(500)), { .one_clock = 1 } } },
};

RIG_PARAMS(fast_readers)

/* The model objects to a read that is too fast for its bus. */
static void health_check_never_reads_too_fast(struct kunit *test)
{
	const struct reader *reader = test->param_value;
	struct rig *rig = rig_new(test, &reader->setup);

	rig_light(rig);
	rig_sleep(2000);
	rig_expect_lit(rig);

	co5300_model_discharge(rig->slot);
	rig_sleep(2000);
	KUNIT_EXPECT_EQ(test, rig->slot->lit, reader->reads);
	EXPECT_LOGGED(rig, rig->slot->type->strap == STRAP_QUAD ? "cannot read at 10 MHz" :
								  "cannot read at 3 MHz",
		      !reader->reads);
}

static void a_write_that_times_out_is_tried_again(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-dsi");

	rig_prepare_picture(rig);
	board_faults = (struct faults){ .at = 3, .run = 1 };
	rig_light(rig);

	KUNIT_EXPECT_STREQ(test, board_faults.kind, "dsi");
	rig_expect_lit(rig);
	EXPECT_LOGGED(rig, "command 35 needed 2 tries", 1);
}

static void one_failure_does_not_hide_another(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi");
	int round;

	rig_light(rig);
	board_faults = (struct faults){ .at = 1, .run = 100 };
	for (round = 0; round < 3; round++) {
		KUNIT_EXPECT_NE(test, rig_dim(rig, 10), 0);
		KUNIT_EXPECT_NE(test, rig_switch(rig, "idle_mode", true), 0);
	}
	board_faults = (struct faults){ };

	EXPECT_LOGGED(rig, "cannot send command 51", 1);
	EXPECT_LOGGED(rig, "cannot send command 39", 1);
	EXPECT_HAS(test, rig_debugfs(rig, "status"), "error: cannot send command 51");
}

#define DEFAULT(level)	SET("panel", "default-brightness", level)
#define MOST(level)	SET("panel", "max-brightness", level)

static const struct brightness {
	struct setup setup;
	unsigned int level, most, warnings;
} brightnesses[] = {
	{ { "both", "co5300-qspi", TWEAKS(DEFAULT(40), MOST(100)) }, 40, 100 },
	{ { "both", "co5300-dsi", TWEAKS(DEFAULT(40), MOST(100)) }, 40, 100 },
	{ { "only a default", "co5300-qspi", TWEAKS(DEFAULT(255)) }, 255, 255 },
	{ { "only a limit", "co5300-qspi", TWEAKS(MOST(100)) }, 100, 100 },
	{ { "above the limit", "co5300-dsi", TWEAKS(DEFAULT(101), MOST(100)) }, 100, 100, 1 },
	{ { "a limit above 255", "co5300-qspi", TWEAKS(MOST(256)) }, 192, 255, 1 },
	{ { "a limit of 0", "co5300-qspi", TWEAKS(MOST(0)) }, 1, 1, 1 },
};

RIG_PARAMS(brightnesses)

static void the_device_tree_sets_and_limits_brightness(struct kunit *test)
{
	const struct brightness *due = test->param_value;
	struct rig *rig = rig_new(test, &due->setup);

	rig_light(rig);
	KUNIT_EXPECT_EQ(test, co5300_model_state(rig->slot).level, due->level);
	KUNIT_EXPECT_EQ(test, rig_complaints(rig), due->warnings);

	KUNIT_EXPECT_EQ(test, rig_dim(rig, due->most), 0);
	KUNIT_EXPECT_EQ(test, rig_dim(rig, due->most + 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, rig_switch(rig, "high_brightness_mode", true), 0);
	KUNIT_EXPECT_EQ(test, co5300_model_state(rig->slot).level, due->most);
}

#define MOVES_TE	EXTRA_INIT(0x44, 2, 0x01, 0xd1, 0x34, 0, 0x35, 1, 1, \
				   0xfe, 1, 0x20, 0x44, 1, 7)

static const struct setup vendor_inits[] = {
	{ NULL, "co5300-qspi", TWEAKS(MOVES_TE) },
	{ NULL, "co5300-dsi", TWEAKS(MOVES_TE, COMMAND_MODE) },
};

RIG_PARAMS(vendor_inits)

/* On another page, 44 is another register. */
static void the_init_sequence_cannot_change_te(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	rig_light(rig);
	rig_expect_lit(rig);
	EXPECT_HAS(test, rig->slot->commands, "2b 00 00 01 f5, fe 20, 44 07, fe 00");
}

/* The model objects to the others. */
static void the_init_sequence_cannot_turn_the_picture(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi", .tweaks =
			      TWEAKS(EXTRA_INIT(0x36, 1, 0x38, 0x36, 1, 0x00,
						0xfe, 1, 0x20, 0x36, 1, 0xf0)));

	rig_light(rig);
	rig_expect_lit(rig);
	EXPECT_HAS(test, rig->slot->commands, "36 08, 36 00, fe 20, 36 f0, fe 00");
	EXPECT_LOGGED(rig, "use rotation", 1);
}

RIG_SUITE(co5300, "Tests of the CO5300's commands and features",
	  RIG_CASE(commands_are_these_and_no_others, streams),
	  KUNIT_CASE(the_window_starts_at_the_offsets),
	  KUNIT_CASE(an_init_sequence_may_hold_delays),
	  RIG_CASE(controls_act_at_once_and_survive_blanking, buses),
	  RIG_CASE(controls_set_in_the_dark_wait_for_light, buses),
	  RIG_CASE(health_check_restores_a_panel_that_reset_itself, readers),
	  RIG_CASE(a_panel_that_cannot_be_restored_is_not_called_lit, readers),
	  KUNIT_CASE(health_check_shows_nothing_that_it_could_not_repaint),
	  KUNIT_CASE(health_check_is_off_unless_asked_for),
	  KUNIT_CASE(health_check_gives_up_on_an_unwired_read_line),
	  RIG_CASE(health_check_never_reads_too_fast, fast_readers),
	  KUNIT_CASE(a_write_that_times_out_is_tried_again),
	  KUNIT_CASE(one_failure_does_not_hide_another),
	  RIG_CASE(the_device_tree_sets_and_limits_brightness, brightnesses),
	  KUNIT_CASE(the_init_sequence_cannot_turn_the_picture),
	  RIG_CASE(the_init_sequence_cannot_change_te, vendor_inits));

// SPDX-License-Identifier: GPL-2.0-only
/* Virtual hosts with a real one's compatible and habits. The panel's node asks for nothing. */

#include <linux/spi/spi.h>

#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

#define DSI_HOST(name)	STR("dsi", "compatible", name "\0drm-panels,virtual-dsi")
#define SPI_HOST(name)	STR("spi", "compatible", name "\0drm-panels,virtual-spi")
#define SUN6I		{ .deaf_in_video = 1, .enable_first = 1, .slow_long_writes = 1 }

static const struct setup no_commands[] = {
	{ "A31", "co5300-dsi", TWEAKS(DSI_HOST("allwinner,sun6i-a31-mipi-dsi")), SUN6I },
	{ "A64", "co5300-dsi", TWEAKS(DSI_HOST("allwinner,sun50i-a64-mipi-dsi")), SUN6I },
	{ "D1", "co5300-dsi", TWEAKS(DSI_HOST("allwinner,sun50i-a100-mipi-dsi")), SUN6I },
	{ "RK3576", "co5300-dsi", TWEAKS(DSI_HOST("rockchip,rk3576-mipi-dsi2")),
	  { .deaf_in_video = 1 } },
};

RIG_PARAMS(no_commands)

static void a_host_without_commands_in_video_lights_in_time(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);
	ktime_t start = ktime_get_boottime();

	rig_light(rig);
	EXPECT_WITHIN(test, rig->slot->stats.lit_at - start, MS(193), MS(203));

	/* Memory that is not cleared shows until the first frame of video. */
	if (rig->slot->knobs.slow_long_writes) {
		KUNIT_EXPECT_STREQ(test, rig->slot->violation, "stale memory is shown");
		KUNIT_EXPECT_LT(test, rig->slot->video.since - rig->slot->stats.lit_at, MS(1));
		rig->slot->violations--;
	}
	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.dropped, 0);
	KUNIT_EXPECT_EQ(test, rig_complaints(rig), 0);
}

#define RK3568	DSI_HOST("rockchip,rk3568-mipi-dsi")
#define VOP2	.lines_of_4 = 1

static const struct line {
	struct setup setup;
	unsigned int width;
	const char *columns;
} lines[] = {
	{ { "RK3568", "co5300-dsi", TWEAKS(RK3568), { VOP2 } }, 412, "2a 00 16 01 b1" },
	{ { "RK3588", "co5300-dsi", TWEAKS(DSI_HOST("rockchip,rk3588-mipi-dsi2")),
	    { VOP2, .deaf_in_video = 1 } }, 412, "2a 00 16 01 b1" },
	{ { "a panel-timing with a short porch", "co5300-dsi",
	    TWEAKS(RK3568, PANEL_TIMING(13000000, 410, 1, 2, 5, 502, 7, 2, 5)), { VOP2 } },
	  412, "2a 00 16 01 b1" },
	{ { "466 pixels", "co5300-dsi",
	    TWEAKS(RK3568, STR("panel", "compatible", "chipone,co5300"),
		   SET("panel", "chipone,resolution", 466, 466),
		   SET("panel", "chipone,column-offset", 6)), { VOP2, .round_panel = 1 } },
	  468, "2a 00 06 01 d9" },
	{ { "another host", "co5300-dsi" }, 410, "2a 00 16 01 af" },
};

RIG_PARAMS(lines)

static void a_line_is_padded_where_the_host_needs_it(struct kunit *test)
{
	const struct line *line = test->param_value;
	struct rig *rig = rig_new(test, &line->setup);

	rig_light(rig);
	KUNIT_EXPECT_EQ(test, rig->mode.hdisplay, line->width);
	KUNIT_EXPECT_GT(test, rig->mode.hsync_start, rig->mode.hdisplay);
	KUNIT_EXPECT_EQ(test, drm_mode_vrefresh(&rig->mode), 60);
	EXPECT_HAS(test, rig->slot->commands, line->columns);
	rig_expect_lit(rig);
}

#define MCDE	{ .takes_rates = RATES_EXACT }

static const struct setup rates[] = {
	{ "MCDE", "co5300-dsi", .knobs = MCDE },
	{ "MCDE, two lanes of RGB565", "co5300-dsi",
	  TWEAKS(SET("panel", "dsi-lanes", 2), FORMAT("rgb565")), MCDE, .depth = 16 },
	{ "OMAP", "co5300-dsi", TWEAKS(DSI_HOST("ti,omap4-dsi"), COMMAND_MODE),
	  { .takes_rates = RATES_ARE_CLOCKS } },
};

RIG_PARAMS(rates)

/* The host holds them against the datasheet. */
static void the_lane_rates_suit_a_host_that_takes_them(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	rig_light(rig);
	rig_expect_lit(rig);
}

static void quad_writes_are_avoided_where_they_go_on_one_line(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi", .tweaks = TWEAKS(SPI_HOST("aspeed,ast2600-spi")),
			      .knobs = { .mem_only = 1, .writes_on_one_line = 1 });

	rig_light(rig);
	rig_expect_lit(rig);
	EXPECT_LOGGED(rig, "one line is used", 1);
}

#define NO_CLOCK	DROP("panel", "spi-max-frequency")

static const struct clock {
	struct setup setup;
	u32 hz;
} clocks[] = {
	{ { NULL, "co5300-qspi", TWEAKS(NO_CLOCK) }, 40000000 },
	{ { NULL, "co5300-spi4", TWEAKS(NO_CLOCK) }, 40000000 },
	{ { "SFC", "co5300-qspi", TWEAKS(NO_CLOCK, SPI_HOST("rockchip,sfc")) }, 50000000 },
};

RIG_PARAMS(clocks)

static void a_tree_without_a_clock_gets_the_default(struct kunit *test)
{
	const struct clock *clock = test->param_value;
	struct rig *rig = rig_new(test, &clock->setup);

	KUNIT_EXPECT_EQ(test, to_spi_device(rig->panel)->max_speed_hz, clock->hz);
	rig_light(rig);
	rig_expect_lit(rig);
}

RIG_SUITE(unasked, "Tests of what the drivers do unasked for a host",
	  RIG_CASE(a_host_without_commands_in_video_lights_in_time, no_commands),
	  RIG_CASE(a_line_is_padded_where_the_host_needs_it, lines),
	  RIG_CASE(the_lane_rates_suit_a_host_that_takes_them, rates),
	  KUNIT_CASE(quad_writes_are_avoided_where_they_go_on_one_line),
	  RIG_CASE(a_tree_without_a_clock_gets_the_default, clocks));

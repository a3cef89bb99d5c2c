// SPDX-License-Identifier: GPL-2.0-only
/* A bad device tree fails the probe with one line that names the cause, and powers nothing. */

#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

#define BAD(panel, line, ...)	{ line, panel, TWEAKS(__VA_ARGS__) }
#define XGA(hz, hbp, vbp)	PANEL_TIMING(hz, 1024, 24, 136, hbp, 768, 3, 6, vbp)
#define TAKEN(slot)		LINE(slot, PIN_BL_EN), 0
#define WAIT			0xb0, 0x80, 255
#define DISABLED(node)		STR(node, "status", "disabled")

static const u8 zeros[514];
static const u8 long_command[35] = { 0xb0, 33 };

/* A case's name is what the line must say. */
static const struct setup refusals[] = {
	BAD("leadtek", "clock-frequency 74250000 is outside 52000000..71000000",
	    XGA(74250000, 160, 29)),
	BAD("leadtek", "horizontal total 1484 is outside 1114..1400", XGA(65000000, 300, 29)),
	BAD("leadtek", "vertical total 877 is outside 778..845", XGA(65000000, 160, 100)),
	BAD("leadtek", "hactive 800 is outside 1024..1024", GOOD_XGA,
	    SET("panel-timing", "hactive", 800)),
	BAD("leadtek", "hsync-len 0 is outside", GOOD_XGA, SET("panel-timing", "hsync-len", 0)),
	BAD("leadtek", "vback-porch must be one cell or three", GOOD_XGA,
	    DROP("panel-timing", "vback-porch")),
	BAD("leadtek", "hsync-active 2 is outside", GOOD_XGA,
	    SET("panel-timing", "hsync-active", 2)),
	BAD("leadtek", "cannot do interlaced", GOOD_XGA, FLAG("panel-timing", "interlaced")),
	BAD("leadtek", "data-mapping: \"vesa-18\" is not one of",
	    MAPPING("vesa-18")),
	BAD("leadtek", "data-mapping:", FLAG("panel", "data-mapping")),
	BAD("leadtek", "rotation: must be 0, 90", ROTATION(45)),
	BAD("leadtek", "leadtek,reverse-inverted: needs reverse-gpios",
	    FLAG("panel", "leadtek,reverse-inverted"), DROP("panel", "reverse-gpios")),
	BAD("leadtek", "leadtek,sequence-delays-ms: must be 6 cell",
	    SET("panel", "leadtek,sequence-delays-ms", 1, 10)),
	BAD("leadtek", "leadtek,sequence-delays-ms: 2001 is outside 0..2000",
	    SET("panel", "leadtek,sequence-delays-ms", 1, 10, 200, 200, 50, 2001)),
	BAD("leadtek", "sel68-gpios: cannot get",
	    REF("panel", "sel68-gpios", "gpio", TAKEN(SLOT_LVDS))),
	BAD("leadtek", "backlight: supplier /lvds-backlight is disabled", DISABLED("backlight")),
	BAD("leadtek", "power-supply: supplier /lvds-vdd is disabled", DISABLED("vdd")),
	BAD("leadtek", "power-supply: points to no node", SET("panel", "power-supply", 0x7777)),

	BAD("kingtech", "140000000 is outside 151600000..154040000, 126350000..128350000",
	    PANEL_TIMING(140000000, 1920, 80, 54, 196, 1080, 6, 8, 38)),
	BAD("huawei", "clock-frequency 360000001 is outside 1000000..360000000",
	    PANEL_TIMING(360000001, 2160, 48, 32, 80, 1440, 3, 10, 27)),
	BAD("huawei", "horizontal total 4096 is outside 2161..4095",
	    PANEL_TIMING(206020000, 2160, 48, 32, 1856, 1440, 3, 10, 27)),
	BAD("huawei", "vertical total 4096 is outside 1441..4095",
	    PANEL_TIMING(206020000, 2160, 48, 32, 80, 1440, 3, 10, 2643)),
	BAD("huawei", "refresh rate 3 is outside 20..500",
	    PANEL_TIMING(10000000, 2160, 48, 32, 80, 1440, 3, 10, 27)),
	BAD("kingtech", "no-hpd: contradicts hpd-gpios", FLAG("panel", "no-hpd")),
	BAD("kingtech", "dbc-gpios: this panel has no DBC_EN",
	    REF("panel", "dbc-gpios", "gpio", LINE(SLOT_EDP, PIN_DBC), 0)),
	BAD("huawei", "huawei,dynamic-backlight: needs dbc-gpios",
	    FLAG("panel", "huawei,dynamic-backlight"), DROP("panel", "dbc-gpios")),
	BAD("kingtech-platform", "rotation: must be 0, 90", FLAG("panel", "rotation")),
	BAD("kingtech-platform", "hpd-gpios: cannot get",
	    REF("panel", "hpd-gpios", "gpio", TAKEN(SLOT_EDP))),
	BAD("kingtech-platform", "enable-gpios: cannot get",
	    REF("panel", "enable-gpios", "gpio", TAKEN(SLOT_EDP))),
	BAD("huawei", "backlight: supplier /edp-backlight is disabled", DISABLED("backlight")),

	BAD("co5300-dsi", "vci-supply: supplier /regulator-dsi-vci is disabled", DISABLED("vci")),
	BAD("co5300-dsi", "dsi-lanes: 4 is outside 1..2", SET("panel", "dsi-lanes", 4)),
	BAD("co5300-dsi", "clock-frequency 20833334 is outside 3333334..20833333",
	    PANEL_TIMING(20833334, 410, 7, 2, 5, 502, 7, 2, 5)),
	BAD("co5300-dsi", "chipone,pixel-format: \"rgb666\" is not one of rgb565 rgb888",
	    FORMAT("rgb666")),
	{ "the DSI host will not do command mode", "co5300-dsi",
	  TWEAKS(COMMAND_MODE), { .video_only = 1 } },

	{ "the controller cannot do quad SPI", "co5300-qspi", .knobs.no_quad = 1 },
	{ "must be 4 on a controller for flash", "co5300-spi4", .knobs.mem_only = 1 },
	{ "transfers carry 3 bytes; 4 are needed", "co5300-spi4", .knobs.max_transfer = 3 },
	BAD("co5300-qspi", "spi-tx-bus-width: 2 is not 1 or 4",
	    SET("panel", "spi-tx-bus-width", 2)),
	BAD("co5300-qspi", "spi-cpha: the panel needs SPI mode 0", FLAG("panel", "spi-cpha")),
	BAD("co5300-qspi", "spi-max-frequency: 50 is below", SET("panel", "spi-max-frequency", 50)),
	BAD("co5300-qspi", "te-gpios: the pin cannot interrupt",
	    REF("panel", "te-gpios", "gpio", LINE(SLOT_SPI, PIN_HPD), 0)),
	BAD("co5300-qspi", "rotation: must be 0, 90", ROTATION(360)),
	BAD("co5300-spi4", "rotation: must be 0, 90", ROTATION(45)),
	BAD("co5300-qspi", "chipone,health-check-ms: 99 is outside 100..60000",
	    HEALTH(99)),
	BAD("co5300-qspi", "chipone,resolution: this compatible is always 410x502",
	    SET("panel", "chipone,resolution", 466, 466)),
	BAD("co5300-round", "chipone,resolution: is needed", DROP("panel", "chipone,resolution")),
	BAD("co5300-round", "chipone,resolution: 465 is odd",
	    SET("panel", "chipone,resolution", 465, 466)),
	BAD("co5300-round", "chipone,resolution: 514 is outside 2..512",
	    SET("panel", "chipone,resolution", 2, 514)),
	BAD("co5300-round", "500x500 is more than 230400 pixels",
	    SET("panel", "chipone,resolution", 500, 500)),
	BAD("co5300-round", "chipone,column-offset: 7 is odd",
	    SET("panel", "chipone,column-offset", 7)),
	BAD("co5300-round", "chipone,row-offset: 48 is outside 0..46",
	    SET("panel", "chipone,row-offset", 48)),
	BAD("co5300-round", "width-mm: 0 is outside", SET("panel", "width-mm", 0)),
	BAD("co5300-round", "page 40 needs chipone,allow-power-page", EXTRA_INIT(0xfe, 1, 0x40)),
	BAD("co5300-round", "page 41 needs chipone,allow-power-page",
	    EXTRA_INIT(0xfe, 1, 0x20, 0xfe, 1, 0x41)),
	BAD("co5300-round", "command fe takes one parameter", EXTRA_INIT(0xfe, 2, 0x40, 0x00)),
	BAD("co5300-round", "command 11 is the driver's to send", EXTRA_INIT(0x11, 0)),
	BAD("co5300-round", "command b1 at byte 2 is cut short", EXTRA_INIT(0xb0, 0, 0xb1, 2, 0)),
	BAD("co5300-round", "command b0 has more than 32 parameters",
	    RAW_INIT(long_command, sizeof(long_command))),
	BAD("co5300-round", "command b0 at byte 0 is cut short", EXTRA_INIT(0xb0, 0x81, 7)),
	BAD("co5300-round", "the delays come to more than 2000 ms",
	    EXTRA_INIT(WAIT, WAIT, WAIT, WAIT, WAIT, WAIT, WAIT, WAIT)),
	BAD("co5300-spi4", "dc-gpios: cannot get",
	    REF("panel", "dc-gpios", "gpio", LINE(SLOT_SPI, PIN_RESET), 0)),
	BAD("co5300-round", "514 bytes is more than 512", RAW_INIT(zeros, sizeof(zeros))),
};

RIG_PARAMS(refusals)

static void is_refused_by_name(struct kunit *test)
{
	const struct setup *setup = test->param_value;
	struct rig *rig = rig_plug(test, setup);

	KUNIT_EXPECT_FALSE(test, rig_apply(rig));
	KUNIT_ASSERT_NOT_NULL(test, rig->panel);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.power_ups, 0);
	rig_expect_off(rig);

	/* Once more by itself: the buses have had their say, and nothing is deferred. */
	rig_log_restart(rig);
	KUNIT_EXPECT_FALSE(test, rig_bind(rig));
	EXPECT_LOGGED(rig, setup->name, 1);
	KUNIT_EXPECT_EQ(test, rig_complaints(rig), 1);
}

#define IGNORED(panel, name, ...) BAD(panel, name ": is ignored", __VA_ARGS__)
#define GPIO(name, slot, pin)	REF("panel", name, "gpio", LINE(slot, pin), 0)
#define DELAYS(...)		SET("panel", "leadtek,sequence-delays-ms", __VA_ARGS__)

/* These bound in the first release, so they still must. */
static const struct setup warnings[] = {
	IGNORED("leadtek", "reset-gpios", GPIO("reset-gpios", SLOT_LVDS, PIN_RESET)),
	IGNORED("leadtek", "data-mirror", FLAG("panel", "data-mirror")),
	IGNORED("leadtek", "width-mm", SET("panel", "width-mm", 210)),
	IGNORED("leadtek", "panel-timing: hsync-activ", GOOD_XGA,
		SET("panel-timing", "hsync-activ", 1)),
	IGNORED("leadtek", "panel-timing: de-active", GOOD_XGA,
		SET("panel-timing", "de-active", 2)),
	BAD("leadtek", "leadtek,sequence-delays-ms: 0 is outside the datasheet's 200..500 for t4",
	    DELAYS(1, 10, 0, 200, 50, 520)),
	BAD("leadtek", "leadtek,sequence-delays-ms: 201 is outside the datasheet's 50..200 for t6",
	    DELAYS(1, 10, 200, 200, 201, 520)),
	BAD("leadtek", "leadtek,sequence-delays-ms: 400 is below the datasheet's 520 for t7+t8",
	    DELAYS(1, 10, 200, 200, 50, 400)),
	BAD("leadtek", "enable-gpios: cannot get the pin",
	    GPIO("enable-gpios", SLOT_LVDS, PIN_BL_EN)),
	IGNORED("kingtech", "hpd-absent-delay-ms", SET("panel", "hpd-absent-delay-ms", 200)),
	IGNORED("huawei-platform", "data-mapping", MAPPING("vesa-24")),
	IGNORED("co5300-dsi", "dc-gpios", GPIO("dc-gpios", SLOT_DSI, PIN_DC)),
	IGNORED("co5300-dsi", "backlight", REF("panel", "backlight", "vci")),
	IGNORED("co5300-dsi", "chipone,no-commands-in-video", NO_COMMANDS_IN_VIDEO, COMMAND_MODE),
	IGNORED("co5300-dsi", "chipone,health-check-ms", NO_COMMANDS_IN_VIDEO, HEALTH(500)),
	IGNORED("co5300-qspi", "dc-gpios", GPIO("dc-gpios", SLOT_SPI, PIN_DC)),
	IGNORED("co5300-qspi1", "dc-gpios", GPIO("dc-gpios", SLOT_SPI, PIN_DC)),
	IGNORED("co5300-dsi", "chipone,whole-rows", WHOLE_ROWS),
	BAD("co5300-dsi", "panel-timing: clock-frequency is lowered to 16000000",
	    PANEL_TIMING(20833333, 410, 7, 2, 5, 502, 7, 2, 5)),
	BAD("co5300-dsi", "panel-timing: clock-frequency is lowered to 24000000",
	    FORMAT("rgb565"), PANEL_TIMING(24001000, 410, 32, 4, 32, 502, 18, 4, 12)),
	IGNORED("co5300-qspi", "chipone,command-mode", COMMAND_MODE),
	IGNORED("co5300-spi4", "panel-timing", GOOD_XGA),
	IGNORED("co5300-spi3", "chipone,colum-offset", SET("panel", "chipone,colum-offset", 2)),
};

RIG_PARAMS(warnings)

static void binds_with_a_warning(struct kunit *test)
{
	const struct setup *setup = test->param_value;
	struct rig *rig = rig_new(test, setup);

	rig_close(rig);
	rig_unbind(rig);
	rig_log_restart(rig);
	KUNIT_EXPECT_TRUE(test, rig_bind(rig));
	EXPECT_LOGGED(rig, setup->name, 1);
	KUNIT_EXPECT_EQ(test, rig_complaints(rig), 1);
}

#define POLARITIES	SET("panel-timing", "de-active", 0), \
			SET("panel-timing", "pixelclk-active", 1), \
			SET("panel-timing", "syncclk-active", 0)

static const struct setup timed[] = {
	{ NULL, "leadtek", TWEAKS(GOOD_XGA, POLARITIES) },
	{ NULL, "kingtech",
	  TWEAKS(PANEL_TIMING(152840000, 1920, 80, 54, 196, 1080, 6, 8, 38), POLARITIES) },
	{ NULL, "co5300-dsi",
	  TWEAKS(PANEL_TIMING(13000000, 410, 7, 2, 5, 502, 7, 2, 5), POLARITIES) },
};

RIG_PARAMS(timed)

static void polarities_become_bus_flags(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	rig_probe_modes(rig);
	KUNIT_EXPECT_EQ(test,
			rig->connector->display_info.bus_flags & ~DRM_BUS_FLAG_DATA_MSB_TO_LSB,
			DRM_BUS_FLAG_DE_LOW | DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE |
			DRM_BUS_FLAG_SYNC_DRIVE_NEGEDGE);
	KUNIT_EXPECT_EQ(test, rig_complaints(rig), 0);
}

#define BARE_CO5300	FEW_WIRES, \
			DROP("panel", "te-gpios")

static const struct setup least[] = {
	{ NULL, "kingtech", TWEAKS(DROP("panel", "hpd-gpios"), DROP("panel", "bist-gpios")) },
	{ NULL, "huawei-platform", TWEAKS(DROP("panel", "hpd-gpios"), DROP("panel", "bist-gpios"),
					  DROP("panel", "dbc-gpios")) },
	{ NULL, "leadtek", TWEAKS(DROP("panel", "sel68-gpios"), DROP("panel", "reverse-gpios")) },
	{ NULL, "co5300-dsi", TWEAKS(BARE_CO5300), { .few_wires = 1 } },
	{ NULL, "co5300-spi3", TWEAKS(BARE_CO5300, DROP("panel", "spi-max-frequency")),
	  { .few_wires = 1 } },
	{ "one rail for VCI and IOVCC", "co5300-qspi",
	  TWEAKS(BARE_CO5300, REF("panel", "iovcc-supply", "vci")),
	  { .few_wires = 1, .one_rail = 1 } },
	{ "100 MHz is capped", "co5300-qspi",
	  TWEAKS(SET("panel", "spi-max-frequency", 100000000)) },
};

RIG_PARAMS(least)

static void defaults_give_a_picture(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	rig_light(rig);
	rig_expect_lit(rig);
	rig_blank_to_off(rig);
	KUNIT_EXPECT_EQ(test, rig_complaints(rig), 0);
}

RIG_SUITE(properties, "Tests of the panels' device-tree properties",
	  RIG_CASE(is_refused_by_name, refusals),
	  RIG_CASE(binds_with_a_warning, warnings),
	  RIG_CASE(polarities_become_bus_flags, timed),
	  RIG_CASE(defaults_give_a_picture, least));

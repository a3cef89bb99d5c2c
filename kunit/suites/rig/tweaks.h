/* SPDX-License-Identifier: GPL-2.0-only */
/* Changes to the shipped overlays that several suites make. */
#ifndef RIG_TWEAKS_H
#define RIG_TWEAKS_H

#include "../../board/overlay.h"

#define TWEAKS(...)		((const struct tweak[]){ __VA_ARGS__, { } })

#define ROTATION(degrees)	SET("panel", "rotation", degrees)
#define MAPPING(name)		STR("panel", "data-mapping", name)
#define ENABLE_PIN		REF("panel", "enable-gpios", "gpio", LINE(SLOT_EDP, PIN_ENABLE), 0)
#define LVDS_ENABLE_PIN		REF("panel", "enable-gpios", "gpio", LINE(SLOT_LVDS, PIN_ENABLE), 0)
#define BOOT_ON(rail)		FLAG(rail, "regulator-boot-on")
#define OFF_ON_DELAY(ms)	SET("vdd", "off-on-delay-us", (ms) * 1000)
#define FALLIBLE(rail)		STR(rail, "compatible", "drm-panels,virtual-regulator")
#define AUX_BACKLIGHT		DROP("panel", "backlight"), STR("backlight", "status", "disabled")

#define COMMAND_MODE		FLAG("panel", "chipone,command-mode")
#define NO_COMMANDS_IN_VIDEO	FLAG("panel", "chipone,no-commands-in-video")
#define FORMAT(name)		STR("panel", "chipone,pixel-format", name)
#define HEALTH(ms)		SET("panel", "chipone,health-check-ms", ms)
#define WHOLE_ROWS		FLAG("panel", "chipone,whole-rows")
#define NO_RESET		DROP("panel", "reset-gpios")
#define FEW_WIRES		DROP("panel", "vbat-supply"), DROP("panel", "enable-gpios")
#define ONE_RAIL		FEW_WIRES, REF("panel", "iovcc-supply", "vci")
#define FIXED_RAILS		FLAG("iovcc", "regulator-always-on"), \
				FLAG("vci", "regulator-always-on"), ONE_RAIL
#define FIXED_KNOBS		{ .few_wires = 1, .one_rail = 1, .rail_shared = 1 }
#define EXTRA_INIT(...)		BYTES("panel", "chipone,init-sequence", __VA_ARGS__)
#define RAW_INIT(data, n)	{ "panel", "chipone,init-sequence", .bytes = (data), .size = (n) }

#define PANEL_TIMING(hz, w, hfp, hsw, hbp, h, vfp, vsw, vbp)				\
	SET("panel-timing", "clock-frequency", hz),					\
	SET("panel-timing", "hactive", w), SET("panel-timing", "hfront-porch", hfp),	\
	SET("panel-timing", "hsync-len", hsw), SET("panel-timing", "hback-porch", hbp),	\
	SET("panel-timing", "vactive", h), SET("panel-timing", "vfront-porch", vfp),	\
	SET("panel-timing", "vsync-len", vsw), SET("panel-timing", "vback-porch", vbp)

#define GOOD_XGA		PANEL_TIMING(65000000, 1024, 24, 136, 160, 768, 3, 6, 29)
#define MAINLINE_LVDS		STR("panel", "compatible", "panel-lvds"), MAPPING("vesa-24"),	\
				SET("panel", "width-mm", 210), SET("panel", "height-mm", 158),	\
				GOOD_XGA

#endif

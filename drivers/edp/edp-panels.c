// SPDX-License-Identifier: GPL-2.0-only
/* The eDP panels' datasheets. Their t1..t12 are eDP's T1..T12. */

#include "edp.h"

/* Software cannot see the voltage fall, so the longest T11 is added to T12. */
#define T11_FALL_MS	10

/* Section 5.3 gives the clocks and totals; the porches are those of similar panels. */
static const struct drm_display_mode kingtech_modes[] = {
	PANELS_MODE(152840, 1920, 80, 54, 196, 1080, 6, 8, 38),
	PANELS_MODE(127350, 1920, 80, 54, 196, 1080, 6, 8, 38),	/* 50 Hz */
	PANELS_MODE(122260, 1920, 80, 54, 196, 1080, 6, 8, 38),	/* titled 50 Hz, but is 48 */
};

static const struct panels_interval kingtech_sequence[] = {
	{ "T3", LCD_POWER_ON, EDP_HPD, 0, PANELS_MS(200), "power to HPD" },
	{ "T4", EDP_HPD, LCD_VIDEO, 0, PANELS_MS(500), "HPD to video" },
	{ "T8", LCD_VIDEO, LCD_LIGHT, PANELS_MS(80), PANELS_MS(500), "video to light" },
	{ "T9", LCD_DARK, LCD_VIDEO_MAY_STOP, PANELS_MS(50), PANELS_MS(500), "dark to video off" },
	{ "T10", LCD_VIDEO_MAY_STOP, LCD_POWER_OFF, 0, PANELS_MS(500), "video off to power off" },
	{ "T11+T12", LCD_POWER_OFF, LCD_POWER_ON, PANELS_MS(T11_FALL_MS + 500), PANELS_NO_MAX,
	  "fall and off time" },
	{ }
};

static_assert(ARRAY_SIZE(kingtech_sequence) - 1 <= PANELS_MAX_INTERVALS);

static const struct edp_desc kingtech_dw1562b5z0 = {
	.sheet = {
		.modes = kingtech_modes,
		.num_modes = ARRAY_SIZE(kingtech_modes),
		.limits = {
			.clock_hz = {			/* 1/Tc */
				{ 151600000, 154040000 },
				{ 126350000, 128350000 },
				{ 121300000, 123220000 },
			},
			.htotal = { 2240, 2260 },	/* TH */
			.vtotal = { 1128, 1136 },	/* TV */
		},
		.width_mm = 344,
		.height_mm = 194,
		.sequence = kingtech_sequence,
	},
	.bpc = 8,
	.t3_us = PANELS_MS(200),
	.t4_us = PANELS_MS(500),
	.early_aux = true,			/* section 6, note 4 */
};

/* The datasheet has no timing; this is what the EDIDs of such panels say. */
static const struct drm_display_mode huawei_modes[] = {
	PANELS_MODE(206020, 2160, 48, 32, 80, 1440, 3, 10, 27),
};

static const struct panels_interval huawei_sequence[] = {
	{ "T3", LCD_POWER_ON, EDP_HPD, 0, PANELS_MS(200), "power to HPD" },
	{ "T8", LCD_VIDEO, LCD_LIGHT, 0, PANELS_NO_MAX, "video to light, after T7" },
	{ "T10", LCD_VIDEO_MAY_STOP, LCD_POWER_OFF, 0, PANELS_MS(500), "video off to power off" },
	{ "T11+T12", LCD_POWER_OFF, LCD_POWER_ON, PANELS_MS(T11_FALL_MS + 500), PANELS_NO_MAX,
	  "fall and off time" },
	{ }
};

static_assert(ARRAY_SIZE(huawei_sequence) - 1 <= PANELS_MAX_INTERVALS);

static const struct edp_desc huawei_23040475 = {
	.sheet = {
		.modes = huawei_modes,
		.num_modes = ARRAY_SIZE(huawei_modes),
		/* No ranges either: only what four lanes at 2.7 Gbit/s carry at 24 bpp. */
		.limits = {
			.clock_hz = { { 1000000, 360000000 } },
			.htotal = { 2161, 4095 },
			.vtotal = { 1441, 4095 },
		},
		.width_mm = 254,
		.height_mm = 169,
		.sequence = huawei_sequence,
	},
	.bpc = 8,
	.t3_us = PANELS_MS(200),
	.t7_us = PANELS_MS(50),
	.has_dbc = true,
};

const struct of_device_id panels_edp_of_match[] = {
	{ .compatible = "huawei,23040475", .data = &huawei_23040475 },
	{ .compatible = "kingtech,dw1562b5z0", .data = &kingtech_dw1562b5z0 },
	{ }
};
MODULE_DEVICE_TABLE(of, panels_edp_of_match);

// SPDX-License-Identifier: GPL-2.0-only
/* The eDP panels, typed from their datasheets and not from the driver. */

#include "edp-sheets.h"

#define NAMED(name) {							\
	{ name, SLOT_EDP },						\
	{ name "-platform", SLOT_EDP },					\
	{ name "-sn65dsi86", SLOT_EDP, .real_host = true },		\
}

const struct edp_sheet edp_sheets[] = {
	{
		.types = NAMED("kingtech"),
		.lcd = {
			.width = 1920, .height = 1080,
			.khz = { { 151600, 154040 }, { 126350, 128350 }, { 121300, 123220 } },
			.htotal = { 2240, 2260 },
			.vtotal = { 1128, 1136 },
			.hpd_to_link = { "T4", 0, MS(500) },
			.video_to_light = { "T8", MS(80), MS(500) },
			.dark_to_video_off = { "T9", MS(50), MS(500) },
			.video_off_to_power_off = { "T10", 0, MS(500) },
			.off = { "T12", MS(500), NO_MAX },
			.fall = MS(10),		/* T11 */
			.inputs = BIT(PIN_BIST) | BIT(PIN_ENABLE),
		},
		.edid = { 152840, 1920, 80, 54, 196, 1080, 6, 8, 38 },
		.lanes = 2,
		.early_aux = true,
	},
	{
		.types = NAMED("huawei"),
		/* The sheet has no timing: anything passes that the link can carry. */
		.lcd = {
			.width = 2160, .height = 1440,
			.khz = { { 1, INT_MAX } },
			.htotal = { 2161, INT_MAX },
			.vtotal = { 1441, INT_MAX },
			.video_to_light = { "T8", 0, NO_MAX },
			.video_off_to_power_off = { "T10", 0, MS(500) },
			.off = { "T12", MS(500), NO_MAX },
			.fall = MS(10),
			.inputs = BIT(PIN_BIST) | BIT(PIN_DBC) | BIT(PIN_ENABLE),
		},
		.edid = { 206020, 2160, 48, 32, 80, 1440, 3, 10, 27 },
		.lanes = 4,
	},
	{ }
};

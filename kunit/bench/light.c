// SPDX-License-Identifier: GPL-2.0-only
/* From a modeset to light. */

#include "bench.h"

static const struct setup panels[] = {
	{ "ours", "kingtech" }, { "mainline", "kingtech", GENERIC_EDP },
	{ "ours", "huawei" }, { "mainline", "huawei", GENERIC_EDP },
	{ "ours", "leadtek" },
	{ "mainline", "leadtek",
	  TWEAKS(MAINLINE_LVDS) },
	{ "ours", "co5300-dsi" }, { "ours", "co5300-qspi" },
};

RIG_PARAMS(panels)

static void time_to_light(struct rig *rig, const char *row)
{
	const struct stats *stats = &rig->slot->stats;
	ktime_t start = ktime_get_boottime();

	rig_light(rig);
	KUNIT_ASSERT_EQ(rig->test, rig_wrong_pixels(rig), 0);
	bench_figure(row, rig->setup.panel, rig->setup.name,
		     (rig_is_co5300(rig) ? stats->display_on_at : stats->lit_at) - start);
}

static void light(struct kunit *test)
{
	struct rig *rig = rig_new(test, test->param_value);

	rig_prepare_picture(rig);
	rig_sleep(2 * RIG_REST_MS);
	time_to_light(rig, "rested-");
	rig_blank(rig);
	time_to_light(rig, "again-");

	if (rig_is_co5300(rig))
		bench_light_again(rig, rig_is_spi(rig) ? "quick-qspi" : "quick-dsi");
	if (rig_is_spi(rig)) {
		canvas_invert(rig->shown, NULL);
		bench_light_again(rig, "quick-new");
	}

	bench_figure("broken-", rig->setup.panel, rig->setup.name, MS(rig->slot->violations));
	if (rig->setup.tweaks)
		bench_end_mainline(rig);
}

RIG_SUITE(light, "Benchmark of the time to light", RIG_CASE(light, panels));

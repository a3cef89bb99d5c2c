// SPDX-License-Identifier: GPL-2.0-only
/* From a modeset to light, and from loading the driver to light. */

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

static const struct load {
	struct setup setup;
	const char *row;
} loads[] = {
	{ { "ours", "kingtech", TWEAKS(OFF_ON_DELAY(510)) }, "load-" },
	{ { "ours", "huawei", TWEAKS(OFF_ON_DELAY(510)) }, "load-" },
	{ { "ours", "leadtek", TWEAKS(OFF_ON_DELAY(520)) }, "load-" },
	{ { "mainline", "kingtech", TWEAKS(OFF_ON_DELAY(510), EDP_PANEL) }, "load-" },
	{ { "mainline", "huawei", TWEAKS(OFF_ON_DELAY(510), EDP_PANEL) }, "load-" },
	{ { "mainline", "leadtek", TWEAKS(OFF_ON_DELAY(520), MAINLINE_LVDS) }, "load-" },
	{ { "ours", "kingtech" }, "load-plain-" },
	{ { "ours", "huawei" }, "load-plain-" },
	{ { "ours", "leadtek" }, "load-plain-" },
	{ { "mainline", "kingtech", GENERIC_EDP }, "load-plain-" },
	{ { "mainline", "huawei", GENERIC_EDP }, "load-plain-" },
	{ { "mainline", "leadtek", TWEAKS(MAINLINE_LVDS) }, "load-plain-" },
	{ { "ours", "co5300-dsi" }, "load-" },
	{ { "ours", "co5300-qspi" }, "load-" },
};

RIG_PARAMS(loads)

/* The supply has been there for a while. The panel and its host probe, and a client sets a mode. */
static void load(struct kunit *test)
{
	const struct load *load = test->param_value;
	struct rig *rig = rig_plug(test, &load->setup);
	ktime_t start;

	KUNIT_ASSERT_TRUE(test, rig_apply(rig));
	rig_unbind(rig);
	rig_sleep(2 * RIG_REST_MS);

	start = ktime_get_boottime();
	KUNIT_ASSERT_TRUE(test, rig_bind(rig));
	rig_open(rig);
	rig_light(rig);
	KUNIT_ASSERT_EQ(test, rig_wrong_pixels(rig), 0);
	bench_figure(load->row, rig->setup.panel, rig->setup.name, rig->slot->stats.lit_at - start);

	if (!strcmp(rig->setup.name, "mainline"))
		bench_end_mainline(rig);
}

RIG_SUITE(light, "Benchmark of the time to light", RIG_CASE(light, panels), RIG_CASE(load, loads));

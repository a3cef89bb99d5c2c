// SPDX-License-Identifier: GPL-2.0-only
/* From a modeset to light behind mainline's host drivers, one chain to a boot. */

#include <drm/drm_panel.h>

#include "bench.h"

/* Without HPD, panel-edp has to be told T3. */
#define GENERIC_EDP_NO_HPD TWEAKS(EDP_PANEL, SET("panel", "hpd-absent-delay-ms", 200))

/* The datasheet's least waits, with 1 ms for each rail's rise and 60 ms to the Kingtech's HPD. */
static const struct chain {
	struct setup setup;
	unsigned int waits_ms;
} chains[] = {
	{ { "ours", "kingtech-sn65dsi86" }, 1 + 60 + 80 },
	{ { "mainline", "kingtech-sn65dsi86", GENERIC_EDP_NO_HPD } },
	/* Without HPD the Huawei needs all of T3. Its video is valid after 20 ms. */
	{ { "ours", "huawei-sn65dsi86" }, 1 + 200 + 20 },
	{ { "mainline", "huawei-sn65dsi86", GENERIC_EDP_NO_HPD } },
	{ { "ours", "leadtek-ldb" }, 1 + 1 + 10 + 200 },
	{ { "mainline", "leadtek-ldb", TWEAKS(MAINLINE_LVDS) } },
	/* The bridge's own waits are t3 as well. */
	{ { "ours", "leadtek-sn65dsi83" }, 1 + 200 },
	{ { "mainline", "leadtek-sn65dsi83", TWEAKS(MAINLINE_LVDS) } },
	{ { "ours", "co5300-dsim" }, 3 + 10 + 120 + 60 },
	{ { "ours", "co5300-sfc", .knobs.transfer_us = 30 }, 3 + 10 + 120 + 60 },
};

RIG_PARAMS(chains)

static const struct drm_panel_funcs *drivers_funcs;
static struct drm_panel_funcs timed_funcs;
static ktime_t prepare_called, prepare_returned, enable_called;

static int timed_prepare(struct drm_panel *panel)
{
	int ret;

	prepare_called = ktime_get_boottime();
	ret = drivers_funcs->prepare(panel);
	prepare_returned = ktime_get_boottime();

	return ret;
}

static int timed_enable(struct drm_panel *panel)
{
	enable_called = ktime_get_boottime();

	return drivers_funcs->enable(panel);
}

/* The host's own time is what passes before enable(), less what prepare() takes. */
static s64 light_and_time_the_host(struct rig *rig)
{
	struct drm_panel *panel = compat_find_panel(rig->panel->of_node);
	ktime_t start = ktime_get_boottime();

	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, panel);
	drivers_funcs = panel->funcs;
	timed_funcs = *drivers_funcs;
	timed_funcs.prepare = timed_prepare;
	timed_funcs.enable = timed_enable;

	panel->funcs = &timed_funcs;
	rig_light(rig);
	panel->funcs = drivers_funcs;

	return (prepare_called - start) + (enable_called - prepare_returned);
}

static void light(struct kunit *test)
{
	const struct chain *chain = test->param_value;
	struct rig *rig = rig_new(test, &chain->setup);
	const char *panel = rig->setup.panel;
	s64 host_ns = 0;
	ktime_t start;

	rig_prepare_picture(rig);
	rig_sleep(2 * RIG_REST_MS);

	start = ktime_get_boottime();
	if (chain->waits_ms && !rig_is_spi(rig))
		host_ns = light_and_time_the_host(rig);
	else
		rig_light(rig);

	KUNIT_ASSERT_EQ(test, rig_wrong_pixels(rig), 0);
	bench_figure("chain-", panel, rig->setup.name, rig->slot->stats.lit_at - start);
	if (chain->waits_ms)
		bench_figure("chain-", panel, "floor", MS(chain->waits_ms) + host_ns);

	if (rig_is_spi(rig))
		bench_stream(rig, "-real");

	/* The hosts suite judges the rules. */
	rig_blank(rig);
	rig_sleep(RIG_REST_MS);
	rig->slot->violations = 0;
}

RIG_SUITE(chains, "Benchmark of the time to light behind real hosts", RIG_CASE(light, chains));

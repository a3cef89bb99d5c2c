// SPDX-License-Identifier: GPL-2.0-only
/* A panel-timing node in place of the built-in mode. */

#include <linux/of.h>

#include "../../drivers/common/common.h"
#include "unit.h"

#define NEGATIVE_SYNCS	(DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC)
#define ABSENT		-1

struct figure {
	const char *name;
	int count;
	u32 cells[3];
};

static const struct panels_limits limits = {
	.clock_hz = { { 10000000, 20000000 }, { 52000000, 71000000 } },
	.htotal = { 1114, 1400 },
	.vtotal = { 778, 845 },
};

static const struct drm_display_mode built_in = PANELS_MODE(52000, 1024, 9, 9, 99, 768, 9, 9, 9);

static const struct figure xga[] = {
	{ "clock-frequency", 1, { 65000000 } },
	{ "hactive", 1, { 1024 } }, { "hfront-porch", 1, { 24 } }, { "hsync-len", 1, { 136 } },
	{ "hback-porch", 1, { 160 } },
	{ "vactive", 1, { 768 } }, { "vfront-porch", 1, { 3 } }, { "vsync-len", 1, { 6 } },
	{ "vback-porch", 1, { 29 } },
};

/* XGA with one change, and the mode that results; none if it is refused. */
static const struct override {
	const char *name;
	struct figure change;
	struct drm_display_mode mode;
	u32 flags, bus_flags;
} overrides[] = {
#define XGA(khz, hback, vback) PANELS_MODE(khz, 1024, 24, 136, hback, 768, 3, 6, vback)
	{ "as it is", { "label" }, XGA(65000, 160, 29) },
	{ "the fastest clock", { "clock-frequency", 1, { 71000000 } }, XGA(71000, 160, 29) },
	{ "a faster one", { "clock-frequency", 1, { 71000001 } } },
	{ "between the ranges", { "clock-frequency", 1, { 51999999 } } },
	{ "under 20 Hz", { "clock-frequency", 1, { 20000000 } } },
	{ "the typical of three", { "clock-frequency", 3, { 1, 60000000, 99000000 } },
	  XGA(60000, 160, 29) },
	{ "two cells", { "hback-porch", 2, { 160, 160 } } },
	{ "the longest line", { "hback-porch", 1, { 216 } }, XGA(65000, 216, 29) },
	{ "a longer line", { "hback-porch", 1, { 217 } } },
	{ "the shortest frame", { "vback-porch", 1, { 1 } }, XGA(65000, 160, 1) },
	{ "a shorter frame", { "vback-porch", 1, { 0 } } },
	{ "a porch that wraps the total", { "hback-porch", 1, { 65536 + 160 } } },
	{ "no sync", { "hsync-len", 1, { 0 } } },
	{ "another width", { "hactive", 1, { 1026 } } },
	{ "a missing figure", { "vfront-porch", ABSENT } },
	{ "interlaced", { "interlaced" } },
	{ "positive hsync", { "hsync-active", 1, { 1 } }, XGA(65000, 160, 29),
	  DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC },
	{ "a polarity of 2", { "vsync-active", 1, { 2 } } },
	{ "DE low", { "de-active", 1, { 0 } }, XGA(65000, 160, 29), 0, DRM_BUS_FLAG_DE_LOW },
	{ "the rising clock edge", { "pixelclk-active", 1, { 1 } }, XGA(65000, 160, 29), 0,
	  DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE },
};

NAMED_PARAMS(overrides);

static void *zalloc(struct kunit *test, size_t size)
{
	void *memory = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);

	return memory;
}

static struct device_node *new_node(struct kunit *test, const char *name)
{
	struct device_node *np = zalloc(test, sizeof(*np));

	np->full_name = name;
	of_node_init(np);

	return np;
}

static void add_figure(struct kunit *test, struct device_node *np, const struct figure *figure)
{
	struct property *prop = zalloc(test, sizeof(*prop));
	__be32 *cells = zalloc(test, sizeof(figure->cells));

	cpu_to_be32_array(cells, figure->cells, ARRAY_SIZE(figure->cells));
	prop->name = (char *)figure->name;
	prop->length = figure->count * sizeof(*cells);
	prop->value = cells;
	prop->next = np->properties;
	np->properties = prop;
}

static void timing_is_taken_or_refused(struct kunit *test)
{
	const struct override *due = test->param_value;
	struct drm_display_mode mode = built_in;
	u32 bus_flags = DRM_BUS_FLAG_DE_HIGH;
	struct device *dev = test->priv;
	struct device_node *timing;
	int i, ret;

	timing = new_node(test, "panel-timing");
	for (i = 0; i < ARRAY_SIZE(xga); i++)
		if (strcmp(xga[i].name, due->change.name))
			add_figure(test, timing, &xga[i]);
	if (due->change.count != ABSENT)
		add_figure(test, timing, &due->change);

	dev->of_node = new_node(test, "panel");
	dev->of_node->child = timing;
	ret = panels_read_timing(dev, &limits, &mode, &bus_flags);
	dev->of_node = NULL;

	KUNIT_ASSERT_EQ(test, ret, due->mode.clock ? 0 : -EINVAL);
	if (ret)
		return;

	KUNIT_EXPECT_TRUE(test, drm_mode_match(&mode, &due->mode, DRM_MODE_MATCH_TIMINGS));
	KUNIT_EXPECT_EQ(test, mode.clock, due->mode.clock);
	KUNIT_EXPECT_EQ(test, mode.flags, due->flags ?: NEGATIVE_SYNCS);
	KUNIT_EXPECT_EQ(test, bus_flags, due->bus_flags ?: DRM_BUS_FLAG_DE_HIGH);
}

static void without_a_node_the_mode_stays(struct kunit *test)
{
	struct drm_display_mode mode = built_in;
	u32 bus_flags = 0;

	KUNIT_EXPECT_EQ(test, panels_read_timing(test->priv, &limits, &mode, &bus_flags), 0);
	KUNIT_EXPECT_TRUE(test, drm_mode_equal(&mode, &built_in));
}

static struct kunit_case timing_cases[] = {
	KUNIT_CASE_PARAM(timing_is_taken_or_refused, overrides_gen_params),
	KUNIT_CASE(without_a_node_the_mode_stays),
	{ }
};

static struct kunit_suite timing_suite = {
	.name = "drm-panels-timing",
	.init = unit_device_init,
	.exit = unit_device_exit,
	.test_cases = timing_cases,
};

kunit_test_suite(timing_suite);

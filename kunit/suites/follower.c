// SPDX-License-Identifier: GPL-2.0-only
/* A device, such as a touch controller, that follows a CO5300's power. */

#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include "rig/client.h"
#include "rig/expect.h"
#include "rig/rig.h"

/* Any device can be a follower. This takes one that the overlay already has. */
#define PHANDLE		0x7000
#define FOLLOWED	TWEAKS(SET("panel", "phandle", PHANDLE), SET("vbat", "panel", PHANDLE))

static const struct setup buses[] = {
	{ NULL, "co5300-dsi", FOLLOWED }, { NULL, "co5300-qspi", FOLLOWED },
	{ NULL, "co5300-spi4", FOLLOWED },
};

RIG_PARAMS(buses)

#ifdef HAVE_PANEL_FOLLOWERS
struct touch {
	struct drm_panel_follower follower;
	struct rig *rig;
	bool powered;
};

static int touch_set_power(struct drm_panel_follower *follower, bool powered)
{
	struct touch *touch = container_of(follower, struct touch, follower);

	KUNIT_EXPECT_TRUE_MSG(touch->rig->test, touch->rig->slot->pin[PIN_POWER],
			      "the follower is called while the panel has no power");
	if (powered)
		KUNIT_EXPECT_FALSE_MSG(touch->rig->test, touch->rig->slot->lit,
				       "the picture comes before the touch controller starts");
	touch->powered = powered;

	return 0;
}

static int touch_prepared(struct drm_panel_follower *follower)
{
	return touch_set_power(follower, true);
}

static int touch_unpreparing(struct drm_panel_follower *follower)
{
	return touch_set_power(follower, false);
}

static void it_is_told_of_the_panels_power(struct kunit *test)
{
	static const struct drm_panel_follower_funcs funcs = {
		.panel_prepared = touch_prepared, .panel_unpreparing = touch_unpreparing,
	};
	struct rig *rig = rig_new(test, test->param_value);
	struct device_node *np = of_parse_phandle(rig->panel->of_node, "vbat-supply", 0);
	struct platform_device *pdev = of_find_device_by_node(np);
	struct touch touch = { .follower.funcs = &funcs, .rig = rig };
	int round, ret = drm_panel_add_follower(&pdev->dev, &touch.follower);

	put_device(&pdev->dev);
	of_node_put(np);
	KUNIT_ASSERT_EQ(test, ret, 0);

	for (round = 0; round < 2; round++) {
		KUNIT_EXPECT_FALSE(test, touch.powered);
		rig_light(rig);
		KUNIT_EXPECT_TRUE(test, touch.powered);
		rig_blank_to_off(rig);
	}
	drm_panel_remove_follower(&touch.follower);
}
#else
static void it_is_told_of_the_panels_power(struct kunit *test)
{
	rig_skip_without(test, false, "panel followers");
}
#endif

RIG_SUITE(follower, "Tests of a device that follows a CO5300",
	  RIG_CASE(it_is_told_of_the_panels_power, buses));

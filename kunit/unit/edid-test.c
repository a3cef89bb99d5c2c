// SPDX-License-Identifier: GPL-2.0-only
/* The modes that the Kingtech offers, given an EDID. */

#include <drm/drm_drv.h>

#include "../../drivers/edp/edp.h"
#include "edid.h"
#include "unit.h"

#define FULL_HD(khz)	{ khz, 1920, 48, 32, 250, 1080, 3, 5, 44 }
#define WXGA		{ 72000, 1366, 14, 56, 64, 768, 1, 3, 28 }
#define BUILT_IN	{ 152840, 127350, 122260 }
#define FROM_EDID	{ 153000, 127350, 122260 }

static void add_vesa_xga(struct edid *edid)
{
	edid->established_timings.t2 = 0x08;
}

static void prefer_none(struct edid *edid)
{
	edid->revision = 3;
	edid->features = 0;
}

static void interlace_the_first(struct edid *edid)
{
	edid->detailed_timings[0].data.pixel_data.misc |= DRM_EDID_PT_INTERLACED;
}

static const struct rule {
	const char *name;
	struct edid_timing timings[2];
	unsigned int edid_bpc;
	void (*change)(struct edid *edid);
	int khz[4];		/* of the modes, the preferred one first */
	unsigned int bpc;
	const char *status;
	bool overridden;
} rules[] = {
	{ "its timing and bpc win", { FULL_HD(153000) }, 6, NULL, FROM_EDID, 6, "used" },
	{ "no bpc is given", { FULL_HD(153000) }, 0, NULL, FROM_EDID, 8, "used" },
	{ "its own 48 Hz is not doubled", { FULL_HD(153000), FULL_HD(122270) }, 8, NULL,
	  { 153000, 127350, 122270 }, 8, "used" },
	{ "none is marked preferred", { FULL_HD(153000) }, 8, prefer_none, FROM_EDID, 8,
	  "used" },
	{ "its own size beats another", { WXGA, FULL_HD(153000) }, 8, prefer_none, FROM_EDID, 8,
	  "used" },
	{ "other sizes are dropped", { FULL_HD(153000), WXGA }, 8, add_vesa_xga, FROM_EDID, 8,
	  "used" },
	{ "8 Hz is dropped", { FULL_HD(20000), FULL_HD(153000) }, 8, NULL, FROM_EDID, 8,
	  "used" },
	{ "interlace is dropped", { FULL_HD(76000), FULL_HD(153000) }, 8, interlace_the_first,
	  FROM_EDID, 8, "used" },
	{ "another resolution", { WXGA }, 6, NULL, { 72000 }, 6, "foreign" },
	{ "only impossible timings", { FULL_HD(20000) }, 6, NULL, BUILT_IN, 8, "unusable" },
	{ "only VESA modes", { }, 6, add_vesa_xga, BUILT_IN, 8, "unusable" },
	{ "panel-timing wins, but for the bpc", { FULL_HD(153000) }, 6, NULL, { 152840 }, 6,
	  "used", true },
};

NAMED_PARAMS(rules);

struct bench {
	struct drm_device drm;
	struct drm_connector connector;
	struct edp edp;
	struct edid edid;
};

static struct bench *new_bench(struct kunit *test)
{
	static const struct drm_driver driver = { .driver_features = DRIVER_MODESET };
	static const struct drm_connector_funcs funcs = { };
	const struct of_device_id *id = panels_edp_of_match;
	struct device *dev = test->priv;
	struct bench *bench;

	bench = devm_drm_dev_alloc(dev, &driver, struct bench, drm);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, bench);
	KUNIT_ASSERT_EQ(test, drmm_mode_config_init(&bench->drm), 0);
	KUNIT_ASSERT_EQ(test, drmm_connector_init(&bench->drm, &bench->connector, &funcs,
						  DRM_MODE_CONNECTOR_eDP, NULL), 0);

	while (strcmp(id->compatible, "kingtech,dw1562b5z0"))
		id++;
	bench->edp.dev = dev;
	bench->edp.edid_status = "unread";
	bench->edp.desc = id->data;
	drm_mode_copy(&bench->edp.lcd.panel.mode, bench->edp.desc->sheet.modes);

	return bench;
}

static void the_modes_follow_from_the_edid(struct kunit *test)
{
	const struct rule *rule = test->param_value;
	struct bench *bench = new_bench(test);
	struct drm_connector *connector = &bench->connector;
	const struct drm_display_mode *mode;
	struct edp *edp = &bench->edp;
	int count, i = 0;

	edid_fill((u8 *)&bench->edid, rule->edid_bpc, rule->timings, ARRAY_SIZE(rule->timings));
	if (rule->change)
		rule->change(&bench->edid);
	edid_seal((u8 *)&bench->edid);
	edp->edid = drm_edid_alloc(&bench->edid, EDID_LENGTH);
	edp->mode_overridden = rule->overridden;

	mutex_lock(&bench->drm.mode_config.mutex);
	count = panels_edp_get_modes(&edp->lcd, connector);
	mutex_unlock(&bench->drm.mode_config.mutex);
	drm_edid_free(edp->edid);

	drm_mode_sort(&connector->probed_modes);
	list_for_each_entry(mode, &connector->probed_modes, head) {
		KUNIT_ASSERT_EQ(test, mode->clock, rule->khz[i]);
		KUNIT_EXPECT_EQ(test, !!(mode->type & DRM_MODE_TYPE_PREFERRED), i == 0);
		i++;
	}
	KUNIT_EXPECT_EQ(test, rule->khz[i], 0);
	KUNIT_EXPECT_EQ(test, count, i);
	KUNIT_EXPECT_EQ(test, edp->lcd.panel.bpc, rule->bpc);
	KUNIT_EXPECT_STREQ(test, edp->edid_status, rule->status);
	KUNIT_EXPECT_EQ(test, edp->lcd.panel.width_mm,
			strcmp(rule->status, "foreign") ? 344 : 250);
}

static struct kunit_case edid_cases[] = {
	KUNIT_CASE_PARAM(the_modes_follow_from_the_edid, rules_gen_params),
	{ }
};

static struct kunit_suite edid_suite = {
	.name = "drm-panels-edid",
	.init = unit_device_init,
	.exit = unit_device_exit,
	.test_cases = edid_cases,
};

kunit_test_suite(edid_suite);

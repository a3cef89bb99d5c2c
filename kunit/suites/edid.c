// SPDX-License-Identifier: GPL-2.0-only
/* Reading an EDID, and saying what came of it. The unit suites have the rules for its modes. */

#include <linux/media-bus-format.h>
#include <linux/mm.h>

#include <drm/drm_edid.h>

#include "../board/models/edid.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

#define FULL_HD(khz)	{ khz, 1920, 48, 32, 250, 1080, 3, 5, 44 }
#define WXGA		{ 72000, 1366, 14, 56, 64, 768, 1, 3, 28 }
#define BUILT_IN_KHZ	152840

static void spoil_checksum(struct slot *slot)
{
	slot->edid[EDID_LENGTH - 1]++;
}

static void fill_with_ones(struct slot *slot)
{
	memset(slot->edid, 0xff, EDID_LENGTH);
}

static void take_away(struct slot *slot)
{
	slot->edid_size = 0;
}

static void kill_aux(struct slot *slot)
{
	slot->knobs.aux_dead = 1;
}

#define KINGTECH(name) { name, "kingtech" }

static const struct rule {
	struct setup setup;
	struct edid_timing timings[3];
	unsigned int edid_bpc;
	void (*change)(struct slot *slot);
	int khz[4];		/* of the modes, the preferred one first */
	unsigned int bpc;
	const char *status, *line;
} rules[] = {
	{ KINGTECH("its timing and bpc win"), { FULL_HD(153000) }, 6, NULL,
	  { 153000, 127350, 122260 }, 6, "used" },
	{ { "over ddc-i2c-bus", "kingtech-platform", TWEAKS(REF("panel", "ddc-i2c-bus", "edp")) },
	  { FULL_HD(153000) }, 6, NULL, { 153000, 127350, 122260 }, 6, "used" },
	{ { "another resolution", "kingtech", .knobs.other_panel = 1 }, { WXGA }, 6, NULL,
	  { 72000 }, 6, "foreign", "1366x768 but this panel is 1920x1080; using the EDID" },
	{ KINGTECH("only impossible timings"), { FULL_HD(20000) }, 6, NULL,
	  { BUILT_IN_KHZ, 127350, 122260 }, 8, "unusable", "unusable; using the built-in mode" },
	{ KINGTECH("a bad checksum"), { FULL_HD(153000) }, 6, spoil_checksum,
	  { BUILT_IN_KHZ, 127350, 122260 }, 8, "unusable", "unusable; using the built-in mode" },
	{ KINGTECH("a blank EEPROM"), { }, 6, fill_with_ones,
	  { BUILT_IN_KHZ, 127350, 122260 }, 8, "unusable", "unusable; using the built-in mode" },
	{ KINGTECH("no EDID"), { }, 6, take_away,
	  { BUILT_IN_KHZ, 127350, 122260 }, 8, "absent", "no EDID; using the built-in mode" },
	{ { "every AUX transfer fails", "huawei" }, { }, 6, kill_aux,
	  { 206020 }, 8, "absent", "no EDID; using the built-in mode" },
	{ { "no bus to read it on", "huawei-platform" }, { }, 6, NULL,
	  { 206020 }, 8, "no-bus", "no EDID; using the built-in mode" },
};

RIG_PARAMS(rules)

static void expect_one_preferred(struct rig *rig)
{
	const struct drm_display_mode *mode;
	unsigned int i;

	KUNIT_ASSERT_NOT_NULL(rig->test, rig_mode(rig, 0));
	for (i = 0; (mode = rig_mode(rig, i)); i++)
		KUNIT_EXPECT_EQ(rig->test, !!(mode->type & DRM_MODE_TYPE_PREFERRED), !i);
}

static void edid_rule(struct kunit *test)
{
	const struct rule *rule = test->param_value;
	struct rig *rig = rig_plug(test, &rule->setup);
	const struct drm_display_info *info;
	unsigned int i, count;
	char status[32];

	edid_build(rig->slot, rule->edid_bpc, rule->timings, ARRAY_SIZE(rule->timings));
	if (rule->change)
		rule->change(rig->slot);
	rig_start(rig);
	info = &rig->connector->display_info;

	/* Asking again changes nothing, and says nothing again. */
	rig_probe_modes(rig);
	count = rig_probe_modes(rig);
	for (i = 0; i < ARRAY_SIZE(rule->khz); i++)
		KUNIT_EXPECT_EQ(test, i < count ? rig_mode(rig, i)->clock : 0, rule->khz[i]);
	expect_one_preferred(rig);
	KUNIT_EXPECT_EQ(test, info->bpc, rule->bpc);
	KUNIT_EXPECT_EQ(test, info->bus_formats[0],
			rule->bpc == 6 ? MEDIA_BUS_FMT_RGB666_1X18 : MEDIA_BUS_FMT_RGB888_1X24);

	snprintf(status, sizeof(status), "edid: %s\n", rule->status);
	EXPECT_HAS(test, rig_debugfs(rig, "status"), status);
	EXPECT_LOGGED(rig, rule->line ?: "EDID", !!rule->line);

	rig->no_framebuffer = true;
	rig_light(rig);
	rig_expect_lit(rig);
}

static void reading_it_costs_no_second_power_cycle(struct kunit *test)
{
	struct rig *rig = RIG(test, "kingtech");
	ktime_t start;

	rig->no_framebuffer = true;
	rig_probe_modes(rig);
	rig_sleep(300);

	start = ktime_get_boottime();
	rig_light(rig);
	EXPECT_WITHIN(test, rig->slot->stats.lit_at - start, MS(80), MS(80) + US(100));

	/* The timer that would have ended the EDID's power must not touch a lit panel. */
	rig_sleep(20000);
	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.power_ups, 1);
}

static void power_for_it_alone_ends_and_is_not_repeated(struct kunit *test)
{
	struct rig *rig = RIG_PLUG(test, "huawei");

	take_away(rig->slot);
	rig_start(rig);
	rig_probe_modes(rig);
	rig_sleep(RIG_REST_MS);
	rig_expect_off(rig);

	rig_probe_modes(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.power_ups, 1);
}

/* @line is "file family bpc kHz,hactive,hfp,hsync,hbp,vactive,..." with tabs between. */
static void try_real_edid(struct kunit *test, char *line)
{
	char *file = strsep(&line, "\t"), *family = strsep(&line, "\t"), *bpc = strsep(&line, "\t");
	bool huawei = !strcmp(family, "huawei");
	struct rig *rig = RIG_PLUG(test, huawei ? "huawei" : "kingtech");
	unsigned int khz, width, porch, height, bits, cells;
	size_t size;
	void *edid;

	cells = sscanf(line, "%u,%u,%u,%u,%u,%u", &khz, &width, &porch, &porch, &porch, &height);
	KUNIT_ASSERT_EQ(test, cells, 6);
	snprintf(rig->text, sizeof(rig->text), "%s/%s", rig_options.edids, file);
	edid = rig_load(rig->text, &size);
	KUNIT_ASSERT_NOT_NULL(test, edid);
	rig->slot->edid_size = min_t(size_t, size, MAX_EDID);
	memcpy(rig->slot->edid, edid, rig->slot->edid_size);
	kvfree(edid);

	rig_start(rig);
	rig_probe_modes(rig);
	expect_one_preferred(rig);
	KUNIT_EXPECT_EQ_MSG(test, rig->mode.clock, khz, "%s", file);
	KUNIT_EXPECT_EQ_MSG(test, rig->mode.hdisplay, width, "%s", file);
	KUNIT_EXPECT_EQ_MSG(test, rig->mode.vdisplay, height, "%s", file);
	if (!kstrtouint(bpc, 10, &bits))
		KUNIT_EXPECT_EQ_MSG(test, rig->connector->display_info.bpc, bits, "%s", file);
	KUNIT_EXPECT_EQ_MSG(test, rig_complaints(rig),
			    !huawei && (width != 1920 || height != 1080), "%s", file);

	if (strcmp(family, "other")) {
		rig->no_framebuffer = true;
		rig_light(rig);
		rig_expect_lit(rig);
	}
	rig_end(rig);
}

static void real_edids(struct kunit *test)
{
	char path[256], *index, *rest, *line;
	unsigned int count = 0;
	size_t size;

	if (!rig_options.edids)
		kunit_skip(test, "there is no folder of real EDIDs");

	snprintf(path, sizeof(path), "%s/INDEX.tsv", rig_options.edids);
	index = rig_load(path, &size);
	KUNIT_ASSERT_NOT_NULL(test, index);

	rest = strchr(index, '\n') + 1;
	for (; (line = strsep(&rest, "\n")) && *line; count++)
		try_real_edid(test, line);
	kvfree(index);

	kunit_info(test, "%u EDIDs\n", count);
	KUNIT_EXPECT_GT(test, count, 0);
}

RIG_SUITE(edid, "Tests of the eDP driver's EDID rules",
	  RIG_CASE(edid_rule, rules),
	  KUNIT_CASE(reading_it_costs_no_second_power_cycle),
	  KUNIT_CASE(power_for_it_alone_ends_and_is_not_repeated),
	  KUNIT_CASE(real_edids));

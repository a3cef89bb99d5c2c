// SPDX-License-Identifier: GPL-2.0-only
/* Seeded mutation of all that the drivers parse: a sound result, or a refusal with its cause. */

#include <linux/prandom.h>

#include <drm/drm_edid.h>

#include "../board/models/co5300.h"
#include "../board/models/edid.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

static struct rnd_state random;

static u32 below(u32 limit)
{
	return prandom_u32_state(&random) % limit;
}

#define ANY_OF(array) ((array)[below(ARRAY_SIZE(array))])

static struct rig *edid_round(struct rig *rig)
{
	static const struct edid_timing timings[] = {
		{ 152840, 1920, 80, 54, 196, 1080, 6, 8, 38 },
		{ 101890, 1920, 80, 54, 196, 1080, 6, 8, 38 },
	};
	static const u8 extensions[] = { CEA_EXT, DISPLAYID_EXT, VTB_EXT, 0xff };
	const struct drm_display_mode *m;
	u8 *edid = rig->slot->edid;
	unsigned int i;

	edid_build(rig->slot, 8, timings, ARRAY_SIZE(timings));
	for (i = 1 + below(8); i; i--)
		edid[below(2) ? 54 + below(36) : below(EDID_LENGTH)] = below(4) ? below(256) : 0;
	if (!below(4)) {
		edid[offsetof(struct edid, extensions)] = 1 + below(3);
		prandom_bytes_state(&random, edid + EDID_LENGTH, EDID_LENGTH);
		edid[EDID_LENGTH] = ANY_OF(extensions);
		edid_seal(edid + EDID_LENGTH);
	}
	if (below(8))
		edid_seal(edid);

	rig_start(rig);
	KUNIT_ASSERT_GT(rig->test, rig_probe_modes(rig), 0);
	for (i = 0; (m = rig_mode(rig, i)); i++) {
		KUNIT_EXPECT_EQ(rig->test, !!(m->type & DRM_MODE_TYPE_PREFERRED), !i);
		KUNIT_EXPECT_EQ(rig->test, m->hdisplay, rig->mode.hdisplay);
		KUNIT_EXPECT_EQ(rig->test, m->vdisplay, rig->mode.vdisplay);
		KUNIT_EXPECT_LE(rig->test, m->hsync_end, m->htotal);
		KUNIT_EXPECT_LE(rig->test, m->vsync_end, m->vtotal);
		KUNIT_EXPECT_FALSE(rig->test, m->flags & DRM_MODE_FLAG_INTERLACE);
		EXPECT_WITHIN(rig->test, drm_mode_vrefresh(m), 20, 500);
	}
	EXPECT_WITHIN(rig->test, rig->connector->display_info.bpc, 6, 16);
	EXPECT_LOGGED(rig, "EDID", !strstr(rig_debugfs(rig, "status"), "edid: used"));

	return rig;
}

static void edids(struct kunit *test)
{
	unsigned int round;

	prandom_seed_state(&random, rig_options.seed);
	for (round = 0; round < 60 && test->status != KUNIT_FAILURE; round++)
		rig_end(edid_round(RIG_PLUG(test, "kingtech")));
}

#define TIMING_NAMES "clock-frequency", "hactive", "hfront-porch", "hsync-len", "vback-porch"

static const struct target {
	struct setup setup;
	const char *node;
	const char *names[8];
} targets[] = {
	{ { "timing", "leadtek", TWEAKS(GOOD_XGA) },
	  "panel-timing", { TIMING_NAMES, "vsync-active" } },
	{ { .panel = "leadtek" }, "panel", { "rotation", "data-mapping" } },
	{ { "timing", "kingtech",
	    TWEAKS(PANEL_TIMING(152840000, 1920, 80, 54, 196, 1080, 6, 8, 38)) },
	  "panel-timing", { TIMING_NAMES } },
	{ { "timing", "co5300-dsi", TWEAKS(PANEL_TIMING(13000000, 410, 7, 2, 5, 502, 7, 2, 5)) },
	  "panel-timing", { TIMING_NAMES } },
	{ { .panel = "co5300-dsi" }, "panel", { "dsi-lanes", "chipone,pixel-format", "rotation" } },
	{ { .panel = "co5300-round" }, "panel",
	  { "chipone,resolution", "chipone,column-offset", "chipone,row-offset", "width-mm",
	    "chipone,health-check-ms", "rotation" } },
};

RIG_PARAMS(targets)

static u32 awkward_number(void)
{
	static const u32 edges[] = {
		0, 1, 2, 4, 90, 180, 255, 466, 512, U16_MAX, U16_MAX + 1,
		INT_MAX, 1U << 31, U32_MAX,
	};

	return below(2) ? ANY_OF(edges) : prandom_u32_state(&random) >> below(32);
}

/* A probe that succeeds must go on to light the panel with no rule broken. */
static void expect_light_or_refusal(struct rig *rig, const char *cause)
{
	if (!rig_apply(rig)) {
		rig_log_restart(rig);
		rig_bind(rig);
		EXPECT_LOGGED(rig, cause, 1);
		KUNIT_EXPECT_EQ(rig->test, rig->slot->stats.power_ups, 0);
	} else {
		rig_open(rig);
		rig->no_framebuffer = true;
		rig_light(rig);
		EXPECT_HAS(rig->test, rig_debugfs(rig, "status"), "state: lit\n");
	}
	rig_end(rig);
}

static void property_values(struct kunit *test)
{
	const struct target *target = test->param_value;
	struct setup setup = target->setup;
	struct tweak tweaks[12] = { };
	unsigned int round, used, i;
	u32 cells[4];

	for (used = 0; setup.tweaks && setup.tweaks[used].node; used++)
		tweaks[used] = setup.tweaks[used];
	setup.tweaks = tweaks;
	/* Another size or offset is not for the model to hold against the driver. */
	setup.knobs.other_panel = !strcmp(setup.panel, "co5300-round");

	prandom_seed_state(&random, rig_options.seed + (target - targets));
	for (round = 0; round < 25 && test->status != KUNIT_FAILURE; round++) {
		const char *name;

		do
			name = ANY_OF(target->names);
		while (!name);

		for (i = 0; i < ARRAY_SIZE(cells); i++)
			cells[i] = awkward_number();
		tweaks[used] = (struct tweak){ target->node, name, .cells = cells,
					       .size = strstr(name, "resolution") ? 8 : 4 };
		if (!below(4))
			tweaks[used].size = below(sizeof(cells) + 1);

		/* A porch is refused by the total, and a size by the offset, that it pushes out. */
		expect_light_or_refusal(rig_plug(test, &setup),
					used ? "panel-timing: " :
					strstr(name, "resolution") ? "chipone," : name);
	}
}

/* The model objects if anything reaches the power page, or upsets the sequence. */
static void init_sequences(struct kunit *test)
{
	static const u8 commands[] = { 0xfe, 0xfe, 0xfe, 0x11, 0x10, 0x01, 0x2c, 0x4f, 0x58, 0xb0 };
	static const u8 pages[] = { 0x00, 0x20, 0x40, 0x4f, 0x80 };
	unsigned int round, size, count, i;
	u8 bytes[64];

	prandom_seed_state(&random, rig_options.seed);
	for (round = 0; round < 50 && test->status != KUNIT_FAILURE; round++) {
		for (size = 0, count = 1 + below(4); count; count--) {
			u8 command = below(4) ? ANY_OF(commands) : 0x80 + below(0x40);
			u8 params = command == 0xfe && below(8) ? 1 : below(5);

			bytes[size++] = command;
			bytes[size++] = params;
			for (i = 0; i < params; i++)
				bytes[size++] = ANY_OF(pages);
		}
		if (!below(8))
			size = below(size);

		expect_light_or_refusal(RIG_PLUG(test, round % 2 ? "co5300-dsi" : "co5300-qspi",
						 .tweaks = TWEAKS(RAW_INIT(bytes, size))),
					"chipone,init-sequence: ");
	}
}

static void sysfs_input(struct kunit *test)
{
	static const char letters[] = "0011\n\n 2-xy\xff";
	struct rig *rig = RIG(test, "co5300-qspi");
	unsigned int round, size, i;
	bool on = false;
	char text[8];

	rig_light(rig);
	prandom_seed_state(&random, rig_options.seed);
	for (round = 0; round < 400; round++) {
		bool valid;

		size = 1 + below(1 + below(sizeof(text)));
		for (i = 0; i < size; i++)
			text[i] = ANY_OF(letters);

		valid = (text[0] == '0' || text[0] == '1') &&
			(size == 1 || (size == 2 && text[1] == '\n'));
		KUNIT_ASSERT_EQ_MSG(test, rig_store(rig, "idle_mode", text, size),
				    valid ? 0 : -EINVAL, "%*pE", size, text);
		if (valid)
			on = text[0] == '1';
		KUNIT_ASSERT_EQ(test, co5300_model_state(rig->slot).idle, on);
	}
}

RIG_SUITE(fuzz, "Tests of the drivers with mutated input",
	  KUNIT_CASE(edids),
	  RIG_CASE(property_values, targets),
	  KUNIT_CASE(init_sequences),
	  KUNIT_CASE(sysfs_input));

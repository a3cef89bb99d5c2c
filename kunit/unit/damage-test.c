// SPDX-License-Identifier: GPL-2.0-only
/* From changed rectangles to the windows that are cheapest to send. */

#include <linux/prandom.h>

#include "../../drivers/co5300/spi/frame.h"
#include "unit.h"

static const struct merge {
	const char *name;
	unsigned int overhead;
	struct drm_rect changes[3];
	struct drm_rect windows[3];
} merges[] = {
	{ "strips grow into one window", 10,
	  { RECT(4, 0, 8, 2), RECT(4, 2, 8, 2), RECT(4, 4, 8, 2) }, { RECT(4, 0, 8, 6) } },
	{ "opposite corners stay apart, top first", 10,
	  { RECT(390, 482, 20, 20), RECT(0, 0, 20, 20) },
	  { RECT(0, 0, 20, 20), RECT(390, 482, 20, 20) } },
	{ "a gap that costs as much as a window is sent", 12,
	  { RECT(0, 0, 4, 2), RECT(10, 0, 4, 2) }, { RECT(0, 0, 14, 2) } },
	{ "a gap that costs more is not", 11,
	  { RECT(0, 0, 4, 2), RECT(0, 6, 4, 2) }, { RECT(0, 0, 4, 2), RECT(0, 6, 4, 2) } },
	{ "an L stays two", 10, { RECT(0, 0, 20, 100), RECT(0, 100, 200, 20) },
	  { RECT(0, 0, 20, 100), RECT(0, 100, 200, 20) } },
	{ "one inside another", 10, { RECT(0, 0, 40, 40), RECT(10, 10, 2, 2) },
	  { RECT(0, 0, 40, 40) } },
};

NAMED_PARAMS(merges);

static struct co5300_damage *new_damage(struct kunit *test, unsigned int overhead)
{
	struct co5300_damage *damage = kunit_kzalloc(test, sizeof(*damage), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, damage);
	damage->overhead = overhead;

	return damage;
}

static void changes_become_these_windows(struct kunit *test)
{
	const struct merge *merge = test->param_value;
	struct co5300_damage *damage = new_damage(test, merge->overhead);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(merge->changes) && merge->changes[i].x2; i++)
		co5300_damage_add(damage, merge->changes[i]);
	co5300_damage_finish(damage);

	for (i = 0; merge->windows[i].x2; i++)
		KUNIT_EXPECT_TRUE_MSG(test,
				      drm_rect_equals(&damage->windows[i], &merge->windows[i]),
				      DRM_RECT_FMT, DRM_RECT_ARG(&damage->windows[i]));
	KUNIT_EXPECT_EQ(test, damage->count, i);
}

static bool is_covered(const struct co5300_damage *damage, const struct drm_rect *change)
{
	unsigned int i;

	for (i = 0; i < damage->count; i++) {
		struct drm_rect part = *change;

		if (drm_rect_intersect(&part, &damage->windows[i]) &&
		    drm_rect_equals(&part, change))
			return true;
	}

	return false;
}

static const struct crowd {
	const char *name;
	unsigned int count, overhead;
} crowds[] = {
	{ "a few", 5, 50 }, { "more than there are windows", 300, 2 }, { "dear windows", 40, 2000 },
};

NAMED_PARAMS(crowds);

static void no_change_is_lost_and_no_frame_is_dearer(struct kunit *test)
{
	const struct crowd *crowd = test->param_value;
	struct co5300_damage *damage = new_damage(test, crowd->overhead);
	struct drm_rect *changes = kunit_kcalloc(test, crowd->count, sizeof(*changes), GFP_KERNEL);
	struct rnd_state random;
	unsigned int i, cost = 0;

	KUNIT_ASSERT_NOT_NULL(test, changes);
	prandom_seed_state(&random, crowd->count);
	for (i = 0; i < crowd->count; i++) {
		u32 bits = prandom_u32_state(&random);

		drm_rect_init(&changes[i], bits % 200 * 2, bits / 200 % 250 * 2, 4, 2);
		co5300_damage_add(damage, changes[i]);
	}
	co5300_damage_finish(damage);

	for (i = 0; i < crowd->count; i++)
		KUNIT_EXPECT_TRUE(test, is_covered(damage, &changes[i]));
	for (i = 0; i < damage->count; i++)
		cost += co5300_area(&damage->windows[i]) + crowd->overhead;
	KUNIT_EXPECT_LE(test, cost, 402 * 500 + crowd->overhead);
}

static struct kunit_case damage_cases[] = {
	KUNIT_CASE_PARAM(changes_become_these_windows, merges_gen_params),
	KUNIT_CASE_PARAM(no_change_is_lost_and_no_frame_is_dearer, crowds_gen_params),
	{ }
};

static struct kunit_suite damage_suite = {
	.name = "drm-panels-damage",
	.test_cases = damage_cases,
};

kunit_test_suite(damage_suite);

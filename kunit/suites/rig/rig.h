/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Starting and ending a rig. Tests touch a driver only as users and display drivers
 * do, and judge it by the panel's model.
 */
#ifndef RIG_RIG_H
#define RIG_RIG_H

#include "state.h"

/* Here, since Linux 6.1 runs a module's suites before it reads that module's parameters. */
extern struct rig_options {
	u32 seed;
	unsigned int steps;
	char *edids;
	char *without;
} rig_options;

/* Were the drivers built with this option of the kernel? */
static inline bool rig_has(const char *option)
{
	return !strstr(rig_options.without, option);
}

/* A rig ends with its test, and must then have broken no rule and left nothing on. */
extern const struct setup rig_panels[11];
struct rig *rig_plug(struct kunit *test, const struct setup *setup);
bool rig_apply(struct rig *rig);
void rig_start(struct rig *rig);
struct rig *rig_new(struct kunit *test, const struct setup *setup);
void rig_skip_without(struct kunit *test, bool present, const char *what);
void rig_remove(struct rig *rig);
void rig_end(struct rig *rig);
int rig_suite_init(struct kunit_suite *suite);
void rig_exit(struct kunit *test);
bool rig_is_bound(struct rig *rig);
bool rig_bind(struct rig *rig);
void rig_unbind(struct rig *rig);

#define RIG(test, ...)		rig_new(test, &(struct setup){ .panel = __VA_ARGS__ })
#define RIG_PLUG(test, ...)	rig_plug(test, &(struct setup){ .panel = __VA_ARGS__ })

#define RIG_CASE(test, array)	KUNIT_CASE_PARAM(test, array##_gen)

#define RIG_SUITE(suite, description, ...)					\
	static struct kunit_case suite##_cases[] = { __VA_ARGS__, { } };	\
	static struct kunit_suite suite##_suite = {				\
		.name = #suite,							\
		.suite_init = rig_suite_init,					\
		.exit = rig_exit,						\
		.test_cases = suite##_cases,					\
	};									\
	kunit_test_suite(suite##_suite);					\
	MODULE_DESCRIPTION(description);					\
	MODULE_LICENSE("GPL")

const void *rig_next_param(const void *prev, char *desc, const void *array, size_t count,
			   size_t size);

/* Parameters from an array of struct setup, or of what starts with one. */
#define RIG_PARAMS(array)							\
static const void *array##_gen(COMPAT_GENERATOR_ARGS)				\
{										\
	return rig_next_param(prev, desc, array, ARRAY_SIZE(array), sizeof(*(array))); \
}

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Checks of what the model has seen. */
#ifndef RIG_EXPECT_H
#define RIG_EXPECT_H

#include "state.h"

void rig_expect_legal(struct rig *rig);
void rig_expect_off(struct rig *rig);
void rig_expect_interval(struct rig *rig, const char *symbol, s64 ns);
void rig_ignore_video_errors(struct rig *rig);

#define EXPECT_HAS(test, text, part) \
	KUNIT_EXPECT_NOT_NULL_MSG(test, strstr(text, part), "no \"%s\" in: %s", part, text)
#define EXPECT_WITHIN(test, value, min, max) do {		\
	s64 within = value;					\
								\
	KUNIT_EXPECT_GE_MSG(test, within, (s64)(min), #value);	\
	KUNIT_EXPECT_LE_MSG(test, within, (s64)(max), #value);	\
} while (0)

#endif

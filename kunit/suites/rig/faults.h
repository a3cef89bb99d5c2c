/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RIG_FAULTS_H
#define RIG_FAULTS_H

#include <kunit/test.h>

enum phase { PROBE, POWER_UP, QUICK_WAKE, UPDATE, POWER_DOWN };
enum fault { ONE_OPERATION, SEVERAL_OPERATIONS, ALLOCATION };

/* HPD and valid video come early, as a thousand polls would fail no differently from three. */
#define QUICK_EDP	.hpd_ms = 1, .valid_ms = 1

void rig_fail_each(struct kunit *test, enum phase phase, enum fault fault);

#define FAULT_TEST(name, phase, fault) \
	static void name(struct kunit *test) { rig_fail_each(test, phase, fault); }

#endif

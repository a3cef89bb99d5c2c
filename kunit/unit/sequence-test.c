// SPDX-License-Identifier: GPL-2.0-only
/* Waits against a deadline. Time is real here, so only lower bounds are asserted. */

#include <linux/seq_file.h>

#include "../../drivers/common/common.h"
#include "unit.h"

enum { ON, READY, LIGHT };

/* An hour is never waited for: a test that did would time out. */
#define HOUR_US	(3600U * USEC_PER_SEC)

static const struct panels_interval table[] = {
	{ "short", ON, LIGHT, 2000, PANELS_NO_MAX, "" },
	{ "long", READY, LIGHT, 20000, 60 * USEC_PER_SEC, "" },
	{ }
};

static struct panels_sequence *new_sequence(struct kunit *test)
{
	struct panels_sequence *seq = kunit_kzalloc(test, sizeof(*seq), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, seq);
	panels_seq_init(seq, table);

	return seq;
}

static void an_edge_waits_for_every_interval_that_it_ends(struct kunit *test)
{
	struct panels_sequence *seq = new_sequence(test);

	panels_seq_mark(seq, READY);
	panels_seq_mark(seq, ON);
	panels_seq_wait_and_mark(seq, LIGHT);

	KUNIT_EXPECT_GE(test, atomic64_read(&seq->rows[0].took_us), 2000);
	KUNIT_EXPECT_GE(test, atomic64_read(&seq->rows[1].took_us), 20000);
}

static void a_forgotten_edge_is_not_waited_for(struct kunit *test)
{
	struct panels_sequence *seq = new_sequence(test);

	seq->rows[1].wait_us = HOUR_US;
	panels_seq_mark(seq, READY);
	panels_seq_cancel(seq, READY);
	panels_seq_wait_and_mark(seq, LIGHT);

	KUNIT_EXPECT_LT(test, atomic64_read(&seq->rows[1].took_us), 0);
}

static void the_later_of_two_starts_counts(struct kunit *test)
{
	struct panels_sequence *seq = new_sequence(test);

	panels_seq_mark_earliest(seq, ON, 200);
	panels_seq_mark_earliest(seq, ON, 100);
	KUNIT_EXPECT_EQ(test, seq->rows[0].start, 200);
	panels_seq_mark_earliest(seq, ON, 300);
	KUNIT_EXPECT_EQ(test, seq->rows[0].start, 300);
}

static const struct verdict {
	const char *name;
	s64 took_us;
	const char *line;
} verdicts[] = {
	{ "not performed", -1, "long              -     20.000  60000.000 -  " },
	{ "too short", 19999, "long         19.999     20.000  60000.000 SHORT" },
	{ "the least", 20000, "long         20.000     20.000  60000.000 ok" },
	{ "the most", 60000000, "long      60000.000     20.000  60000.000 ok" },
	{ "too long", 60000001, "long      60000.001     20.000  60000.000 LONG" },
};

NAMED_PARAMS(verdicts);

static void the_record_gives_a_verdict(struct kunit *test)
{
	const struct verdict *verdict = test->param_value;
	struct panels_sequence *seq = new_sequence(test);
	char text[256] = "";
	struct seq_file file = { .buf = text, .size = sizeof(text) - 1, .private = seq };

	atomic64_set(&seq->rows[1].took_us, verdict->took_us);
	panels_seq_show(&file, NULL);
	KUNIT_EXPECT_NOT_NULL_MSG(test, strstr(text, verdict->line), "%s", text);
}

static struct kunit_case sequence_cases[] = {
	KUNIT_CASE(an_edge_waits_for_every_interval_that_it_ends),
	KUNIT_CASE(a_forgotten_edge_is_not_waited_for),
	KUNIT_CASE(the_later_of_two_starts_counts),
	KUNIT_CASE_PARAM(the_record_gives_a_verdict, verdicts_gen_params),
	{ }
};

static struct kunit_suite sequence_suite = {
	.name = "drm-panels-sequence",
	.test_cases = sequence_cases,
};

kunit_test_suite(sequence_suite);

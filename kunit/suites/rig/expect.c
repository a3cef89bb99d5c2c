// SPDX-License-Identifier: GPL-2.0-only
/* What a test may expect of the model. */

#include "../../board/gpio.h"
#include "../../board/models/co5300.h"
#include "expect.h"

/* The slack of our timer and the regulator core's, and the 256 ns that reading the clock takes. */
#define SLACK_US	150

void rig_expect_legal(struct rig *rig)
{
	KUNIT_EXPECT_EQ_MSG(rig->test, rig->slot->violations, 0, "first: %s", rig->slot->violation);
	rig->slot->violations = 0;
}
EXPORT_SYMBOL_GPL(rig_expect_legal);

/* No panel driver can stop a host that sends video although prepare() has failed. */
void rig_ignore_video_errors(struct rig *rig)
{
	rig->slot->violations -= rig->slot->unpowered_video;
	rig->slot->unpowered_video = 0;
}
EXPORT_SYMBOL_GPL(rig_ignore_video_errors);

/* Only a rail that something else holds may be up, and reset while it keeps a deep standby. */
void rig_expect_off(struct rig *rig)
{
	struct slot *slot = rig->slot;
	unsigned long may_be_high = 0;
	unsigned int pin;

	if (slot->knobs.rail_shared)
		may_be_high = BIT(PIN_POWER) | BIT(PIN_IOVCC);
	if (rig_is_co5300(rig) && co5300_model_state(slot).standby)
		may_be_high |= BIT(PIN_RESET);

	KUNIT_EXPECT_FALSE(rig->test, slot->lit);
	KUNIT_EXPECT_FALSE(rig->test, board_te_is_enabled(slot));
	for_each_clear_bit(pin, &may_be_high, PIN_COUNT)
		KUNIT_EXPECT_FALSE_MSG(rig->test, slot->pin[pin], "pin %u is high", pin);
}
EXPORT_SYMBOL_GPL(rig_expect_off);

/* How many waits of the regulator core lie in an interval. */
static unsigned int ramps_in(const char *symbol)
{
	if (!strcmp(symbol, "Ton1"))
		return 2;

	return !strcmp(symbol, "t2") || !strcmp(symbol, "T2");
}

/* The last one was no shorter than @ns, and no longer either. */
void rig_expect_interval(struct rig *rig, const char *symbol, s64 ns)
{
	const struct interval *interval = slot_interval(rig->slot, symbol);
	s64 slack = US(SLACK_US) + ramps_in(symbol) * rig_ramp_slack(rig);

	KUNIT_ASSERT_NOT_NULL_MSG(rig->test, interval, "%s never happened", symbol);
	KUNIT_EXPECT_GE_MSG(rig->test, interval->last, ns, "%s", symbol);
	KUNIT_EXPECT_LE_MSG(rig->test, interval->last, ns + slack, "%s", symbol);
}
EXPORT_SYMBOL_GPL(rig_expect_interval);

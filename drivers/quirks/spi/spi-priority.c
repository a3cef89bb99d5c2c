// SPDX-License-Identifier: GPL-2.0-only
/*
 * Some SPI controller drivers busy-wait during a transfer, and nothing tells which.
 * On those, a real-time flush thread would starve other programs. So measure the
 * thread's CPU time, and give it normal priority while that is high.
 */

#include "quirks.h"

/* The CPU time is compared with the time on the wire, once that has reached this. */
#define WINDOW_NS		(100 * NSEC_PER_MSEC)
#define MAX_LOAD_PERCENT	50

/* As set by sched_set_fifo_low(). */
#define FIFO_LOW_PRIORITY	1

static bool user_has_set_priority(const struct co5300_priority *quirk)
{
	if (quirk->busy_waits)
		return current->policy != SCHED_NORMAL || task_nice(current);

	return current->policy != SCHED_FIFO || current->rt_priority != FIFO_LOW_PRIORITY;
}

/* Called by the flush thread after it has sent pixels that take @wire_ns. */
void co5300_quirk_adjust_priority(struct co5300_priority *quirk, u64 wire_ns)
{
	u64 cpu_ns = current->se.sum_exec_runtime - quirk->cpu_ns;

	quirk->wire_ns += wire_ns;
	if (quirk->wire_ns < WINDOW_NS)
		return;

	if (!user_has_set_priority(quirk)) {
		quirk->busy_waits = cpu_ns * 100 > quirk->wire_ns * MAX_LOAD_PERCENT;
		if (quirk->busy_waits)
			sched_set_normal(current, 0);
		else
			sched_set_fifo_low(current);
	}

	quirk->cpu_ns += cpu_ns;
	quirk->wire_ns = 0;
}

// SPDX-License-Identifier: GPL-2.0-only
/* Making an operation of the board fail. */

#include <linux/export.h>
#include <linux/sched.h>

#include "faults.h"

struct faults board_faults;
EXPORT_SYMBOL_GPL(board_faults);

/* Every operation that can fail calls this first. */
int board_fault(const char *kind)
{
	struct faults *faults = &board_faults;

#ifdef CONFIG_FAULT_INJECTION
	if (faults->allocation)
		current->fail_nth = xchg(&faults->allocation, 0);
#endif
	if (faults->at && ++faults->seen == faults->at)
		faults->kind = kind;
	if (!faults->kind || !faults->run || strcmp(kind, faults->kind))
		return 0;

	faults->run--;

	return -ETIMEDOUT;
}

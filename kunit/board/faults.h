/* SPDX-License-Identifier: GPL-2.0-only */
/* Making the board's operations fail. */
#ifndef BOARD_FAULTS_H
#define BOARD_FAULTS_H

#include <linux/types.h>

/* Operation number @at fails, and the @run - 1 of its kind that follow. */
struct faults {
	unsigned int at, run;
	unsigned int seen;
	unsigned int allocation;	/* of its task, counted from the next operation, fails */
	bool arrives;		/* a DSI or SPI transfer that fails still reaches the panel */
	const char *kind;	/* of what failed, once something has */
};

extern struct faults board_faults;

int board_fault(const char *kind);

#endif

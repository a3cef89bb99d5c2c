/* SPDX-License-Identifier: GPL-2.0-only */
/* The files through which scripts control the board. */
#ifndef BOARD_DEBUGFS_H
#define BOARD_DEBUGFS_H

struct dentry *board_debugfs_init(void);

#endif

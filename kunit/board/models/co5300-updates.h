/* SPDX-License-Identifier: GPL-2.0-only */
/* The file that lists the CO5300's last updates. */
#ifndef BOARD_MODELS_CO5300_UPDATES_H
#define BOARD_MODELS_CO5300_UPDATES_H

#include <linux/fs.h>

extern const struct file_operations co5300_model_updates_fops;

#endif

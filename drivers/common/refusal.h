/* SPDX-License-Identifier: GPL-2.0-only */
/* Why a probe failed, kept in debugfs after the device's own record has gone. */
#ifndef PANELS_REFUSAL_H
#define PANELS_REFUSAL_H

#include <linux/compiler.h>

struct dentry;
struct device;

void panels_add_refusals_file(struct dentry *dir);
__printf(3, 4) int panels_refuse(struct device *dev, int err, const char *fmt, ...);
void panels_forget_refusal(struct device *dev);

#endif

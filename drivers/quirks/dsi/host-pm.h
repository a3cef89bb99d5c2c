/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A DSI host is its panel's parent, so runtime PM would keep it active while the panel
 * sleeps. Some hosts stop their lanes only as they suspend, and T7 wants that before reset.
 */
#ifndef CO5300_QUIRK_HOST_PM_H
#define CO5300_QUIRK_HOST_PM_H

#include <linux/pm_runtime.h>

static inline void co5300_quirk_restore_host_pm(void *host)
{
	pm_suspend_ignore_children(host, false);
}

static inline int devm_co5300_quirk_let_host_suspend(struct device *dev)
{
	pm_suspend_ignore_children(dev->parent, true);

	return devm_add_action_or_reset(dev, co5300_quirk_restore_host_pm, dev->parent);
}

#endif

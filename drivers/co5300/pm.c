// SPDX-License-Identifier: GPL-2.0-only
/* A blanked CO5300 sleeps with its rails up for a while, so that it can wake without a reset. */

#include <linux/pm_runtime.h>

#include "co5300.h"

#define CO5300_AUTOSUSPEND_MS	2000

/* From any state to off, now. */
int co5300_power_down(struct device *dev)
{
	struct co5300 *co = dev_get_drvdata(dev);

	mutex_lock(&co->lock);

	/* Always, as another device may have taken a rail since we did, and nothing tells. */
	if (co->bus->always_up)
		co5300_deep_standby(co);
	co5300_power_off(co);

	mutex_unlock(&co->lock);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(co5300_power_down, DRM_PANELS);

/* A modeset is about to power the panel; keep runtime PM from undoing that. */
void co5300_hold(struct co5300 *co)
{
	if (!co->held)
		pm_runtime_get_sync(co->dev);
	co->held = true;
}
EXPORT_SYMBOL_NS_GPL(co5300_hold, DRM_PANELS);

/* The panel has been put to sleep, or has failed to light. */
void co5300_let_go(struct co5300 *co)
{
	bool may_linger;

	mutex_lock(&co->lock);
	may_linger = co->stage == CO5300_READY && !co->suspending;
	mutex_unlock(&co->lock);

	if (!may_linger || !pm_runtime_enabled(co->dev))
		co5300_power_down(co->dev);

	if (co->held) {
		pm_runtime_mark_last_busy(co->dev);
		pm_runtime_put_autosuspend(co->dev);
	}
	co->held = false;
}
EXPORT_SYMBOL_NS_GPL(co5300_let_go, DRM_PANELS);

/* Not the suspend callback: a DSI panel's comes before its display driver blanks it. */
int co5300_pm_prepare(struct device *dev)
{
	struct co5300 *co = dev_get_drvdata(dev);

	mutex_lock(&co->lock);
	co->suspending = true;
	mutex_unlock(&co->lock);

	return READ_ONCE(co->held) ? 0 : co5300_power_down(dev);
}
EXPORT_SYMBOL_NS_GPL(co5300_pm_prepare, DRM_PANELS);

void co5300_pm_complete(struct device *dev)
{
	struct co5300 *co = dev_get_drvdata(dev);

	mutex_lock(&co->lock);
	co->suspending = false;
	mutex_unlock(&co->lock);
}
EXPORT_SYMBOL_NS_GPL(co5300_pm_complete, DRM_PANELS);

static void co5300_drop_reference(void *data)
{
	struct co5300 *co = data;

	if (co->held)
		pm_runtime_put_noidle(co->dev);
}

int devm_co5300_enable_pm(struct co5300 *co)
{
	int ret = devm_add_action(co->dev, co5300_drop_reference, co);

	if (ret)
		return ret;

	pm_runtime_set_autosuspend_delay(co->dev, CO5300_AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(co->dev);

	return devm_pm_runtime_enable(co->dev);
}

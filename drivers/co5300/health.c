// SPDX-License-Identifier: GPL-2.0-only
/* The datasheet accepts ESD faults that a reset cures: notice one, and cure it. */

#include "co5300.h"

#define CO5300_READ_TRIES	3
#define CO5300_POWER_SHOWING	(CO5300_POWER_AWAKE | CO5300_POWER_DISPLAY_ON)

static bool co5300_is_healthy(struct co5300 *co)
{
	int try;
	u8 mode;

	for (try = 0; try < CO5300_READ_TRIES; try++)
		if (!co->bus->read(co, MIPI_DCS_GET_POWER_MODE, &mode) &&
		    mode != CO5300_LINE_FLOATING &&
		    (mode & CO5300_POWER_SHOWING) == CO5300_POWER_SHOWING)
			return true;

	return false;
}

static void co5300_health_schedule(struct co5300 *co)
{
	queue_delayed_work(system_freezable_wq, &co->health,
			   msecs_to_jiffies(co->config.health_ms));
}

/* The panel has just been lit. If it has never said so, the wiring is at fault. */
static void co5300_health_start(struct co5300 *co)
{
	if (!co->config.health_ms)
		return;

	if (co->has_answered || co5300_is_healthy(co)) {
		co->has_answered = true;
		co5300_health_schedule(co);
	} else if (!co->warned_mute) {
		co->warned_mute = true;
		dev_warn(co->dev, "chipone,health-check-ms: cannot read the panel; the check is off\n");
	}
}

/* Light the picture in frame memory, and start to watch it. The caller holds the lock. */
int co5300_show(struct co5300 *co)
{
	int ret = co->stage == CO5300_READY ? co5300_sleep_out(co) : 0;

	if (ret)
		return ret;
	if (co->stage != CO5300_AWAKE)
		return co->stage == CO5300_SHOWING ? 0 : -ENXIO;

	ret = co5300_display_on(co);
	if (ret)
		return ret;

	co->stage = CO5300_SHOWING;
	WRITE_ONCE(co->keep_lit, true);
	panels_record_state(&co->record, PANELS_LIT);
	co5300_health_start(co);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(co5300_show, DRM_PANELS);

static void co5300_recover(struct co5300 *co)
{
	unsigned int resets;
	int ret;

	panels_record_state(&co->record, PANELS_POWERED);
	co5300_pulse_reset(co);
	ret = co->bus->always_up ? co5300_configure(co) : co5300_wake(co);
	if (ret)
		return;

	/* Painting needs locks that a modeset holds while it waits for ours. */
	resets = co->resets;
	mutex_unlock(&co->lock);
	ret = co->bus->repaint(co);
	mutex_lock(&co->lock);

	/* After a failure the panel stays black, and the next check tries again. */
	if (!ret && co->resets == resets && co->keep_lit)
		co5300_show(co);
}

/* Blanking does not cancel this, for the same reason; it just finds nothing to do. */
void co5300_health_work(struct work_struct *work)
{
	struct co5300 *co = container_of(to_delayed_work(work), struct co5300, health);

	mutex_lock(&co->lock);

	if (co->keep_lit) {
		co5300_health_schedule(co);

		if (co->stage != CO5300_SHOWING || !co5300_is_healthy(co)) {
			dev_warn_ratelimited(co->dev, "the panel has reset itself; restoring it\n");
			co5300_recover(co);
		}
	}

	mutex_unlock(&co->lock);
}

// SPDX-License-Identifier: GPL-2.0-only
/* Setting up a CO5300, and sending it commands. */

#include <linux/module.h>

#include "../common/props.h"
#include "co5300.h"

#define CO5300_WRITE_TRIES	3

void co5300_write(struct co5300 *co, int *err, u8 command, const u8 *params, size_t count)
{
	int try, ret;

	lockdep_assert_held(&co->lock);

	if (*err)
		return;

	panels_seq_pass(&co->record.seq, CO5300_COMMAND);

	for (try = 1; try <= CO5300_WRITE_TRIES; try++) {
		ret = co->bus->write(co, command, params, count);
		if (!ret)
			break;

		/* It may have arrived all the same, and may have been a sleep-out. */
		panels_sleep_until(ktime_add_ms(ktime_get_boottime(), CO5300_SETTLE_MS));
	}

	if (ret)
		*err = panels_fail(&co->record, ret, "cannot send command %02x", command);
	else if (try > 1)
		dev_warn(co->dev, "command %02x needed %d tries\n", command, try);
}
EXPORT_SYMBOL_GPL(co5300_write);

/* @rect is on the glass, and has even bounds. */
void co5300_set_window(struct co5300 *co, int *err, const struct drm_rect *rect)
{
	const struct co5300_glass *glass = &co->config.glass;
	u16 left = glass->column + rect->x1, right = glass->column + rect->x2 - 1;
	u16 top = glass->row + rect->y1, bottom = glass->row + rect->y2 - 1;

	co5300_send(co, err, MIPI_DCS_SET_COLUMN_ADDRESS,
		    left >> 8, left & 0xff, right >> 8, right & 0xff);
	co5300_send(co, err, MIPI_DCS_SET_PAGE_ADDRESS,
		    top >> 8, top & 0xff, bottom >> 8, bottom & 0xff);
}
EXPORT_SYMBOL_GPL(co5300_set_window);

/* @glass is NULL if the device tree describes it. Nothing is powered or sent yet. */
int devm_co5300_init(struct co5300 *co, struct device *dev, const struct co5300_bus *bus,
		     const struct co5300_glass *glass)
{
	co->dev = dev;
	co->bus = bus;
	mutex_init(&co->lock);
	INIT_DELAYED_WORK(&co->health, co5300_health_work);

	return panels_check_suppliers(dev) ?:
	       co5300_read_config(co, glass) ?:
	       devm_panels_record_init(dev, &co->record, co5300_sequence) ?:
	       devm_co5300_get_power(co);
}
EXPORT_SYMBOL_GPL(devm_co5300_init);

/* The panel is off by now, unless its display driver could not shut down. */
static void co5300_release(void *data)
{
	struct co5300 *co = data;

	mutex_lock(&co->lock);
	co5300_power_off(co);
	mutex_unlock(&co->lock);

	cancel_delayed_work_sync(&co->health);
}

/* Call once the bus works: from here on user space can send commands. */
int devm_co5300_register(struct co5300 *co)
{
	return devm_add_action(co->dev, co5300_release, co) ?: devm_co5300_add_controls(co);
}
EXPORT_SYMBOL_GPL(devm_co5300_register);

MODULE_DESCRIPTION("Chipone CO5300 AMOLED controller core");
MODULE_LICENSE("GPL");

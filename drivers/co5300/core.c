// SPDX-License-Identifier: GPL-2.0-only
/* Setting up a CO5300, for either front end. */

#include <linux/module.h>
#include <linux/seq_file.h>

#include "co5300.h"

static void co5300_show_status(struct panels_record *record, struct seq_file *s)
{
	struct co5300 *co = container_of(record, struct co5300, record);

	seq_printf(s, "reset: active-%s\nanswers: %s\n",
		   co->reset && !gpiod_is_active_low(co->reset) ? "high" : "low",
		   READ_ONCE(co->has_answered) ? "yes" : "unknown");
}

/* Nothing is powered or sent yet. */
int devm_co5300_init(struct co5300 *co, struct device *dev, const struct co5300_bus *bus)
{
	int ret;

	co->dev = dev;
	co->bus = bus;
	co->record.show = co5300_show_status;
	mutex_init(&co->lock);
	INIT_DELAYED_WORK(&co->health, co5300_health_work);
	dev_set_drvdata(dev, co);

	ret = panels_check_node(dev, bus->properties);
	if (ret)
		return ret;

	ret = co5300_read_config(co);
	if (ret)
		return ret;

	return devm_co5300_get_power(co);
}
EXPORT_SYMBOL_NS_GPL(devm_co5300_init, DRM_PANELS);

static void co5300_release(void *data)
{
	struct co5300 *co = data;

	co5300_power_down(co->dev);
	cancel_delayed_work_sync(&co->health);
}

/* Call once the bus works: from here on user space can send commands. */
int devm_co5300_register(struct co5300 *co)
{
	int ret = devm_add_action(co->dev, co5300_release, co);

	if (ret)
		return ret;

	ret = devm_co5300_enable_pm(co);
	if (ret)
		return ret;

	return devm_co5300_add_backlight(co);
}
EXPORT_SYMBOL_NS_GPL(devm_co5300_register, DRM_PANELS);

MODULE_DESCRIPTION("Chipone CO5300 AMOLED controller core");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(DRM_PANELS);

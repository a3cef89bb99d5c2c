// SPDX-License-Identifier: GPL-2.0-only
/* The virtual board's module: its drivers, and its report at shutdown. */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/vmalloc.h>

#include "debugfs.h"
#include "dma-spy.h"
#include "gpio.h"
#include "hosts/display.h"
#include "hosts/dsi.h"
#include "hosts/edp.h"
#include "hosts/soc/soc.h"
#include "hosts/spi.h"
#include "models/co5300.h"
#include "pinctrl.h"
#include "plug.h"
#include "power.h"

static struct platform_driver * const board_drivers[] = {
	&board_gpio_driver, &board_pwm_driver, &board_regulator_driver, &board_display_driver,
	&board_lvds_driver, &board_edp_driver, &board_dsi_driver, &board_spi_driver,
#ifdef CONFIG_PINMUX
	&board_pinctrl_driver,
#endif
#ifdef CONFIG_INDIRECT_IOMEM
	&board_soc_driver, &board_i2c_driver, &board_crtc_driver,
#endif
};

void (*board_cache_sync)(bool for_cpu, enum dma_data_direction direction);
EXPORT_SYMBOL_GPL(board_cache_sync);

static struct dentry *board_debugfs;
static bool board_judges_shutdown;

/* The module reports, because user space has ended when the devices shut down. */
static void board_judge_shutdown(struct platform_device *pdev)
{
	int i;

	for (i = 0; board_judges_shutdown && i <= SLOT_SPI; i++) {
		struct slot *slot = &board_slots[i];
		bool ok = slot->stats.lit_at && !slot->violations &&
			  !memchr_inv(slot->pin, 0, sizeof(slot->pin));

		pr_notice("%s %d %s is switched off by the sheet %s\n", ok ? "ok" : "not ok", i + 1,
			  slot->name, slot->violation);
	}
}

/* The last step of a suspend, after which a board's firmware may cut supplies. */
static int board_sleep(struct device *dev)
{
	struct slot *slot;

	for (slot = board_slots; slot < board_slots + SLOT_COUNT; slot++) {
		if (slot->knobs.off_in_suspend && slot->pin[PIN_POWER])
			slot_violate(slot, "the supply is cut in suspend, out of order");
		if (slot->knobs.reset_in_suspend)
			co5300_model_discharge(slot);
	}

	return 0;
}

static const struct dev_pm_ops board_pm_ops = { .suspend_noirq = board_sleep };

static void board_free(void)
{
	int i;

	for (i = 0; i < SLOT_COUNT; i++)
		board_unplug(&board_slots[i]);
	vfree(board_slots);
}

static int __init board_init(void)
{
	static const char * const names[SLOT_COUNT] = { "edp", "lvds", "dsi", "spi", "spi2" };
	int i, ret;

	board_slots = vzalloc(SLOT_COUNT * sizeof(*board_slots));
	if (!board_slots)
		return -ENOMEM;

	for (i = 0; i < SLOT_COUNT; i++) {
		board_slots[i].name = names[i];
		spin_lock_init(&board_slots[i].lock);
	}

	/* Everything else depends on the GPIOs, so they are shut down last. */
	board_gpio_driver.shutdown = board_judge_shutdown;
	board_gpio_driver.driver.pm = &board_pm_ops;

	ret = platform_register_drivers(board_drivers, ARRAY_SIZE(board_drivers));
	if (ret) {
		board_free();
		return ret;
	}

	board_debugfs = board_debugfs_init();
	debugfs_create_bool("judge_shutdown", 0644, board_debugfs, &board_judges_shutdown);

	return 0;
}
module_init(board_init);

static void __exit board_exit(void)
{
	debugfs_remove_recursive(board_debugfs);
	platform_unregister_drivers(board_drivers, ARRAY_SIZE(board_drivers));
	board_free();
}
module_exit(board_exit);

MODULE_DESCRIPTION("A virtual board with models of the panels");
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0-only
/* The virtual board: its connectors, the panels that fit them, and its faults. */

#include <linux/debugfs.h>
#include <linux/hrtimer.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/vmalloc.h>

#include "parts.h"

#define MAX_SUPPLIER_DEPTH	8

/* The eDP panels are in models/edp-sheets.c. */
static const struct panel_type panel_types[] = {
	{ "leadtek", SLOT_LVDS, &leadtek_model },
	{ "co5300-dsi", SLOT_DSI, &co5300_model },
	{ "co5300-qspi", SLOT_SPI, &co5300_model, STRAP_QUAD },
	{ "co5300-spi4", SLOT_SPI, &co5300_model, STRAP_4_WIRE },
	{ "co5300-spi3", SLOT_SPI, &co5300_model, STRAP_3_WIRE },
	{ "co5300-round", SLOT_SPI, &co5300_model, STRAP_QUAD, .round = true },
	{ "leadtek-ldb", SLOT_LVDS, &leadtek_model, .real_host = true },
	{ "leadtek-sn65dsi83", SLOT_LVDS, &leadtek_model, .real_host = true },
	{ "co5300-dsim", SLOT_DSI, &co5300_model, .real_host = true },
	{ "co5300-sfc", SLOT_SPI, &co5300_model, STRAP_QUAD, .real_host = true },
};

static struct platform_driver * const board_drivers[] = {
	&board_gpio_driver, &board_pwm_driver, &board_regulator_driver, &board_display_driver,
	&board_lvds_driver, &board_edp_driver, &board_dsi_driver, &board_spi_driver,
#ifdef CONFIG_INDIRECT_IOMEM
	&board_soc_driver, &board_i2c_driver, &board_crtc_driver,
#endif
};

struct slot *board_slots;
static struct dentry *board_debugfs;
static bool board_judges_shutdown;

struct faults board_faults;
EXPORT_SYMBOL_GPL(board_faults);

/* Every operation that can fail asks here first. */
int board_fault(const char *kind)
{
	struct faults *faults = &board_faults;

#ifdef CONFIG_FAULT_INJECTION
	if (faults->allocation)
		current->fail_nth = xchg(&faults->allocation, 0);
#endif
	if (faults->at && ++faults->seen == faults->at)
		faults->kind = kind;
	if (!faults->kind || !faults->run || strcmp(kind, faults->kind))
		return 0;

	faults->run--;

	return -ETIMEDOUT;
}

void board_sleep_until(ktime_t when)
{
	ktime_t left = when - ktime_get_boottime();

	if (left <= 0)
		return;

	set_current_state(TASK_UNINTERRUPTIBLE);
	schedule_hrtimeout(&left, HRTIMER_MODE_REL);
}
EXPORT_SYMBOL_GPL(board_sleep_until);

/* One wait is not enough: a probe that ends during it sets off those deferred on it. */
void board_finish_probing(void)
{
	int round;

	for (round = 0; round < MAX_SUPPLIER_DEPTH; round++)
		wait_for_device_probe();
}
EXPORT_SYMBOL_GPL(board_finish_probing);

static void unplug(struct slot *slot)
{
	if (slot->type && slot->type->model->unplug)
		slot->type->model->unplug(slot);
	slot->type = NULL;
	vfree(slot->model);
	slot->model = NULL;
}

static const struct panel_type *find_type(const char *name)
{
	int i;

	for (i = 0; i < ARRAY_SIZE(panel_types); i++)
		if (sysfs_streq(panel_types[i].name, name))
			return &panel_types[i];

	return edp_model_type(name);
}

/* Plug in a new panel, whose power has only just gone. Behind a real host it may be in already. */
struct slot *board_plug(const char *name)
{
	const struct panel_type *type = find_type(name);
	struct slot *slot;
	void *model;
	int pin;

	if (!type)
		return ERR_PTR(-ENOENT);

	slot = &board_slots[type->slot];
	if (slot->overlay)
		return type->real_host && slot->type == type ? slot : ERR_PTR(-EBUSY);

	model = vzalloc(type->model->size);
	if (!model)
		return ERR_PTR(-ENOMEM);

	unplug(slot);

	spin_lock(&slot->lock);
	memset_startat(slot, 0, pin);
	for (pin = 0; pin < PIN_COUNT; pin++)
		slot->fell[pin] = ktime_get_boottime();
	slot->knobs = (struct knobs){ .ramp_us = RAMP_US, .round_glass = type->round };
	slot->type = type;
	slot->model = model;
	type->model->plug(slot);
	spin_unlock(&slot->lock);

	return slot;
}
EXPORT_SYMBOL_GPL(board_plug);

/* After the devices have shut down there is no user space left to ask. */
static void board_judge_shutdown(struct platform_device *pdev)
{
	int i;

	for (i = 0; board_judges_shutdown && i < SLOT_COUNT; i++) {
		struct slot *slot = &board_slots[i];
		bool ok = slot->stats.lit_at && !slot->violations &&
			  !memchr_inv(slot->pin, 0, sizeof(slot->pin));

		pr_notice("%s %d %s is switched off by the sheet %s\n", ok ? "ok" : "not ok", i + 1,
			  slot->name, slot->violation);
	}
}

static void board_free(void)
{
	int i;

	for (i = 0; i < SLOT_COUNT; i++)
		unplug(&board_slots[i]);
	vfree(board_slots);
}

static int __init board_init(void)
{
	static const char * const names[SLOT_COUNT] = { "edp", "lvds", "dsi", "spi" };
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

// SPDX-License-Identifier: GPL-2.0-only
/* A rig from plugging its panel in to taking it out again. */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/reboot.h>

#include "../../board/faults.h"
#include "../../board/plug.h"
#include "client.h"
#include "expect.h"
#include "files.h"
#include "rig.h"

static char *overlays;
module_param(overlays, charp, 0444);
MODULE_PARM_DESC(overlays, "Directory of the virtual board's overlays");

struct rig_options rig_options = { .seed = 1, .steps = 150, .without = "" };
EXPORT_SYMBOL_GPL(rig_options);
module_param_named(seed, rig_options.seed, uint, 0444);
MODULE_PARM_DESC(seed, "Seed for the random tests");
module_param_named(steps, rig_options.steps, uint, 0444);
MODULE_PARM_DESC(steps, "Operations in the random walk, for each panel and bus");
module_param_named(edids, rig_options.edids, charp, 0444);
MODULE_PARM_DESC(edids, "Directory of real EDIDs with their INDEX.tsv");
module_param_named(without, rig_options.without, charp, 0444);
MODULE_PARM_DESC(without, "Kernel options that the drivers were built without, such as SPI_MEM");

static bool harsh;
module_param(harsh, bool, 0444);
MODULE_PARM_DESC(harsh, "Give the virtual hosts the habits of real ones");

static char *only;
module_param(only, charp, 0444);
MODULE_PARM_DESC(only, "Take only these parameters, such as kingtech,co5300-dsi,leadtek:ours");

static bool stop;
module_param(stop, bool, 0444);
MODULE_PARM_DESC(stop, "Power off at the first failure");

const struct setup rig_panels[] = {
	{ .panel = "kingtech" }, { .panel = "kingtech-platform" },
	{ .panel = "huawei" }, { .panel = "huawei-platform" },
	{ .panel = "leadtek" }, { .panel = "co5300-dsi" },
	{ .panel = "co5300-qspi" }, { .panel = "co5300-spi4" },
	{ .panel = "co5300-spi3" }, { .panel = "co5300-round" },
	{ .panel = "co5300-qspi1" },
};
EXPORT_SYMBOL_GPL(rig_panels);

/* All that needs no change to the device tree. */
static const struct knobs harsh_knobs = {
	.no_link = 1, .no_shutdown = SHUTDOWN_DOES_NOTHING, .restarts_video = 1, .floating = 1,
	.aux_in_probe = 1, .read_gives_0 = 1, .enable_first = 1, .transfer_us = 30,
};

static struct rig rigs[SLOT_COUNT];

#define TURN_KNOB(name) (slot->knobs.name = knobs->name ?: slot->knobs.name)

static void turn_knobs(struct slot *slot, const struct knobs *knobs)
{
	BOARD_KNOBS(TURN_KNOB);
}

/* The panel is in its connector, but the kernel does not know of it yet. */
struct rig *rig_plug(struct kunit *test, const struct setup *setup)
{
	struct slot *slot;
	struct rig *rig;

	rig_skip_without(test, !setup->knobs.deaf_in_video || DSI_HOST_COMES_FIRST,
			 "way to bring a DSI host up before its panel");

	rig_skip_without(test, !setup->knobs.mem_only || rig_has("SPI_MEM"), "SPI_MEM");

	slot = board_plug(setup->panel);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, slot);
	if (harsh)
		turn_knobs(slot, &harsh_knobs);
	turn_knobs(slot, &setup->knobs);

	rig = &rigs[slot->type->slot];
	memset(rig, 0, sizeof(*rig));
	rig->test = test;
	rig->setup = *setup;
	rig->slot = slot;
	rig->setup.depth = setup->depth ?: rig_is_spi(rig) ? 16 : 24;
	rig_log_restart(rig);

	return rig;
}
EXPORT_SYMBOL_GPL(rig_plug);

static int find_panel(struct device *dev, void *data)
{
	static const char * const places[SLOT_COUNT] = {
		"/edp", "/lvds", "/dsi", "/spi/panel@0", "/spi/panel@1",
	};
	struct rig *rig = data;

	snprintf(rig->text, sizeof(rig->text), "%pOF", dev->of_node);
	if (!dev->bus || !strstarts(rig->text, places[rig->slot->type->slot]) ||
	    !strstr(rig->text, "panel"))
		return device_for_each_child(dev, rig, find_panel);

	rig->panel = dev;

	return 1;
}

bool rig_is_bound(struct rig *rig)
{
	return rig->panel && rig->panel->driver;
}
EXPORT_SYMBOL_GPL(rig_is_bound);

/* Returns whether a driver took the panel. */
bool rig_apply(struct rig *rig)
{
	size_t size;
	void *blob;
	int ret;

	snprintf(rig->text, sizeof(rig->text), "%s/virtual-%s.dtbo", overlays, rig->setup.panel);
	blob = rig_load(rig->text, &size);
	KUNIT_ASSERT_NOT_NULL_MSG(rig->test, blob, "cannot read %s", rig->text);

	/* A real host is still bound from the previous case. */
	if (rig->slot->type->real_host && rig->slot->overlay)
		ret = 0;
	else
		ret = board_apply(rig->slot, blob, size, rig->setup.tweaks);
	kvfree(blob);
	KUNIT_ASSERT_EQ(rig->test, ret, 0);

	device_for_each_child(&platform_bus, rig, find_panel);

	return rig_is_bound(rig);
}
EXPORT_SYMBOL_GPL(rig_apply);

void rig_skip_without(struct kunit *test, bool present, const char *what)
{
	if (!present)
		kunit_skip(test, "this kernel has no %s", what);
}
EXPORT_SYMBOL_GPL(rig_skip_without);

/* Bound and open, but dark. */
void rig_start(struct rig *rig)
{
	KUNIT_ASSERT_TRUE(rig->test, rig_apply(rig));
	rig_open(rig);
}
EXPORT_SYMBOL_GPL(rig_start);

struct rig *rig_new(struct kunit *test, const struct setup *setup)
{
	struct rig *rig = rig_plug(test, setup);

	rig_start(rig);

	return rig;
}
EXPORT_SYMBOL_GPL(rig_new);

/* The client stays open. */
void rig_remove(struct rig *rig)
{
	rig->panel = NULL;
	KUNIT_EXPECT_EQ(rig->test, board_remove(rig->slot), 0);
}
EXPORT_SYMBOL_GPL(rig_remove);

/* The display controller goes first. Users cannot unbind a panel under it. */
void rig_unbind(struct rig *rig)
{
	if (rig->slot->display)
		device_release_driver(rig->slot->display);
	device_release_driver(rig->panel);
}
EXPORT_SYMBOL_GPL(rig_unbind);

bool rig_bind(struct rig *rig)
{
	if (device_attach(rig->panel) <= 0)
		return false;

	board_finish_probing();

	return !rig->slot->display || device_attach(rig->slot->display) > 0;
}
EXPORT_SYMBOL_GPL(rig_bind);

void rig_end(struct rig *rig)
{
	rig_close(rig);
	if (rig->slot->type->real_host)
		rig_sleep(RIG_REST_MS);
	else
		rig_remove(rig);
	rig_expect_legal(rig);
	rig_expect_off(rig);
	rig->slot = NULL;
}
EXPORT_SYMBOL_GPL(rig_end);

/* modprobe waits for the suite, and would keep rig_suspend() from freezing user space. */
int rig_suite_init(struct kunit_suite *suite)
{
	current->flags |= PF_NOFREEZE;

	return 0;
}
EXPORT_SYMBOL_GPL(rig_suite_init);

void rig_exit(struct kunit *test)
{
	int slot = SLOT_COUNT;

	board_faults = (struct faults){ };
	while (slot--)
		if (rigs[slot].slot)
			rig_end(&rigs[slot]);

	if (stop && test->status == KUNIT_FAILURE)
		kernel_power_off();
}
EXPORT_SYMBOL_GPL(rig_exit);

static bool is_listed(const char *format, int length, const struct setup *setup)
{
	char list[128], word[KUNIT_PARAM_DESC_SIZE];

	snprintf(list, sizeof(list), ",%s,", only);
	snprintf(word, sizeof(word), format, length, setup->panel, setup->name);

	return strstr(list, word);
}

/* By its family, its panel, or its panel and name. */
static bool is_wanted(const struct setup *setup)
{
	const char *panel = setup->panel;

	return !only || is_listed(",%.*s,", strchrnul(panel, '-') - panel, setup) ||
	       is_listed(",%.*s,", strlen(panel), setup) ||
	       is_listed(",%.*s:%s,", strlen(panel), setup);
}

const void *rig_next_param(const void *prev, char *desc, const void *array, size_t count,
			   size_t size)
{
	const struct setup *setup = prev;

	do {
		setup = setup ? (const void *)setup + size : array;
		if (setup == array + count * size)
			return NULL;
	} while (!is_wanted(setup));

	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s%s%s", setup->panel, setup->name ? ": " : "",
		 setup->name ?: "");

	return setup;
}
EXPORT_SYMBOL_GPL(rig_next_param);

MODULE_DESCRIPTION("What the drm-panels test suites share");
MODULE_LICENSE("GPL");

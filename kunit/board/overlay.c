// SPDX-License-Identifier: GPL-2.0-only
/* Applying the shipped overlays, as they are or with a test's tweaks. */

#include <linux/export.h>
#include <linux/slab.h>

#include "hosts/edp.h"
#include "overlay.h"

#define MAX_TWEAKS	24
#define MAX_CELLS	8
#define MAX_SUPPLIER_DEPTH	8

/* The unflattened overlay uses this until the live tree has its own copy. */
struct patch {
	struct notifier_block notifier;
	const struct tweak *tweaks;
	bool done[MAX_TWEAKS];
	struct property props[MAX_TWEAKS];
	__be32 cells[MAX_TWEAKS][MAX_CELLS];
	struct device_node timing;
};

static bool is_called(const struct device_node *np, const char *name)
{
	const char *own = kbasename(np->full_name);
	size_t length = strchrnul(own, '@') - own, wanted = strlen(name);

	return length >= wanted && !strncmp(own + length - wanted, name, wanted) &&
	       (length == wanted || own[length - wanted - 1] == '-');
}

static struct device_node *find(struct device_node *np, const char *name)
{
	struct device_node *found = is_called(np, name) ? np : NULL;

	for (np = np->child; np && !found; np = np->sibling)
		found = find(np, name);

	return found;
}

static struct device_node *add_timing_node(struct patch *patch, struct device_node *panel)
{
	struct device_node *np = &patch->timing;

	if (!panel)
		return NULL;

	kobject_init(&np->kobj, panel->kobj.ktype);
	np->name = "panel-timing";
	np->full_name = np->name;
	np->parent = panel;
	np->sibling = panel->child;
	panel->child = np;

	return np;
}

static phandle find_phandle(struct device_node *root, const char *name)
{
	struct device_node *np = find(root, name) ?: find(of_root, name);

	return np ? np->phandle : 0;
}

static void apply_tweak(struct patch *patch, unsigned int index, struct device_node *root)
{
	const struct tweak *tweak = &patch->tweaks[index];
	struct device_node *np = find(root, tweak->node);
	struct property **link, *prop = &patch->props[index];
	__be32 *cells = patch->cells[index];
	int i;

	if (!np && !strcmp(tweak->node, "panel-timing"))
		np = add_timing_node(patch, find(root, "panel"));
	if (!np)
		return;

	patch->done[index] = true;
	for (link = &np->properties; *link; link = &(*link)->next) {
		if (!strcmp((*link)->name, tweak->name)) {
			*link = (*link)->next;
			break;
		}
	}
	if (tweak->size < 0)
		return;

	for (i = 0; tweak->cells && i < tweak->size / sizeof(u32); i++)
		cells[i] = cpu_to_be32(tweak->cells[i]);
	if (tweak->target)
		cells[0] = cpu_to_be32(find_phandle(root, tweak->target));

	prop->name = (char *)tweak->name;
	prop->length = tweak->size;
	prop->value = tweak->cells ? cells : (void *)tweak->bytes;
	prop->next = np->properties;
	np->properties = prop;
}

static int patch_overlay(struct notifier_block *notifier, unsigned long action, void *data)
{
	struct patch *patch = container_of(notifier, struct patch, notifier);
	struct of_overlay_notify_data *fragment = data;
	unsigned int i;

	if (action != OF_OVERLAY_PRE_APPLY)
		return NOTIFY_DONE;

	/* Change all fragments at the first notification, so that they can refer to each other. */
	for (i = 0; patch->tweaks[i].node; i++)
		if (!patch->done[i])
			apply_tweak(patch, i, fragment->overlay->parent->parent);

	return NOTIFY_OK;
}

/* One wait is not enough: a probe that ends during it starts those that it deferred. */
void board_finish_probing(void)
{
	int round;

	for (round = 0; round < MAX_SUPPLIER_DEPTH; round++)
		wait_for_device_probe();
}
EXPORT_SYMBOL_GPL(board_finish_probing);

int board_apply(struct slot *slot, const void *blob, size_t size, const struct tweak *tweaks)
{
	static const struct tweak none;
	struct patch *patch;
	unsigned int i;
	int ret;

	if (slot->overlay)
		return -EBUSY;

	for (i = 0; tweaks && tweaks[i].node; i++)
		if (i == MAX_TWEAKS ||
		    (tweaks[i].cells && tweaks[i].size > MAX_CELLS * sizeof(u32)))
			return -E2BIG;

	patch = kzalloc(sizeof(*patch), GFP_KERNEL);
	if (!patch)
		return -ENOMEM;

	patch->tweaks = tweaks ?: &none;
	patch->notifier.notifier_call = patch_overlay;
	of_overlay_notifier_register(&patch->notifier);
	slot->applying = true;
	ret = compat_overlay_apply(blob, size, &slot->overlay);
	slot->applying = false;
	of_overlay_notifier_unregister(&patch->notifier);

	for (i = 0; !ret && patch->tweaks[i].node; i++)
		if (!patch->done[i])
			ret = -ENOENT;
	kfree(patch);

	ret = ret ?: driver_attach(&board_edp_driver.driver);
	board_finish_probing();

	return ret;
}
EXPORT_SYMBOL_GPL(board_apply);

int board_try_remove(struct slot *slot)
{
	board_finish_probing();

	return slot->overlay ? of_overlay_remove(&slot->overlay) : 0;
}
EXPORT_SYMBOL_GPL(board_try_remove);

/* As the manual says, the display driver is unbound first. */
int board_remove(struct slot *slot)
{
	if (slot->type && slot->type->real_host)
		return -EOPNOTSUPP;

	board_finish_probing();
	if (slot->display)
		device_release_driver(slot->display);

	return board_try_remove(slot);
}
EXPORT_SYMBOL_GPL(board_remove);

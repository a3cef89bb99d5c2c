// SPDX-License-Identifier: GPL-2.0-only
/* The panels that fit the board's connectors. */

#include <linux/export.h>
#include <linux/vmalloc.h>

#include "models/co5300.h"
#include "models/edp.h"
#include "models/lvds.h"
#include "plug.h"

/* The eDP panels are in models/edp-sheets.c. */
static const struct panel_type panel_types[] = {
	{ "leadtek", SLOT_LVDS },
	{ "co5300-dsi", SLOT_DSI },
	{ "co5300-qspi", SLOT_SPI, STRAP_QUAD },
	{ "co5300-qspi1", SLOT_SPI, STRAP_QUAD },
	{ "co5300-second", SLOT_SPI2, STRAP_4_WIRE },
	{ "co5300-spi4", SLOT_SPI, STRAP_4_WIRE },
	{ "co5300-spi3", SLOT_SPI, STRAP_3_WIRE },
	{ "co5300-round", SLOT_SPI, STRAP_QUAD, .round = true },
	{ "leadtek-ldb", SLOT_LVDS, .real_host = true },
	{ "leadtek-sn65dsi83", SLOT_LVDS, .real_host = true },
	{ "co5300-dsim", SLOT_DSI, .real_host = true },
	{ "co5300-sfc", SLOT_SPI, STRAP_QUAD, .real_host = true },
};

void board_unplug(struct slot *slot)
{
	if (slot->type && slot->panel->unplug)
		slot->panel->unplug(slot);
	slot->type = NULL;
	vfree(slot->model);
	slot->model = NULL;
}

static const struct model * const models[SLOT_COUNT] = {
	[SLOT_EDP] = &edp_model, [SLOT_LVDS] = &leadtek_model,
	[SLOT_DSI] = &co5300_model, [SLOT_SPI] = &co5300_model, [SLOT_SPI2] = &co5300_model,
};

static const struct panel_type *find_type(const char *name)
{
	int i;

	for (i = 0; i < ARRAY_SIZE(panel_types); i++)
		if (sysfs_streq(panel_types[i].name, name))
			return &panel_types[i];

	return edp_model_type(name);
}

/* Plug in a new panel, which has just lost power. Behind a real host it may be there already. */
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

	model = vzalloc(models[type->slot]->size);
	if (!model)
		return ERR_PTR(-ENOMEM);

	board_unplug(slot);

	spin_lock(&slot->lock);
	memset_startat(slot, 0, pin);
	for (pin = 0; pin < PIN_COUNT; pin++)
		slot->fell[pin] = ktime_get_boottime();
	slot->knobs = (struct knobs){ .ramp_us = RAMP_US, .round_panel = type->round };
	slot->type = type;
	slot->model = model;
	slot->panel = models[type->slot];
	slot->panel->plug(slot);
	spin_unlock(&slot->lock);

	return slot;
}
EXPORT_SYMBOL_GPL(board_plug);

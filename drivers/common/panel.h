/* SPDX-License-Identifier: GPL-2.0-only */
/* What the drm_panel drivers share: eDP, LVDS and DSI. */
#ifndef PANELS_PANEL_H
#define PANELS_PANEL_H

#include "../quirks/quirks.h"
#include "of.h"

struct panels_panel {
	struct drm_panel base;
	/* Switches the panel off for good, without the host's help. */
	void (*shutdown)(struct panels_panel *panel);
	bool (*is_off)(struct panels_panel *panel);

	/* What the connector reports. */
	struct drm_display_mode mode;
	u16 width_mm;
	u16 height_mm;
	u8 bpc;
	u32 bus_format;
	u32 bus_flags;
	enum drm_panel_orientation orientation;

	struct panels_host_quirk quirk;
};

int devm_panels_panel_init(struct panels_panel *panel, const struct panels_limits *limits);
int panels_add_mode(struct drm_connector *connector, const struct drm_display_mode *timing,
		    bool preferred);
void panels_fill_connector(struct panels_panel *panel, struct drm_connector *connector);

static inline enum drm_panel_orientation panels_get_orientation(struct drm_panel *base)
{
	return container_of(base, struct panels_panel, base)->orientation;
}

#endif

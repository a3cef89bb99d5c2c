/* SPDX-License-Identifier: GPL-2.0-only */
/* What the drm_panel drivers do alike. */
#ifndef PANELS_PANEL_H
#define PANELS_PANEL_H

#include "host.h"
#include "rail.h"

struct gpio_desc;

/* What a connector is told about the glass. */
struct panels_glass {
	u16 width_mm;
	u16 height_mm;
	u8 bpc;
	u32 bus_format;
	u32 bus_flags;
	enum drm_panel_orientation orientation;
};

int panels_get_backlight(struct drm_panel *panel, struct panels_record *record);
int panels_take_over(struct drm_panel *panel, struct panels_rail *rail, struct gpio_desc **enable,
		     bool *running);
int devm_panels_add(struct drm_panel *panel);
int panels_add_mode(struct drm_connector *connector, const struct drm_display_mode *timing,
		    bool preferred);
void panels_describe(struct drm_connector *connector, const struct panels_glass *glass);

#endif

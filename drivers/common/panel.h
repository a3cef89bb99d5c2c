/* SPDX-License-Identifier: GPL-2.0-only */
/* What the drm_panel drivers do alike. */
#ifndef PANELS_PANEL_H
#define PANELS_PANEL_H

#include "compat.h"
#include "rail.h"
#include "timing.h"

struct panels_panel {
	struct drm_panel base;
	struct panels_record *record;
	/* Takes it down without the host's help; does nothing if it is off. */
	void (*power_down)(struct drm_panel *base);

	/* What a connector is told. */
	struct drm_display_mode mode;
	u16 width_mm;
	u16 height_mm;
	u8 bpc;
	u32 bus_format;
	u32 bus_flags;
	enum drm_panel_orientation orientation;

	struct notifier_block reboot;
	struct notifier_block overlay;
	struct mutex host_lock; /* protects the rest */
	struct drm_device *host;	/* valid only while @card is registered */
	struct device *card;		/* a reference to @host would delay its clean-up */
};

/* host.c */
int devm_panels_watch_host(struct panels_panel *panel);
void panels_set_host(struct panels_panel *panel, struct drm_device *drm);
struct drm_device *panels_get_host(struct panels_panel *panel);

/* panel.c */
int panels_read_geometry(struct panels_panel *panel, const struct panels_limits *limits);
enum drm_panel_orientation panels_get_orientation(struct drm_panel *base);
int panels_add_mode(struct drm_connector *connector, const struct drm_display_mode *timing,
		    bool preferred);
void panels_describe(struct panels_panel *panel, struct drm_connector *connector);
int panels_get_fixed_mode(struct drm_panel *base, struct drm_connector *connector);
int devm_panels_add(struct panels_panel *panel);

#endif

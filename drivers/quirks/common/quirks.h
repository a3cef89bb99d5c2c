/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Workarounds that act outside the panel's own device. Each file starts with
 * the fault that it corrects. Every call is guarded by PANELS_QUIRKS.
 */
#ifndef PANELS_QUIRKS_H
#define PANELS_QUIRKS_H

#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include "../../compat/compat.h"

#define PANELS_QUIRKS IS_ENABLED(CONFIG_DRM_PANELS_QUIRKS)

/* hosts.c */
enum panels_host_flag {
	HOST_NEEDS_SYNC_PROBE = BIT(0),		/* eDP: it cannot wait for its panel to bind */
	HOST_TAKES_T3 = BIT(1),			/* LVDS: it starts nearly 50 ms after prepare() */
	HOST_NO_COMMANDS_IN_VIDEO = BIT(2),	/* DSI */
	HOST_SLOW_LONG_WRITES = BIT(3),		/* DSI: it sends them only in low-power mode */
	HOST_NEEDS_4_PIXELS = BIT(4),		/* DSI: a line must be a multiple of that */
	HOST_RATES_ARE_CLOCKS = BIT(5),		/* DSI: its rates are limits for DDR clocks */
	HOST_BREAKS_QUAD_WRITES = BIT(6),	/* SPI: it accepts them, and uses one line */
	HOST_COARSE_CLOCK = BIT(7),		/* SPI: it may step from 24 to 50 MHz */
};

unsigned long panels_quirk_host_flags(struct device *panel);

static inline bool panels_host_has(struct device *panel, enum panels_host_flag flag)
{
	return PANELS_QUIRKS && (panels_quirk_host_flags(panel) & flag);
}

/* display.c, lifetime.c */
struct panels_display {
	struct drm_panel *panel;
	struct notifier_block overlay;
	spinlock_t lock; /* protects the members below */
	struct device *card;
	struct drm_connector *connector;	/* valid only while @card is registered */
};

int devm_panels_quirk_track_display(struct panels_display *display, struct drm_panel *panel);
void panels_quirk_set_connector(struct panels_display *display, struct drm_connector *connector);
bool panels_quirk_has_display(struct panels_display *display);
int panels_quirk_commit(struct panels_display *display, const bool *needs_modeset);
void panels_quirk_report_bad_link(struct panels_display *display);
void panels_quirk_stop_display(struct panels_display *display);
int devm_panels_quirk_hold_panel(struct panels_display *display);

/* shared-supply.c */
#define SUPPLY_IS_ON	KTIME_MAX

struct panels_supply_quirk {
	struct notifier_block notifier;
	atomic64_t off_since;		/* boot time, or SUPPLY_IS_ON */
	struct gpio_desc *reset;	/* optional; asserted before the supply goes off */
	bool off_in_suspend;		/* the board cuts it in suspend to RAM */
};

int devm_panels_quirk_watch_supply(struct panels_supply_quirk *quirk, struct device *dev,
				   const char *name, struct regulator *regulator);
ktime_t panels_quirk_off_since(struct panels_supply_quirk *quirk, struct regulator *regulator);

#endif

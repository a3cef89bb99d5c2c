/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Workarounds that act outside the panel's own device. Each file starts with
 * the fault that it corrects. Every call is guarded by PANELS_QUIRKS.
 */
#ifndef PANELS_QUIRKS_H
#define PANELS_QUIRKS_H

#include "../common/compat.h"

#define PANELS_QUIRKS IS_ENABLED(CONFIG_DRM_PANELS_QUIRKS)

struct co5300_dc;
struct co5300_spi;
struct panels_panel;
struct panels_sequence;
struct panels_supply;

struct panels_host_quirk {
	struct notifier_block reboot;
	struct notifier_block overlay;
	spinlock_t lock; /* protects the members below */
	struct drm_device *drm;		/* valid only while @card is registered */
	struct device *card;
};

struct panels_supply_quirk {
	struct notifier_block notifier;
	atomic64_t off_since;		/* boot time, or KTIME_MAX while the supply is on */
	struct gpio_desc *reset;	/* optional; asserted before the supply goes off */
};

struct co5300_spi_quirk {
	u64 wire_ns;			/* of the pixels sent since the priority was chosen */
	u64 cpu_ns;			/* the flush thread's run time at that moment */
	bool busy_waits;		/* the thread has normal priority */
	bool can_read;
};

/* dt-check.c */
int panels_quirk_check_suppliers(struct device *dev, const char * const *known);
void panels_quirk_warn_ignored(struct device *dev, const struct device_node *np,
			       const char *prefix, const char * const *known);

/* host.c, lifetime.c, shutdown.c, dsi-repaint.c */
int devm_panels_quirk_track_host(struct device *dev, struct panels_host_quirk *host);
void panels_quirk_set_host(struct panels_host_quirk *host, struct drm_device *drm);
struct drm_device *panels_quirk_get_host(struct panels_host_quirk *host);
int devm_panels_quirk_hold_panel(struct panels_panel *panel);
int devm_panels_quirk_watch_reboot(struct panels_panel *panel);
int panels_quirk_request_frame(struct panels_panel *panel);

/* shared-supply.c */
int devm_panels_quirk_watch_supply(struct panels_supply *supply);
void panels_quirk_wait_off_time(struct panels_supply *supply, struct panels_sequence *seq);

/* edp-hosts.c, sn65dsi83.c */
bool panels_quirk_aux_needs_sync_probe(void);
void panels_quirk_make_host_read_dpcd(struct drm_dp_aux *aux);
bool panels_quirk_is_behind_sn65dsi83(struct device *dev);

/* fbdev-pages.c, fbdev-rate.c, shared-dc.c, spi-clock.c, spi-priority.c */
void co5300_quirk_repair_fbdev_pages(struct drm_device *drm);
void co5300_quirk_set_fbdev_rate(struct co5300_spi *cs, bool follow_vblank);
void co5300_quirk_run_fbdev_work(struct delayed_work *work);
bool co5300_quirk_is_fbdev_commit(struct drm_device *drm);
int devm_co5300_quirk_share_dc(struct device *dev, struct co5300_dc **dc);
void co5300_quirk_check_read_clock(struct co5300_spi *cs);
void co5300_quirk_adjust_priority(struct co5300_spi *cs, const struct drm_rect *windows,
				  unsigned int count);

#endif

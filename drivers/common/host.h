/* SPDX-License-Identifier: GPL-2.0-only */
/* What a panel does about display drivers that neither link to it nor shut it down. */
#ifndef PANELS_HOST_H
#define PANELS_HOST_H

#include <linux/notifier.h>

#include "compat.h"
#include "record.h"

/**
 * struct panels_host - the display driver in front of a panel
 * @panel: the panel
 * @record: says whether it is on
 * @power_down: takes it down without the host's help; does nothing if it is off
 * @reboot: called before any device shuts down
 * @overlay: called before an overlay is removed
 * @lock: protects the rest
 * @drm: the device that last asked for modes; valid only while @card is registered
 * @card: its sysfs device. A reference to @drm itself would delay the host's
 *	clean-up until after the panel had gone.
 */
struct panels_host {
	struct drm_panel *panel;
	struct panels_record *record;
	void (*power_down)(struct drm_panel *panel);
	struct notifier_block reboot;
	struct notifier_block overlay;
	struct mutex lock; /* see above */
	struct drm_device *drm;
	struct device *card;
};

int devm_panels_host_init(struct panels_host *host, struct drm_panel *panel,
			  struct panels_record *record,
			  void (*power_down)(struct drm_panel *panel));
void panels_host_remember(struct panels_host *host, struct drm_device *drm);

#endif

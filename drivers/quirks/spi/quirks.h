/* SPDX-License-Identifier: GPL-2.0-only */
/* The quirks that are built into the SPI driver. */
#ifndef CO5300_SPI_QUIRKS_H
#define CO5300_SPI_QUIRKS_H

#include "../common/quirks.h"

/* fbdev.c, fbdev-pages.c */
#define FBDEV_QUIRKS (PANELS_QUIRKS && IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION))

void co5300_quirk_hook_fbdev(struct drm_device *drm);
bool co5300_quirk_fbdev_clip_is_old(struct drm_device *drm);
bool co5300_quirk_is_fbdev_commit(struct drm_device *drm);
void co5300_quirk_repair_fbdev_pages(struct drm_device *drm);

/* shared-dc.c: the D/C line of 4-wire SPI */
struct co5300_dc {
	struct mutex lock; /* held for a command and its data; the line is low otherwise */
	struct gpio_desc *gpio;
};

int devm_co5300_quirk_share_dc(struct device *dev, struct co5300_dc **dc);

/* spi-priority.c */
struct co5300_priority {
	u64 wire_ns;			/* of the pixels sent since the priority was chosen */
	u64 cpu_ns;			/* the flush thread's run time at that moment */
	bool busy_waits;		/* the thread has normal priority */
};

void co5300_quirk_adjust_priority(struct co5300_priority *quirk, u64 wire_ns);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* The display controller that the eDP, LVDS and DSI hosts share. */
#ifndef BOARD_HOSTS_DISPLAY_H
#define BOARD_HOSTS_DISPLAY_H

#include "../driver.h"
#include "../slot.h"

/* The output stage of a display controller. */
struct host {
	struct device *dev;
	struct slot *slot;
	int connector_type;
	bool powered;
	int (*bind)(struct host *host, struct drm_device *drm);
	bool (*start)(struct host *host, struct video *video);	/* false: no video after all */
	void (*flush)(struct host *host);
	bool real;		/* mainline's bridges follow, and their registers start the video */
};

extern struct platform_driver board_display_driver;
extern struct platform_driver board_lvds_driver;

int devm_display_add(struct host *host);

#endif

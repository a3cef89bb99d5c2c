/* SPDX-License-Identifier: GPL-2.0-only */
/* The virtual board's own platform drivers. */
#ifndef BOARD_DRIVER_H
#define BOARD_DRIVER_H

#include <linux/mod_devicetable.h>
#include <linux/platform_device.h>

#include "compat.h"

/* Defines board_<part>_driver, which binds <part>_probe() to "drm-panels,virtual-<part>". */
#define BOARD_DRIVER(part)							\
	struct platform_driver board_##part##_driver = {			\
		.probe = part##_probe,						\
		.driver.name = "virtual-" #part,				\
		.driver.of_match_table = (const struct of_device_id[]) {	\
			{ .compatible = "drm-panels,virtual-" #part }, { }	\
		},								\
	}

#endif

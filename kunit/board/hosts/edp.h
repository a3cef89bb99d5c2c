/* SPDX-License-Identifier: GPL-2.0-only */
/* The eDP host. */
#ifndef BOARD_HOSTS_EDP_H
#define BOARD_HOSTS_EDP_H

#include "../driver.h"

extern struct platform_driver board_edp_driver;

#endif

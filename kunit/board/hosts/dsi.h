/* SPDX-License-Identifier: GPL-2.0-only */
/* The DSI host. */
#ifndef BOARD_HOSTS_DSI_H
#define BOARD_HOSTS_DSI_H

#include "../driver.h"

extern struct platform_driver board_dsi_driver;

s64 dsi_packet_ns(size_t size, bool low_power);

#endif

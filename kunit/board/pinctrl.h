/* SPDX-License-Identifier: GPL-2.0-only */
/* The board's pin controller. */
#ifndef BOARD_PINCTRL_H
#define BOARD_PINCTRL_H

#include "driver.h"

extern struct platform_driver board_pinctrl_driver;

#endif

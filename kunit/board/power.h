/* SPDX-License-Identifier: GPL-2.0-only */
/* The board's PWM, and a regulator that can fail. */
#ifndef BOARD_POWER_H
#define BOARD_POWER_H

#include "driver.h"

extern struct platform_driver board_pwm_driver;
extern struct platform_driver board_regulator_driver;

#endif

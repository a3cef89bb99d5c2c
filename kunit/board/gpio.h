/* SPDX-License-Identifier: GPL-2.0-only */
/* The board's GPIO lines and interrupts. */
#ifndef BOARD_GPIO_H
#define BOARD_GPIO_H

#include <linux/gpio/driver.h>

#include "driver.h"
#include "slot.h"

extern struct platform_driver board_gpio_driver;

int board_gpio_add(struct device *dev, struct gpio_chip *chip);
int devm_board_irqs(struct device *dev, unsigned int count);
void board_te_edge(struct slot *slot, bool rising);
void board_te_glitch(struct slot *slot);
bool board_te_is_enabled(struct slot *slot);

#endif

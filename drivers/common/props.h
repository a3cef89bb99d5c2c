/* SPDX-License-Identifier: GPL-2.0-only */
/* Device-tree properties. Each helper logs one line that names a bad one. */
#ifndef PANELS_PROPS_H
#define PANELS_PROPS_H

#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/property.h>

#include "refusal.h"

int panels_check_node(struct device *dev, const char * const *known);
void panels_warn_ignored(struct device *dev, const struct device_node *np, const char *prefix,
			 const char * const *known);
int panels_read_cells(struct device *dev, const char *name, u32 *values, unsigned int count,
		      u32 min, u32 max);
int panels_read_choice(struct device *dev, const char *name, const char * const *choices,
		       unsigned int count, unsigned int fallback);
int panels_get_gpio(struct device *dev, const char *name, enum gpiod_flags flags,
		    struct gpio_desc **gpio);
int panels_get_enable_pin(struct device *dev, bool *keep, struct gpio_desc **gpio);

#endif

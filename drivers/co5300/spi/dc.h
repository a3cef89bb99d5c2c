/* SPDX-License-Identifier: GPL-2.0-only */
/* The D/C line of 4-wire SPI, which several panels may share. */
#ifndef CO5300_SPI_DC_H
#define CO5300_SPI_DC_H

#include <linux/mutex.h>
#include <linux/of.h>

struct device;

struct co5300_dc {
	struct mutex lock; /* held for a command and its data; the line is low otherwise */
	struct gpio_desc *gpio;

	struct list_head node;
	struct of_phandle_args pin;
	unsigned int users;
};

struct co5300_dc *devm_co5300_dc_get(struct device *dev);

#endif

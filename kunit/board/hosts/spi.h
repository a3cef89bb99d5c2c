/* SPDX-License-Identifier: GPL-2.0-only */
/* The SPI controller. */
#ifndef BOARD_HOSTS_SPI_H
#define BOARD_HOSTS_SPI_H

#include "../driver.h"
#include "../models/co5300-spi.h"

extern struct platform_driver board_spi_driver;

/* A message is timed as it starts, and delivered as it ends. */
ktime_t spi_wire_start(ktime_t now, struct spi_burst *bursts, unsigned int count,
		       unsigned int transfers);
void spi_wire_end(struct slot *slot, const struct spi_burst *bursts, unsigned int count,
		  ktime_t start, ktime_t end);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* The SPI bus to a CO5300, whichever protocol it speaks. */
#ifndef CO5300_SPI_BUS_H
#define CO5300_SPI_BUS_H

#include "wire.h"

int devm_co5300_spi_bus_init(struct co5300_spi_bus *bus, struct spi_device *spi, size_t min_data);
int co5300_spi_command(struct co5300_spi_bus *bus, u8 command, const u8 *params, size_t count);
int co5300_spi_pixels(struct co5300_spi_bus *bus, u8 command, const u8 *pixels, size_t size);
u32 co5300_spi_start_ns(const struct co5300_spi_bus *bus);
bool co5300_spi_can_read(struct co5300_spi_bus *bus, const u8 *scrap);
int co5300_spi_read(struct co5300_spi_bus *bus, u8 command, u8 *value);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* The CO5300's three SPI protocols behind one interface. */
#ifndef CO5300_SPI_BUS_H
#define CO5300_SPI_BUS_H

#include <linux/spi/spi-mem.h>

struct co5300_wire;
struct gpio_desc;

/**
 * struct co5300_spi_bus - the connection to a CO5300
 * @mem: the SPI device, as the spi-mem calls of quad SPI take it
 * @wire: its protocol
 * @dc: the D/C line of 4-wire SPI; low between commands
 * @params: a command's parameters, fit for DMA
 * @words: a command as it goes on the wire, fit for DMA
 * @reply: what is read, in a cache line of its own
 * @max_data: most bytes that one command can carry
 * @byte_ps: time on the wire for a byte of pixels, in picoseconds
 * @window_bytes: what opening a window costs, in such bytes
 */
struct co5300_spi_bus {
	struct spi_mem mem;
	const struct co5300_wire *wire;
	struct gpio_desc *dc;
	u8 *params;
	void *words;
	u8 *reply;
	size_t max_data;
	u32 byte_ps;
	u32 window_bytes;
};

int devm_co5300_spi_bus_init(struct co5300_spi_bus *bus, struct spi_device *spi, size_t min_data);
int co5300_spi_command(struct co5300_spi_bus *bus, u8 command, const u8 *params, size_t count);
int co5300_spi_pixels(struct co5300_spi_bus *bus, u8 command, const u8 *pixels, size_t size);
bool co5300_spi_can_read(struct co5300_spi_bus *bus);
int co5300_spi_read(struct co5300_spi_bus *bus, u8 command, u8 *value);

#endif

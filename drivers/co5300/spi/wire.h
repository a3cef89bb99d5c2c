/* SPDX-License-Identifier: GPL-2.0-only */
/* The CO5300's serial protocols. */
#ifndef CO5300_SPI_WIRE_H
#define CO5300_SPI_WIRE_H

#include <linux/sizes.h>
#include <linux/spi/spi-mem.h>

#define CO5300_WORDS_SIZE	SZ_16K

/**
 * struct co5300_spi_bus - the connection to a CO5300
 * @mem: the SPI device, as the spi-mem calls take it
 * @wire: its protocol
 * @lines: that carry pixels, 1 or 4
 * @hz: the clock of the next transfer
 * @dc: the D/C line of 4-wire SPI
 * @params: a command's parameters, fit for DMA
 * @words: a command as it goes on the wire, fit for DMA
 * @reply: what is read, in a cache line of its own
 * @max_data: most bytes that one command can carry
 * @byte_ps: time on the wire for a byte of pixels, in picoseconds
 * @range_ns: what it takes to set a column or row range, as measured
 */
struct co5300_spi_bus {
	struct spi_mem mem;
	const struct co5300_wire *wire;
	u32 lines;
	u32 hz;
	struct co5300_dc *dc;
	u8 *params;
	void *words;
	u8 *reply;
	size_t max_data;
	u32 byte_ps;
	u32 range_ns;
};

/**
 * struct co5300_wire - one protocol
 * @write: send a command, with data that is fit for DMA; @wide allows all lines for that
 * @read: read a register into &co5300_spi_bus.reply
 * @encode: put a command and its data in &co5300_spi_bus.words, and describe them
 * @max_data: most data for one command, given the most bytes in one transfer
 * @byte_clocks: clock cycles for a byte on one line
 */
struct co5300_wire {
	int (*write)(struct co5300_spi_bus *bus, u8 command, const u8 *data, size_t size,
		     bool wide);
	int (*read)(struct co5300_spi_bus *bus, u8 command);
	void (*encode)(struct co5300_spi_bus *bus, struct spi_transfer *xfer, u8 command,
		       const u8 *data, size_t size);
	size_t (*max_data)(struct co5300_spi_bus *bus, size_t limit);
	u8 byte_clocks;
};

extern const struct co5300_wire co5300_quad;		/* in plain transfers */
extern const struct co5300_wire co5300_quad_mem;	/* on a controller for flash */
extern const struct co5300_wire co5300_four_wire;
extern const struct co5300_wire co5300_nine_bit;
extern const struct co5300_wire co5300_packed;		/* 9-bit words in 8-bit ones */

bool co5300_quad_mem_is_supported(struct co5300_spi_bus *bus);

#endif

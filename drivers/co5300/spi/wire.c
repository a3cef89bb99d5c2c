// SPDX-License-Identifier: GPL-2.0-only
/* The kernel's MIPI DBI helpers are not used: they have no quad SPI, and Debian omits them. */

#include <linux/spi/spi.h>

#include "../co5300.h"
#include "dc.h"
#include "wire.h"

#define CO5300_QSPI_HEADER	(1 + CO5300_QSPI_ADDRESS_BYTES)
#define CO5300_DATA_BIT		BIT(8)	/* of a 9-bit word */
#define CO5300_BLOCK_WORDS	8	/* this many 9-bit words fill whole bytes */
#define CO5300_BLOCK_BYTES	9

static struct spi_transfer outgoing(struct co5300_spi_bus *bus, const void *data, size_t size)
{
	return (struct spi_transfer){ .tx_buf = data, .len = size, .speed_hz = bus->hz };
}

/* The command and its data in one transfer. */
static int encoded_write(struct co5300_spi_bus *bus, u8 command, const u8 *data, size_t size,
			 bool wide)
{
	struct spi_transfer xfer = outgoing(bus, bus->words, 0);

	bus->wire->encode(bus, &xfer, command, data, size);

	return spi_sync_transfer(bus->mem.spi, &xfer, 1);
}

static int ask(struct co5300_spi_bus *bus, const struct spi_transfer *question)
{
	struct spi_transfer xfers[] = {
		*question,
		{ .rx_buf = bus->reply, .len = 1, .speed_hz = bus->hz },
	};

	return spi_sync_transfer(bus->mem.spi, xfers, ARRAY_SIZE(xfers));
}

static int encoded_read(struct co5300_spi_bus *bus, u8 command)
{
	struct spi_transfer xfer = outgoing(bus, bus->words, 0);

	bus->wire->encode(bus, &xfer, command, NULL, 0);

	return ask(bus, &xfer);
}

static struct spi_transfer quad_header(struct co5300_spi_bus *bus, u8 opcode, u8 command)
{
	put_unaligned_be32(opcode << 24 | CO5300_QSPI_ADDRESS(command), bus->words);

	return outgoing(bus, bus->words, CO5300_QSPI_HEADER);
}

/* Not through spi-mem, which would make three transfers of each. */
static int quad_write(struct co5300_spi_bus *bus, u8 command, const u8 *data, size_t size,
		      bool wide)
{
	struct spi_transfer xfers[2];

	if (wide && bus->lines > 1) {
		xfers[0] = quad_header(bus, CO5300_QSPI_WRITE_QUAD, command);
		xfers[1] = outgoing(bus, data, size);
		xfers[1].tx_nbits = bus->lines;

		return spi_sync_transfer(bus->mem.spi, xfers, 2);
	}

	xfers[0] = quad_header(bus, CO5300_QSPI_WRITE, command);
	memcpy(bus->words + CO5300_QSPI_HEADER, data, size);
	xfers[0].len += size;

	return spi_sync_transfer(bus->mem.spi, xfers, 1);
}

static int quad_read(struct co5300_spi_bus *bus, u8 command)
{
	struct spi_transfer xfer = quad_header(bus, CO5300_QSPI_READ, command);

	return ask(bus, &xfer);
}

static size_t quad_max_data(struct co5300_spi_bus *bus, size_t limit)
{
	limit = min(limit, spi_max_message_size(bus->mem.spi));
	if (bus->lines == 1)
		limit = min_t(size_t, limit, CO5300_WORDS_SIZE);

	return limit > CO5300_QSPI_HEADER ? limit - CO5300_QSPI_HEADER : 0;
}

const struct co5300_wire co5300_quad = {
	.write = quad_write,
	.read = quad_read,
	.max_data = quad_max_data,
	.byte_clocks = 8,
};

static struct spi_mem_op mem_op(struct co5300_spi_bus *bus, u8 opcode, u8 command)
{
	struct spi_mem_op op = {
		.cmd = { .nbytes = 1, .buswidth = 1, .opcode = opcode },
		.addr = { .nbytes = CO5300_QSPI_ADDRESS_BYTES, .buswidth = 1,
			  .val = CO5300_QSPI_ADDRESS(command) },
	};

	compat_spi_mem_set_freq(&op, bus->hz);

	return op;
}

static struct spi_mem_op mem_write_op(struct co5300_spi_bus *bus, u8 command, const u8 *data,
				      size_t size, u8 lines)
{
	struct spi_mem_op op = mem_op(bus, lines > 1 ? CO5300_QSPI_WRITE_QUAD : CO5300_QSPI_WRITE,
				      command);

	if (size) {
		op.data.dir = SPI_MEM_DATA_OUT;
		op.data.buswidth = lines;
		op.data.nbytes = size;
		op.data.buf.out = data;
	}

	return op;
}

static int mem_write(struct co5300_spi_bus *bus, u8 command, const u8 *data, size_t size,
		     bool wide)
{
	struct spi_mem_op op = mem_write_op(bus, command, data, size, wide ? bus->lines : 1);

	return spi_mem_exec_op(&bus->mem, &op);
}

static int mem_read(struct co5300_spi_bus *bus, u8 command)
{
	struct spi_mem_op op = mem_op(bus, CO5300_QSPI_READ, command);

	op.data.dir = SPI_MEM_DATA_IN;
	op.data.buswidth = 1;
	op.data.nbytes = 1;
	op.data.buf.in = bus->reply;

	return spi_mem_exec_op(&bus->mem, &op);
}

static size_t mem_max_data(struct co5300_spi_bus *bus, size_t limit)
{
	struct spi_mem_op op = mem_write_op(bus, MIPI_DCS_WRITE_MEMORY_START, bus->words, SZ_32K,
					    bus->lines);

	return spi_mem_adjust_op_size(&bus->mem, &op) ? 0 : min_t(size_t, op.data.nbytes, limit);
}

bool co5300_quad_mem_is_supported(struct co5300_spi_bus *bus)
{
	struct spi_mem_op op = mem_write_op(bus, MIPI_DCS_WRITE_MEMORY_START, bus->words, 2,
					    bus->lines);

	return spi_mem_supports_op(&bus->mem, &op);
}

const struct co5300_wire co5300_quad_mem = {
	.write = mem_write,
	.read = mem_read,
	.max_data = mem_max_data,
	.byte_clocks = 8,
};

static void four_wire_encode(struct co5300_spi_bus *bus, struct spi_transfer *xfer, u8 command,
			     const u8 *data, size_t size)
{
	*(u8 *)bus->words = command;
	xfer->len = 1;
}

static int four_wire_write(struct co5300_spi_bus *bus, u8 command, const u8 *data, size_t size,
			   bool wide)
{
	struct spi_transfer xfer = outgoing(bus, data, size);
	int ret;

	mutex_lock(&bus->dc->lock);
	ret = encoded_write(bus, command, NULL, 0, false);
	if (!ret && size) {
		gpiod_set_value_cansleep(bus->dc->gpio, 1);
		ret = spi_sync_transfer(bus->mem.spi, &xfer, 1);
		gpiod_set_value_cansleep(bus->dc->gpio, 0);
	}
	mutex_unlock(&bus->dc->lock);

	return ret;
}

static int four_wire_read(struct co5300_spi_bus *bus, u8 command)
{
	int ret;

	mutex_lock(&bus->dc->lock);
	ret = encoded_read(bus, command);
	mutex_unlock(&bus->dc->lock);

	return ret;
}

static size_t four_wire_max_data(struct co5300_spi_bus *bus, size_t limit)
{
	return limit;
}

const struct co5300_wire co5300_four_wire = {
	.write = four_wire_write,
	.read = four_wire_read,
	.encode = four_wire_encode,
	.max_data = four_wire_max_data,
	.byte_clocks = 8,
};

static void nine_bit_encode(struct co5300_spi_bus *bus, struct spi_transfer *xfer, u8 command,
			    const u8 *data, size_t size)
{
	u16 *words = bus->words;
	size_t i;

	words[0] = command;
	for (i = 0; i < size; i++)
		words[1 + i] = CO5300_DATA_BIT | data[i];

	xfer->bits_per_word = 9;
	xfer->len = (1 + size) * sizeof(*words);
}

static size_t nine_bit_max_data(struct co5300_spi_bus *bus, size_t limit)
{
	size_t words = min_t(size_t, limit, CO5300_WORDS_SIZE) / sizeof(u16);

	return words ? words - 1 : 0;
}

const struct co5300_wire co5300_nine_bit = {
	.write = encoded_write,
	.read = encoded_read,
	.encode = nine_bit_encode,
	.max_data = nine_bit_max_data,
	.byte_clocks = 9,
};

/* No-ops fill the last byte. They go first, since one at the end would stop a read. */
static void packed_encode(struct co5300_spi_bus *bus, struct spi_transfer *xfer, u8 command,
			  const u8 *data, size_t size)
{
	size_t nops = round_up(1 + size, CO5300_BLOCK_WORDS) - (1 + size);
	size_t i, words = nops + 1 + size;
	unsigned int pending = 0;
	u8 *out = bus->words;
	u32 bits = 0;

	for (i = 0; i < words; i++) {
		bits <<= 9;
		if (i > nops)
			bits |= CO5300_DATA_BIT | *data++;
		else
			bits |= i == nops ? command : MIPI_DCS_NOP;

		for (pending += 9; pending >= 8; pending -= 8)
			*out++ = bits >> (pending - 8);
	}

	xfer->len = words / CO5300_BLOCK_WORDS * CO5300_BLOCK_BYTES;
}

static size_t packed_max_data(struct co5300_spi_bus *bus, size_t limit)
{
	size_t blocks = min_t(size_t, limit, CO5300_WORDS_SIZE) / CO5300_BLOCK_BYTES;

	return blocks ? blocks * CO5300_BLOCK_WORDS - 1 : 0;
}

const struct co5300_wire co5300_packed = {
	.write = encoded_write,
	.read = encoded_read,
	.encode = packed_encode,
	.max_data = packed_max_data,
	.byte_clocks = 9,
};

// SPDX-License-Identifier: GPL-2.0-only
/* The kernel's MIPI DBI helpers are not used: they have no quad SPI, and Debian omits them. */

#include <linux/math64.h>
#include <linux/sizes.h>
#include <linux/spi/spi.h>

#include "../co5300.h"
#include "bus.h"

/* Section 6.1: TSCYC is at least 20 ns to write, 100 ns to read. */
#define CO5300_MAX_WRITE_HZ	50000000
#define CO5300_MAX_READ_HZ	10000000
#define CO5300_MIN_HZ		100000

#define CO5300_WORDS_SIZE	SZ_16K
#define CO5300_QSPI_HEADER	(1 + CO5300_QSPI_ADDRESS_BYTES)
#define CO5300_DATA_BIT		BIT(8)	/* of a 9-bit word */
#define CO5300_BLOCK_WORDS	8	/* this many 9-bit words fill whole bytes */
#define CO5300_BLOCK_BYTES	9

/* A window is three commands with eight parameters, and chip select has to toggle. */
#define CO5300_WINDOW_COMMANDS	3
#define CO5300_WINDOW_PARAMS	8
#define CO5300_WINDOW_GAPS_NS	5000

/**
 * struct co5300_wire - one protocol
 * @write: send a command, with data that is fit for DMA
 * @encode: put a command and its data in &co5300_spi_bus.words, and describe them
 * @max_data: most data for one command, given the most bytes in one transfer
 * @command_clocks: clock cycles for a command
 * @param_clocks: for one of its parameters
 * @pixel_clocks: for a byte of pixels
 */
struct co5300_wire {
	int (*write)(struct co5300_spi_bus *bus, u8 command, const u8 *data, size_t size,
		     bool pixels);
	void (*encode)(struct co5300_spi_bus *bus, struct spi_transfer *xfer, u8 command,
		       const u8 *data, size_t size);
	size_t (*max_data)(struct co5300_spi_bus *bus, size_t limit);
	u8 command_clocks;
	u8 param_clocks;
	u8 pixel_clocks;
};

/* Some controllers know only spi-mem. The core has no way to ask, and spi_sync() would oops. */
static bool has_plain_transfers(struct co5300_spi_bus *bus)
{
	return bus->mem.spi->controller->transfer;
}

static struct spi_mem_op quad_op(u8 opcode, u8 command)
{
	return (struct spi_mem_op) {
		.cmd = { .nbytes = 1, .buswidth = 1, .opcode = opcode },
		.addr = { .nbytes = CO5300_QSPI_ADDRESS_BYTES, .buswidth = 1,
			  .val = CO5300_QSPI_ADDRESS(command) },
	};
}

static struct spi_mem_op quad_write_op(u8 command, const u8 *data, size_t size, bool pixels)
{
	struct spi_mem_op op = quad_op(pixels ? CO5300_QSPI_WRITE_QUAD : CO5300_QSPI_WRITE,
				       command);

	if (size) {
		op.data.dir = SPI_MEM_DATA_OUT;
		op.data.buswidth = pixels ? 4 : 1;
		op.data.nbytes = size;
		op.data.buf.out = data;
	}

	return op;
}

static int quad_write(struct co5300_spi_bus *bus, u8 command, const u8 *data, size_t size,
		      bool pixels)
{
	struct spi_mem_op op = quad_write_op(command, data, size, pixels);

	return spi_mem_exec_op(&bus->mem, &op);
}

/* Returns false if the controller cannot do it, or not slowly enough. */
static bool quad_read_op(struct co5300_spi_bus *bus, u8 command, struct spi_mem_op *op)
{
	*op = quad_op(CO5300_QSPI_READ, command);
	op->data.dir = SPI_MEM_DATA_IN;
	op->data.buswidth = 1;
	op->data.nbytes = 1;
	op->data.buf.in = bus->reply;

	return compat_spi_mem_cap_freq(&bus->mem, op, CO5300_MAX_READ_HZ) &&
	       spi_mem_supports_op(&bus->mem, op);
}

/* Only a read goes as a plain transfer, where there are any, for their speed_hz. */
static void quad_encode(struct co5300_spi_bus *bus, struct spi_transfer *xfer, u8 command,
			const u8 *data, size_t size)
{
	put_unaligned_be32(CO5300_QSPI_READ << 24 | CO5300_QSPI_ADDRESS(command), bus->words);
	xfer->len = CO5300_QSPI_HEADER;
}

static size_t quad_max_data(struct co5300_spi_bus *bus, size_t limit)
{
	struct spi_mem_op op = quad_write_op(MIPI_DCS_WRITE_MEMORY_START, bus->words, SZ_32K, true);
	size_t message = spi_max_message_size(bus->mem.spi);

	if (spi_mem_adjust_op_size(&bus->mem, &op) || message < CO5300_QSPI_HEADER)
		return 0;

	return min3((size_t)op.data.nbytes, limit, message - CO5300_QSPI_HEADER);
}

static const struct co5300_wire quad = {
	.write = quad_write,
	.encode = quad_encode,
	.max_data = quad_max_data,
	.command_clocks = 8 * CO5300_QSPI_HEADER,
	.param_clocks = 8,
	.pixel_clocks = 2,
};

static int encoded_write(struct co5300_spi_bus *bus, u8 command, const u8 *data, size_t size,
			 bool pixels)
{
	struct spi_transfer xfer = { .tx_buf = bus->words };

	bus->wire->encode(bus, &xfer, command, data, size);

	return spi_sync_transfer(bus->mem.spi, &xfer, 1);
}

static void four_wire_encode(struct co5300_spi_bus *bus, struct spi_transfer *xfer, u8 command,
			     const u8 *data, size_t size)
{
	*(u8 *)bus->words = command;
	xfer->len = 1;
}

static int four_wire_write(struct co5300_spi_bus *bus, u8 command, const u8 *data, size_t size,
			   bool pixels)
{
	int ret = encoded_write(bus, command, NULL, 0, false);

	if (ret || !size)
		return ret;

	gpiod_set_value_cansleep(bus->dc, 1);
	ret = spi_write(bus->mem.spi, data, size);
	gpiod_set_value_cansleep(bus->dc, 0);

	return ret;
}

static size_t four_wire_max_data(struct co5300_spi_bus *bus, size_t limit)
{
	return limit;
}

static const struct co5300_wire four_wire = {
	.write = four_wire_write,
	.encode = four_wire_encode,
	.max_data = four_wire_max_data,
	.command_clocks = 8,
	.param_clocks = 8,
	.pixel_clocks = 8,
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

static const struct co5300_wire nine_bit = {
	.write = encoded_write,
	.encode = nine_bit_encode,
	.max_data = nine_bit_max_data,
	.command_clocks = 9,
	.param_clocks = 9,
	.pixel_clocks = 9,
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

/* 9-bit words on a controller that has only 8. */
static const struct co5300_wire packed = {
	.write = encoded_write,
	.encode = packed_encode,
	.max_data = packed_max_data,
	.command_clocks = 9 * CO5300_BLOCK_WORDS / 2,
	.param_clocks = 9,
	.pixel_clocks = 9,
};

int co5300_spi_command(struct co5300_spi_bus *bus, u8 command, const u8 *params, size_t count)
{
	memcpy(bus->params, params, count);

	return bus->wire->write(bus, command, bus->params, count, false);
}

/* @pixels must be fit for DMA. */
int co5300_spi_pixels(struct co5300_spi_bus *bus, u8 command, const u8 *pixels, size_t size)
{
	return bus->wire->write(bus, command, pixels, size, true);
}

bool co5300_spi_can_read(struct co5300_spi_bus *bus)
{
	struct spi_mem_op op = { };

	if (has_plain_transfers(bus))
		return !(bus->mem.spi->controller->flags & SPI_CONTROLLER_NO_RX);

	return quad_read_op(bus, MIPI_DCS_GET_POWER_MODE, &op);
}

int co5300_spi_read(struct co5300_spi_bus *bus, u8 command, u8 *value)
{
	u32 hz = min_t(u32, bus->mem.spi->max_speed_hz, CO5300_MAX_READ_HZ);
	struct spi_transfer xfers[] = {
		{ .tx_buf = bus->words, .speed_hz = hz },
		{ .rx_buf = bus->reply, .speed_hz = hz, .len = 1 },
	};
	struct spi_mem_op op = { };
	int ret = -EOPNOTSUPP;

	if (has_plain_transfers(bus)) {
		bus->wire->encode(bus, &xfers[0], command, NULL, 0);
		ret = spi_sync_transfer(bus->mem.spi, xfers, ARRAY_SIZE(xfers));
	} else if (quad_read_op(bus, command, &op)) {
		ret = spi_mem_exec_op(&bus->mem, &op);
	}

	*value = *bus->reply;

	return ret;
}

static int choose_wire(struct co5300_spi_bus *bus)
{
	struct spi_mem_op op = quad_write_op(MIPI_DCS_WRITE_MEMORY_START, bus->words, 2, true);
	struct spi_device *spi = bus->mem.spi;
	struct device *dev = &spi->dev;
	u32 width = 1;
	int ret;

	ret = panels_read_cells(dev, "spi-tx-bus-width", &width, 1, 0, U32_MAX);
	if (ret)
		return ret;
	if (width != 1 && width != 4)
		return dev_err_probe(dev, -EINVAL, "spi-tx-bus-width: %u is not 1 or 4\n", width);

	/* The SPI core has dropped the mode bit if the controller lacks it. */
	if (width == 4) {
		bus->wire = &quad;
		if (!(spi->mode & SPI_TX_QUAD) || !spi_mem_supports_op(&bus->mem, &op))
			return dev_err_probe(dev, -EINVAL,
					     "spi-tx-bus-width: the controller cannot do quad SPI\n");
		if (device_property_present(dev, "dc-gpios"))
			dev_warn(dev, "dc-gpios: is ignored on quad SPI\n");
		return 0;
	}

	if (!has_plain_transfers(bus))
		return dev_err_probe(dev, -EINVAL,
				     "spi-tx-bus-width: must be 4 on a controller for flash\n");

	ret = panels_get_gpio(dev, "dc", GPIOD_OUT_LOW, &bus->dc);
	if (bus->dc)
		bus->wire = &four_wire;
	else
		bus->wire = spi_is_bpw_supported(spi, 9) ? &nine_bit : &packed;

	return ret;
}

static int set_clock(struct spi_device *spi)
{
	int ret;

	if (spi->mode & SPI_MODE_X_MASK)
		return dev_err_probe(&spi->dev, -EINVAL, "%s: the panel needs SPI mode 0\n",
				     spi->mode & SPI_CPOL ? "spi-cpol" : "spi-cpha");

	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, (u32)CO5300_MAX_WRITE_HZ);
	if (spi->max_speed_hz < CO5300_MIN_HZ)
		return dev_err_probe(&spi->dev, -EINVAL, "spi-max-frequency: %u is below %u\n",
				     spi->max_speed_hz, CO5300_MIN_HZ);

	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(&spi->dev, ret, "spi-max-frequency: cannot set %u\n",
				     spi->max_speed_hz);

	return 0;
}

/* @min_data is the longest command's parameters, which cannot be split. */
int devm_co5300_spi_bus_init(struct co5300_spi_bus *bus, struct spi_device *spi, size_t min_data)
{
	const struct co5300_wire *wire;
	struct device *dev = &spi->dev;
	u32 clock_ps, clocks;
	int ret;

	bus->mem = (struct spi_mem){ .spi = spi, .name = dev_name(dev) };
	bus->params = devm_kzalloc(dev, CO5300_MAX_PARAMS, GFP_KERNEL);
	bus->reply = devm_kzalloc(dev, 1, GFP_KERNEL);
	bus->words = (void *)devm_get_free_pages(dev, GFP_KERNEL, get_order(CO5300_WORDS_SIZE));
	if (!bus->params || !bus->reply || !bus->words)
		return -ENOMEM;

	ret = set_clock(spi);
	if (ret)
		return ret;

	ret = choose_wire(bus);
	if (ret)
		return ret;

	wire = bus->wire;
	bus->max_data = wire->max_data(bus, spi_max_transfer_size(spi));
	if (bus->max_data < min_data)
		return dev_err_probe(dev, -EINVAL,
				     "the controller's transfers carry %zu bytes; %zu are needed\n",
				     bus->max_data, min_data);

	clock_ps = div_u64((u64)NSEC_PER_SEC * 1000, spi->max_speed_hz);
	clocks = CO5300_WINDOW_COMMANDS * wire->command_clocks +
		 CO5300_WINDOW_PARAMS * wire->param_clocks +
		 CO5300_WINDOW_GAPS_NS * 1000 / clock_ps;
	bus->byte_ps = wire->pixel_clocks * clock_ps;
	bus->window_bytes = clocks / wire->pixel_clocks;

	return 0;
}

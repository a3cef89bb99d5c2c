// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CO5300's serial protocols, and the choice between them. The kernel's MIPI DBI
 * helpers are not used: they have no quad SPI, and Debian's kernels lack them.
 */

#include "spi.h"

/* Section 6.1: TSCYC is at least 20 ns to write. */
#define CO5300_MAX_WRITE_HZ	50000000
#define CO5300_MIN_HZ		100000

#define CO5300_QSPI_HEADER	(1 + CO5300_QSPI_ADDRESS_BYTES)
#define CO5300_DATA_BIT		BIT(8)	/* of a 9-bit word */
#define CO5300_BLOCK_WORDS	8	/* this many 9-bit words fill whole bytes */
#define CO5300_BLOCK_BYTES	9

/* The size of &co5300_spi_bus.words, if pixels pass through it. */
#define CO5300_WORDS_SIZE	SZ_16K

/* A new measurement changes the average by this fraction. */
#define CO5300_COST_SMOOTHING	8

/**
 * struct co5300_protocol - one way to frame commands
 * @write: send a command with DMA-safe data; @wide allows all data lines
 * @read: read a register into &co5300_spi_bus.reply
 * @encode: put a command and its data in &co5300_spi_bus.words, and fill in @xfer
 * @max_data: the most data for one command, given the most bytes in one transfer
 * @byte_clocks: clock cycles for a byte on one line
 */
struct co5300_protocol {
	int (*write)(struct co5300_spi_bus *bus, u8 command, const u8 *data, size_t size,
		     bool wide);
	int (*read)(struct co5300_spi_bus *bus, u8 command);
	void (*encode)(struct co5300_spi_bus *bus, struct spi_transfer *xfer, u8 command,
		       const u8 *data, size_t size);
	size_t (*max_data)(struct co5300_spi_bus *bus, size_t limit);
	u8 byte_clocks;
};

static struct spi_transfer tx_xfer(struct co5300_spi_bus *bus, const void *data, size_t size)
{
	return (struct spi_transfer){ .tx_buf = data, .len = size, .speed_hz = bus->hz };
}

/* The command and its data in one transfer. */
static int encoded_write(struct co5300_spi_bus *bus, u8 command, const u8 *data, size_t size,
			 bool wide)
{
	struct spi_transfer xfer = tx_xfer(bus, bus->words, 0);

	bus->protocol->encode(bus, &xfer, command, data, size);

	return spi_sync_transfer(bus->mem.spi, &xfer, 1);
}

static int write_then_read(struct co5300_spi_bus *bus, const struct spi_transfer *request)
{
	struct spi_transfer xfers[] = {
		*request,
		{ .rx_buf = bus->reply, .len = 1, .speed_hz = bus->hz },
	};

	return spi_sync_transfer(bus->mem.spi, xfers, ARRAY_SIZE(xfers));
}

static int encoded_read(struct co5300_spi_bus *bus, u8 command)
{
	struct spi_transfer xfer = tx_xfer(bus, bus->words, 0);

	bus->protocol->encode(bus, &xfer, command, NULL, 0);

	return write_then_read(bus, &xfer);
}

static struct spi_transfer quad_header(struct co5300_spi_bus *bus, u8 opcode, u8 command)
{
	put_unaligned_be32(opcode << 24 | CO5300_QSPI_ADDRESS(command), bus->words);

	return tx_xfer(bus, bus->words, CO5300_QSPI_HEADER);
}

/* spi-mem is not used here, because it would split each command into three transfers. */
static int quad_write(struct co5300_spi_bus *bus, u8 command, const u8 *data, size_t size,
		      bool wide)
{
	struct spi_transfer xfers[2];

	if (wide && bus->lines > 1) {
		xfers[0] = quad_header(bus, CO5300_QSPI_WRITE_QUAD, command);
		xfers[1] = tx_xfer(bus, data, size);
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

	return write_then_read(bus, &xfer);
}

static size_t quad_max_data(struct co5300_spi_bus *bus, size_t limit)
{
	limit = min(limit, spi_max_message_size(bus->mem.spi));
	if (bus->lines == 1)
		limit = min_t(size_t, limit, CO5300_WORDS_SIZE);

	return limit > CO5300_QSPI_HEADER ? limit - CO5300_QSPI_HEADER : 0;
}

static const struct co5300_protocol co5300_quad = {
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
	struct spi_mem_op op = mem_write_op(bus, MIPI_DCS_WRITE_MEMORY_START, bus->params, SZ_32K,
					    bus->lines);

	return spi_mem_adjust_op_size(&bus->mem, &op) ? 0 : min_t(size_t, op.data.nbytes, limit);
}

static bool mem_is_supported(struct co5300_spi_bus *bus)
{
	struct spi_mem_op op = mem_write_op(bus, MIPI_DCS_WRITE_MEMORY_START, bus->params, 2,
					    bus->lines);

	return spi_mem_supports_op(&bus->mem, &op);
}

static const struct co5300_protocol co5300_quad_mem = {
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
	struct spi_transfer xfer = tx_xfer(bus, data, size);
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

static const struct co5300_protocol co5300_four_wire = {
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

static const struct co5300_protocol co5300_nine_bit = {
	.write = encoded_write,
	.read = encoded_read,
	.encode = nine_bit_encode,
	.max_data = nine_bit_max_data,
	.byte_clocks = 9,
};

/* 9-bit words in 8-bit ones. NOPs pad the start, because a NOP at the end would stop a read. */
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

static const struct co5300_protocol co5300_packed = {
	.write = encoded_write,
	.read = encoded_read,
	.encode = packed_encode,
	.max_data = packed_max_data,
	.byte_clocks = 9,
};

/* The controller needs between 0 and 90 us for a transfer. Measure that with each command. */
int co5300_spi_write(struct co5300 *co, u8 command, const u8 *params, size_t count)
{
	struct co5300_spi_bus *bus = &co_to_spi(co)->bus;
	ktime_t start = ktime_get();
	s32 old = bus->range_ns, new;
	int ret;

	memcpy(bus->params, params, count);
	ret = bus->protocol->write(bus, command, bus->params, count, false);
	if (ret || !count)
		return ret;

	/* Any command with parameters takes as long as a range. The limit ignores preemption. */
	new = min_t(u64, ktime_get() - start, old ? 2 * old : NSEC_PER_MSEC);
	WRITE_ONCE(bus->range_ns, old ? old + (new - old) / CO5300_COST_SMOOTHING : new);

	return 0;
}

int co5300_spi_read(struct co5300 *co, u8 command, u8 *value)
{
	struct co5300_spi_bus *bus = &co_to_spi(co)->bus;
	int ret;

	bus->hz = min_t(u32, bus->hz, CO5300_MAX_READ_HZ);
	ret = bus->protocol->read(bus, command);
	bus->hz = bus->mem.spi->max_speed_hz;
	*value = *bus->reply;

	return ret;
}

/* @pixels must be DMA-safe. */
int co5300_spi_write_pixels(struct co5300_spi_bus *bus, u8 command, const u8 *pixels, size_t size)
{
	return bus->protocol->write(bus, command, pixels, size, true);
}

/* The time that a write of pixels takes, apart from the pixels themselves. */
u32 co5300_spi_start_ns(const struct co5300_spi_bus *bus)
{
	bool two_transfers = bus->protocol == &co5300_quad && bus->lines > 1;

	return READ_ONCE(bus->range_ns) * (two_transfers ? 2 : 1);
}

/* Some controllers support only spi-mem. There is no call to ask, and spi_sync() would oops. */
static bool has_plain_transfers(const struct spi_controller *controller)
{
	return controller->transfer;
}

static int choose_quad_protocol(struct co5300_spi_bus *bus)
{
	struct spi_device *spi = bus->mem.spi;
	struct spi_controller *controller = spi->controller;
	/* One that supports both may refuse plain transfers, unless chip select is a GPIO. */
	bool prefers_mem = controller->mem_ops && !controller->cs_gpiods;
	bool supported = true;

	if (IS_ENABLED(CONFIG_SPI_MEM) && (prefers_mem || !has_plain_transfers(controller))) {
		bus->protocol = &co5300_quad_mem;
		supported = mem_is_supported(bus);
	} else if (has_plain_transfers(controller)) {
		bus->protocol = &co5300_quad;
	} else {
		return panels_err_probe(&spi->dev, -EOPNOTSUPP,
					"this SPI controller needs a kernel with CONFIG_SPI_MEM\n");
	}

	/* The SPI core has dropped the mode bit if the controller lacks it. */
	if (!supported || (bus->lines > 1 && !(spi->mode & SPI_TX_QUAD)))
		return panels_err_probe(&spi->dev, -EINVAL,
				     "spi-tx-bus-width: the controller cannot do quad SPI%s\n",
				     bus->lines > 1 ? "; try chipone,quad-protocol" : "");

	if (device_property_present(&spi->dev, "dc-gpios"))
		dev_warn(&spi->dev, "dc-gpios: is ignored on quad SPI\n");

	return 0;
}

/* Returns NULL if the line is not wired. */
static struct co5300_dc *get_dc(struct device *dev)
{
	struct gpio_desc *gpio;
	struct co5300_dc *dc;

	if (PANELS_QUIRKS)
		return devm_co5300_quirk_share_dc(dev);

	gpio = devm_gpiod_get_optional(dev, "dc", GPIOD_ASIS);
	if (IS_ERR_OR_NULL(gpio))
		return ERR_CAST(gpio);

	dc = devm_kzalloc(dev, sizeof(*dc), GFP_KERNEL);
	if (!dc)
		return ERR_PTR(-ENOMEM);

	mutex_init(&dc->lock);
	dc->gpio = gpio;

	return dc;
}

static int choose_protocol(struct co5300_spi_bus *bus)
{
	struct spi_device *spi = bus->mem.spi;
	struct device *dev = &spi->dev;
	int ret;

	bus->lines = 1;
	ret = panels_read_cells(dev, "spi-tx-bus-width", &bus->lines, 1, 0, U32_MAX);
	if (ret)
		return ret;
	if (bus->lines != 1 && bus->lines != 4)
		return panels_err_probe(dev, -EINVAL, "spi-tx-bus-width: %u is not 1 or 4\n",
				     bus->lines);

	if (bus->lines == 4 || device_property_present(dev, "chipone,quad-protocol"))
		return choose_quad_protocol(bus);

	if (!has_plain_transfers(spi->controller))
		return panels_err_probe(dev, -EINVAL,
				     "spi-tx-bus-width: must be 4 on a controller for flash\n");

	bus->dc = get_dc(dev);
	if (IS_ERR(bus->dc))
		return panels_err_probe(dev, PTR_ERR(bus->dc), "dc-gpios: cannot get the pin\n");

	if (!bus->dc) {
		bus->protocol = spi_is_bpw_supported(spi, 9) ? &co5300_nine_bit : &co5300_packed;
		return 0;
	}

	/* Keep the line's level until the panel is taken over. */
	bus->protocol = &co5300_four_wire;
	guard(mutex)(&bus->dc->lock);

	return panels_set_output(dev, "dc", bus->dc->gpio, panels_is_driven_high(bus->dc->gpio));
}

static int set_clock(struct spi_device *spi)
{
	int ret;

	if (spi->mode & SPI_MODE_X_MASK)
		return panels_err_probe(&spi->dev, -EINVAL, "%s: the panel needs SPI mode 0\n",
				     spi->mode & SPI_CPOL ? "spi-cpol" : "spi-cpha");

	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, (u32)CO5300_MAX_WRITE_HZ);
	if (spi->max_speed_hz < CO5300_MIN_HZ)
		return panels_err_probe(&spi->dev, -EINVAL, "spi-max-frequency: %u is below %u\n",
				     spi->max_speed_hz, CO5300_MIN_HZ);

	ret = spi_setup(spi);
	if (ret)
		return panels_err_probe(&spi->dev, ret, "spi-max-frequency: cannot set %u\n",
				     spi->max_speed_hz);

	return 0;
}

/* @min_data is the size of the longest command's parameters, which cannot be split. */
int devm_co5300_spi_bus_init(struct co5300_spi_bus *bus, struct spi_device *spi, size_t min_data)
{
	struct device *dev = &spi->dev;
	int ret;

	bus->mem = (struct spi_mem){ .spi = spi, .name = dev_name(dev) };
	bus->params = devm_kzalloc(dev, CO5300_MAX_PARAMS, GFP_KERNEL);
	bus->reply = devm_kzalloc(dev, 1, GFP_KERNEL);
	if (!bus->params || !bus->reply)
		return -ENOMEM;

	ret = set_clock(spi);
	if (ret)
		return ret;

	bus->hz = spi->max_speed_hz;
	ret = choose_protocol(bus);
	if (ret)
		return ret;

	/* On four lines, or with a D/C line, pixels are sent from where they are. */
	if (bus->lines > 1 || bus->dc)
		bus->words = devm_kzalloc(dev, CO5300_QSPI_HEADER + CO5300_MAX_PARAMS, GFP_KERNEL);
	else
		bus->words = (void *)devm_get_free_pages(dev, GFP_KERNEL,
							 get_order(CO5300_WORDS_SIZE));
	if (!bus->words)
		return -ENOMEM;

	bus->max_data = bus->protocol->max_data(bus, spi_max_transfer_size(spi));
	if (bus->max_data < min_data)
		return panels_err_probe(dev, -EINVAL,
				     "the controller's transfers carry %zu bytes; %zu are needed\n",
				     bus->max_data, min_data);

	bus->byte_ps = div_u64(1000ULL * NSEC_PER_SEC * bus->protocol->byte_clocks,
			       bus->hz * bus->lines);

	return 0;
}

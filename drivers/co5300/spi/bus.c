// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CO5300's serial protocols, and the choice between them. The kernel's MIPI DBI
 * helpers are not used: they have no quad SPI, and Debian's kernels lack them.
 */

#include "spi.h"

/* Section 6.1: TSCYC is at least 20 ns to write. */
#define CO5300_MAX_WRITE_HZ	50000000
/* On quad SPI a whole frame does not tear at this clock, with some margin. */
#define CO5300_DEFAULT_HZ	40000000
/* It is 100 ns to read on quad SPI. Another maker's datasheet gives 300 ns for the other buses. */
#define CO5300_QUAD_READ_HZ	10000000
#define CO5300_SERIAL_READ_HZ	3300000
#define CO5300_MIN_HZ		100000

#define CO5300_QSPI_HEADER	(1 + CO5300_QSPI_ADDRESS_BYTES)
#define CO5300_DATA_BIT		BIT(8)	/* of a 9-bit word */
#define CO5300_BLOCK_WORDS	8	/* this many 9-bit words fill whole bytes */
#define CO5300_BLOCK_BYTES	9

/* The size of &co5300_spi_bus.words, if pixels pass through it. */
#define CO5300_WORDS_SIZE	SZ_16K

/* A new measurement changes the average by this fraction. */
#define CO5300_COST_SMOOTHING	8

struct co5300_request {
	u8 command;
	const u8 *data;		/* must be DMA-safe */
	size_t size;
	bool quad;		/* send the data on four lines */
	bool read;		/* read one byte into &co5300_spi_bus.reply */
};

static u8 quad_opcode(const struct co5300_request *request)
{
	if (request->read)
		return CO5300_QSPI_READ;

	return request->quad ? CO5300_QSPI_WRITE_QUAD : CO5300_QSPI_WRITE;
}

static struct spi_mem_op mem_op(struct co5300_spi_bus *bus, const struct co5300_request *request)
{
	struct spi_mem_op op = {
		.cmd = { .nbytes = 1, .buswidth = 1, .opcode = quad_opcode(request) },
		.addr = { .nbytes = CO5300_QSPI_ADDRESS_BYTES, .buswidth = 1,
			  .val = CO5300_QSPI_ADDRESS(request->command) },
	};

	if (request->read) {
		op.data.dir = SPI_MEM_DATA_IN;
		op.data.buswidth = 1;
		op.data.nbytes = 1;
		op.data.buf.in = bus->reply;
	} else if (request->size) {
		op.data.dir = SPI_MEM_DATA_OUT;
		op.data.buswidth = request->quad ? 4 : 1;
		op.data.nbytes = request->size;
		op.data.buf.out = request->data;
	}
	compat_spi_mem_set_freq(&op, bus->hz);

	return op;
}

/* These three write a request as it goes on the wire, and return its length in bytes. */
static size_t encode_quad(u8 *out, const struct co5300_request *request)
{
	/* Data for four lines follows in a transfer of its own. */
	size_t size = request->quad ? 0 : request->size;

	put_unaligned_be32(quad_opcode(request) << 24 | CO5300_QSPI_ADDRESS(request->command), out);
	memcpy(out + CO5300_QSPI_HEADER, request->data, size);

	return CO5300_QSPI_HEADER + size;
}

static size_t encode_nine_bit(u16 *out, const struct co5300_request *request)
{
	size_t i;

	out[0] = request->command;
	for (i = 0; i < request->size; i++)
		out[1 + i] = CO5300_DATA_BIT | request->data[i];

	return (1 + request->size) * sizeof(*out);
}

/* NOPs pad the start to whole bytes, because a NOP at the end would stop a read. */
static size_t encode_packed(u8 *out, const struct co5300_request *request)
{
	size_t i, words = round_up(1 + request->size, CO5300_BLOCK_WORDS);
	size_t nops = words - (1 + request->size);
	const u8 *data = request->data;
	unsigned int pending = 0;
	u32 bits = 0;

	for (i = 0; i < words; i++) {
		bits <<= 9;
		if (i > nops)
			bits |= CO5300_DATA_BIT | *data++;
		else
			bits |= i == nops ? request->command : MIPI_DCS_NOP;

		for (pending += 9; pending >= 8; pending -= 8)
			*out++ = bits >> (pending - 8);
	}

	return words / CO5300_BLOCK_WORDS * CO5300_BLOCK_BYTES;
}

/* The command goes with D/C low. Its data, in xfers[1], then goes with D/C high. */
static int four_wire_transfer(struct co5300_spi_bus *bus, struct spi_transfer *xfers, bool read)
{
	int ret;

	guard(mutex)(&bus->dc->lock);
	ret = spi_sync_transfer(bus->mem.spi, xfers, read ? 2 : 1);
	if (ret || read || !xfers[1].len)
		return ret;

	gpiod_set_value_cansleep(bus->dc->gpio, 1);
	ret = spi_sync_transfer(bus->mem.spi, &xfers[1], 1);
	gpiod_set_value_cansleep(bus->dc->gpio, 0);

	return ret;
}

/* Every command, read and write of pixels goes through here. */
static int transfer(struct co5300_spi_bus *bus, const struct co5300_request *request)
{
	/* The second is used only for a reply, or for data that is not copied into the first. */
	struct spi_transfer xfers[] = {
		{ .tx_buf = bus->words, .speed_hz = bus->hz },
		{ .tx_buf = request->data, .len = request->size, .speed_hz = bus->hz },
	};
	struct spi_mem_op op = { };

	if (request->read) {
		xfers[1].rx_buf = bus->reply;
		xfers[1].len = 1;
	}

	switch (bus->protocol) {
	case CO5300_QUAD:
		/* Not spi-mem, which would split each command into three transfers. */
		xfers[0].len = encode_quad(bus->words, request);
		xfers[1].tx_nbits = request->quad ? SPI_NBITS_QUAD : SPI_NBITS_SINGLE;
		break;
	case CO5300_QUAD_MEM:
		op = mem_op(bus, request);
		return IS_ENABLED(CONFIG_SPI_MEM) ? spi_mem_exec_op(&bus->mem, &op) : -EOPNOTSUPP;
	case CO5300_FOUR_WIRE:
		*(u8 *)bus->words = request->command;
		xfers[0].len = 1;
		return four_wire_transfer(bus, xfers, request->read);
	case CO5300_NINE_BIT:
		xfers[0].len = encode_nine_bit(bus->words, request);
		xfers[0].bits_per_word = 9;
		break;
	case CO5300_PACKED:
		xfers[0].len = encode_packed(bus->words, request);
		break;
	}

	return spi_sync_transfer(bus->mem.spi, xfers, request->read || request->quad ? 2 : 1);
}

/* An SPI controller adds up to 90 us to a transfer. Measure that with each command. */
int co5300_spi_write(struct co5300 *co, u8 command, const u8 *params, size_t count)
{
	struct co5300_spi_bus *bus = &co_to_spi(co)->bus;
	struct co5300_request request = { .command = command, .data = bus->params, .size = count };
	ktime_t start = ktime_get();
	s32 old = bus->range_ns, new;
	int ret;

	memcpy(bus->params, params, count);
	ret = transfer(bus, &request);
	if (ret || !count)
		return ret;

	/* Setting a column range takes about as long. Cap it, in case of preemption. */
	new = min_t(u64, ktime_get() - start, old ? 2 * old : NSEC_PER_MSEC);
	if (old)
		new = old + (new - old) / CO5300_COST_SMOOTHING;
	WRITE_ONCE(bus->range_ns, new);

	/* Pixels on four lines need a second plain transfer. */
	WRITE_ONCE(bus->start_ns, bus->protocol == CO5300_QUAD && bus->lines > 1 ? 2 * new : new);

	return 0;
}

int co5300_spi_read_byte(struct co5300_spi_bus *bus, u8 command, u8 *value)
{
	struct co5300_request request = { .command = command, .read = true };
	int ret = transfer(bus, &request);

	*value = *bus->reply;

	return ret;
}

/* @pixels must be DMA-safe. */
int co5300_spi_write_pixels(struct co5300_spi_bus *bus, u8 command, const u8 *pixels, size_t size)
{
	struct co5300_request request = { command, pixels, size, .quad = bus->lines == 4 };

	return transfer(bus, &request);
}

/* Some controllers support only spi-mem. There is no call to ask, and spi_sync() would oops. */
static bool has_plain_transfers(const struct spi_controller *controller)
{
	return controller->transfer;
}

/* The most data that one command can carry. It is 0 or less if the controller cannot send any. */
static ssize_t max_data(struct co5300_spi_bus *bus)
{
	ssize_t limit = min_t(size_t, spi_max_transfer_size(bus->mem.spi), INT_MAX);
	ssize_t copied = min_t(ssize_t, limit, CO5300_WORDS_SIZE);

	switch (bus->protocol) {
	case CO5300_QUAD:
		return (bus->lines == 1 ? copied : limit) - CO5300_QSPI_HEADER;
	case CO5300_QUAD_MEM:
		return min_t(ssize_t, limit, bus->max_data);
	case CO5300_NINE_BIT:
		return copied / (ssize_t)sizeof(u16) - 1;
	case CO5300_PACKED:
		return copied / CO5300_BLOCK_BYTES * CO5300_BLOCK_WORDS - 1;
	default:
		return limit;
	}
}

static int choose_quad_protocol(struct co5300_spi_bus *bus)
{
	struct spi_device *spi = bus->mem.spi;
	struct spi_controller *controller = spi->controller;
	/* One that supports both may refuse plain transfers, unless chip select is a GPIO. */
	bool prefers_mem = controller->mem_ops && !controller->cs_gpiods;
	bool supported = true;

	if (bus->lines > 1 && panels_host_has(&spi->dev, HOST_BREAKS_QUAD_WRITES)) {
		dev_warn(&spi->dev, "spi-tx-bus-width: one line is used, as this controller's driver cannot write on four\n");
		bus->lines = 1;
	}

	if (IS_ENABLED(CONFIG_SPI_MEM) && (prefers_mem || !has_plain_transfers(controller))) {
		struct co5300_request request = {
			MIPI_DCS_WRITE_MEMORY_START, bus->params, 2, .quad = bus->lines == 4
		};
		struct spi_mem_op op = mem_op(bus, &request);

		bus->protocol = CO5300_QUAD_MEM;
		supported = spi_mem_supports_op(&bus->mem, &op);
		op.data.nbytes = CO5300_BAND_SIZE;
		if (supported && !spi_mem_adjust_op_size(&bus->mem, &op))
			bus->max_data = op.data.nbytes;
	} else if (has_plain_transfers(controller)) {
		bus->protocol = CO5300_QUAD;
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

	/* The GPIO core also takes the older, singular name. */
	if (!device_property_present(dev, "dc-gpios") && !device_property_present(dev, "dc-gpio")) {
		bus->protocol = spi_is_bpw_supported(spi, 9) ? CO5300_NINE_BIT : CO5300_PACKED;
		return 0;
	}

	if (PANELS_QUIRKS) {
		ret = devm_co5300_quirk_share_dc(dev, &bus->dc);
	} else {
		bus->dc = &bus->own_dc;
		mutex_init(&bus->dc->lock);
		bus->dc->gpio = devm_gpiod_get(dev, "dc", GPIOD_ASIS);
		ret = PTR_ERR_OR_ZERO(bus->dc->gpio);
	}
	if (ret)
		return panels_err_probe(dev, ret, "dc-gpios: cannot get the pin\n");

	/* Keep the line's level until the panel is taken over. */
	bus->protocol = CO5300_FOUR_WIRE;
	guard(mutex)(&bus->dc->lock);

	return panels_set_output(dev, "dc", bus->dc->gpio, panels_is_driven(bus->dc->gpio, true));
}

static int set_clock(struct spi_device *spi)
{
	int ret;

	if (spi->mode & SPI_MODE_X_MASK)
		return panels_err_probe(&spi->dev, -EINVAL, "%s: the panel needs SPI mode 0\n",
					spi->mode & SPI_CPOL ? "spi-cpol" : "spi-cpha");

	if (!device_property_present(&spi->dev, "spi-max-frequency") &&
	    !panels_host_has(&spi->dev, HOST_COARSE_CLOCK))
		spi->max_speed_hz = CO5300_DEFAULT_HZ;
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

	bus->read_error = -EAGAIN;
	bus->read_hz = bus->protocol < CO5300_FOUR_WIRE ? CO5300_QUAD_READ_HZ :
							  CO5300_SERIAL_READ_HZ;

	/* On four lines, or with a D/C line, pixels are sent from where they are. */
	if (bus->lines > 1 || bus->dc)
		bus->words = devm_kzalloc(dev, CO5300_QSPI_HEADER + CO5300_MAX_PARAMS, GFP_KERNEL);
	else
		bus->words = (void *)devm_get_free_pages(dev, GFP_KERNEL,
							 get_order(CO5300_WORDS_SIZE));
	if (!bus->words)
		return -ENOMEM;

	bus->max_data = max_t(ssize_t, max_data(bus), 0);
	if (bus->max_data < min_data)
		return panels_err_probe(dev, -EINVAL,
					"the controller's transfers carry %zu bytes; %zu are needed\n",
					bus->max_data, min_data);

	bus->byte_ps = div_u64(1000ULL * NSEC_PER_SEC * (bus->protocol < CO5300_NINE_BIT ? 8 : 9),
			       bus->hz * bus->lines);

	return 0;
}

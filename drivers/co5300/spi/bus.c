// SPDX-License-Identifier: GPL-2.0-only

#include <linux/math64.h>
#include <linux/spi/spi.h>

#include "../co5300.h"
#include "bus.h"
#include "dc.h"

/* Section 6.1: TSCYC is at least 20 ns to write, 100 ns to read. */
#define CO5300_MAX_WRITE_HZ	50000000
#define CO5300_MAX_READ_HZ	10000000
#define CO5300_MIN_HZ		100000

/* A new measurement counts for this fraction, and for at most twice the old one. */
#define CO5300_COST_SMOOTHING	8

/* Long enough to outweigh what a transfer costs, and whole pixels in either format. */
#define CO5300_TIMED_BYTES	4092
#define CO5300_PIXELS_LCM	6
#define CO5300_TIMED_TRIES	3

/* A transfer costs from nothing to 90 us, by the controller. Preemption must not count. */
static void note_range_cost(struct co5300_spi_bus *bus, u64 took_ns)
{
	s32 old = bus->range_ns, new = min_t(u64, took_ns, old ? 2 * old : NSEC_PER_MSEC);

	WRITE_ONCE(bus->range_ns, old ? old + (new - old) / CO5300_COST_SMOOTHING : new);
}

int co5300_spi_command(struct co5300_spi_bus *bus, u8 command, const u8 *params, size_t count)
{
	ktime_t start = ktime_get();
	int ret;

	memcpy(bus->params, params, count);
	ret = bus->wire->write(bus, command, bus->params, count, false);

	/* Any command with parameters takes as many transfers as a range does. */
	if (!ret && count)
		note_range_cost(bus, ktime_get() - start);

	return ret;
}

/* @pixels must be fit for DMA. */
int co5300_spi_pixels(struct co5300_spi_bus *bus, u8 command, const u8 *pixels, size_t size)
{
	return bus->wire->write(bus, command, pixels, size, true);
}

/* What a write of pixels takes beyond their time on the wire. */
u32 co5300_spi_start_ns(const struct co5300_spi_bus *bus)
{
	bool header_goes_apart = bus->wire == &co5300_quad && bus->lines > 1;

	return READ_ONCE(bus->range_ns) * (header_goes_apart ? 2 : 1);
}

/*
 * Several controllers take a request for a slower clock and ignore it. So time
 * a write at that clock: it spoils frame memory with @scrap, which is fit for DMA.
 */
bool co5300_spi_can_read(struct co5300_spi_bus *bus, const u8 *scrap)
{
	size_t size = min_t(size_t, bus->max_data, CO5300_TIMED_BYTES);
	struct spi_device *spi = bus->mem.spi;
	bool slow = true;
	int try;

	if (spi->controller->flags & SPI_CONTROLLER_NO_RX)
		return false;
	if (spi->max_speed_hz <= CO5300_MAX_READ_HZ)
		return true;

	size = rounddown(size, CO5300_PIXELS_LCM);
	bus->hz = CO5300_MAX_READ_HZ;
	for (try = 0; try < CO5300_TIMED_TRIES && slow; try++) {
		ktime_t due = ktime_get() + size * BITS_PER_BYTE * (NSEC_PER_SEC / bus->hz);

		slow = !bus->wire->write(bus, MIPI_DCS_WRITE_MEMORY_START, scrap, size, false) &&
		       ktime_get() >= due;
	}
	bus->hz = spi->max_speed_hz;

	return slow;
}

int co5300_spi_read(struct co5300_spi_bus *bus, u8 command, u8 *value)
{
	int ret;

	bus->hz = min_t(u32, bus->hz, CO5300_MAX_READ_HZ);
	ret = bus->wire->read(bus, command);
	bus->hz = bus->mem.spi->max_speed_hz;
	*value = *bus->reply;

	return ret;
}

/* Some controllers know only spi-mem. The core has no way to ask, and spi_sync() would oops. */
static bool has_plain_transfers(const struct spi_controller *controller)
{
	return controller->transfer;
}

static int choose_quad_wire(struct co5300_spi_bus *bus)
{
	struct spi_device *spi = bus->mem.spi;
	struct spi_controller *controller = spi->controller;
	/* Those that have both may refuse plain transfers, except on a GPIO's chip select. */
	bool plain = has_plain_transfers(controller) &&
		     (!controller->mem_ops || controller->cs_gpiods);

	bus->wire = plain ? &co5300_quad : &co5300_quad_mem;

	/* The SPI core has dropped the mode bit if the controller lacks it. */
	if ((bus->lines > 1 && !(spi->mode & SPI_TX_QUAD)) ||
	    (!plain && !co5300_quad_mem_is_supported(bus)))
		return panels_refuse(&spi->dev, -EINVAL,
				     "spi-tx-bus-width: the controller cannot do quad SPI%s\n",
				     bus->lines > 1 ? "; try chipone,quad-protocol" : "");

	if (device_property_present(&spi->dev, "dc-gpios"))
		dev_warn(&spi->dev, "dc-gpios: is ignored on quad SPI\n");

	return 0;
}

static int choose_wire(struct co5300_spi_bus *bus)
{
	struct spi_device *spi = bus->mem.spi;
	struct device *dev = &spi->dev;
	int ret;

	bus->lines = 1;
	ret = panels_read_cells(dev, "spi-tx-bus-width", &bus->lines, 1, 0, U32_MAX);
	if (ret)
		return ret;
	if (bus->lines != 1 && bus->lines != 4)
		return panels_refuse(dev, -EINVAL, "spi-tx-bus-width: %u is not 1 or 4\n",
				     bus->lines);

	if (bus->lines == 4 || device_property_present(dev, "chipone,quad-protocol"))
		return choose_quad_wire(bus);

	if (!has_plain_transfers(spi->controller))
		return panels_refuse(dev, -EINVAL,
				     "spi-tx-bus-width: must be 4 on a controller for flash\n");

	bus->dc = devm_co5300_dc_get(dev);
	if (IS_ERR(bus->dc))
		return panels_refuse(dev, PTR_ERR(bus->dc), "dc-gpios: cannot get the pin\n");

	if (bus->dc)
		bus->wire = &co5300_four_wire;
	else
		bus->wire = spi_is_bpw_supported(spi, 9) ? &co5300_nine_bit : &co5300_packed;

	return 0;
}

static int set_clock(struct spi_device *spi)
{
	int ret;

	if (spi->mode & SPI_MODE_X_MASK)
		return panels_refuse(&spi->dev, -EINVAL, "%s: the panel needs SPI mode 0\n",
				     spi->mode & SPI_CPOL ? "spi-cpol" : "spi-cpha");

	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, (u32)CO5300_MAX_WRITE_HZ);
	if (spi->max_speed_hz < CO5300_MIN_HZ)
		return panels_refuse(&spi->dev, -EINVAL, "spi-max-frequency: %u is below %u\n",
				     spi->max_speed_hz, CO5300_MIN_HZ);

	ret = spi_setup(spi);
	if (ret)
		return panels_refuse(&spi->dev, ret, "spi-max-frequency: cannot set %u\n",
				     spi->max_speed_hz);

	return 0;
}

/* @min_data is the longest command's parameters, which cannot be split. */
int devm_co5300_spi_bus_init(struct co5300_spi_bus *bus, struct spi_device *spi, size_t min_data)
{
	struct device *dev = &spi->dev;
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

	bus->hz = spi->max_speed_hz;
	ret = choose_wire(bus);
	if (ret)
		return ret;

	bus->max_data = bus->wire->max_data(bus, spi_max_transfer_size(spi));
	if (bus->max_data < min_data)
		return panels_refuse(dev, -EINVAL,
				     "the controller's transfers carry %zu bytes; %zu are needed\n",
				     bus->max_data, min_data);

	bus->byte_ps = div_u64(1000ULL * NSEC_PER_SEC * bus->wire->byte_clocks,
			       bus->hz * bus->lines);

	return 0;
}

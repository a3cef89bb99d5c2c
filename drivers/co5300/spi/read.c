// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CO5300 must be read at a slow clock. Several SPI controllers accept a request
 * for a slower clock and ignore it, so a write at that clock is timed first.
 */

#include "spi.h"

/* Much longer than a transfer's fixed cost. */
#define CO5300_TIMED_US		3300
/* One that is preempted looks slow. */
#define CO5300_TIMED_WRITES	3

/* Returns -EOPNOTSUPP if the SPI controller is too fast. A NOP's parameters are ignored. */
static int time_writes(struct co5300_spi *cs)
{
	struct co5300_spi_bus *bus = &cs->bus;
	size_t clocks = bus->hz / 1000 * CO5300_TIMED_US / 1000;
	size_t size = min3(bus->max_data, clocks / BITS_PER_BYTE * bus->lines,
			   (size_t)CO5300_TX_BUF_SIZE);
	int i, ret = 0;

	memset(cs->tx_buf, 0, size);
	clocks = size * BITS_PER_BYTE / bus->lines;
	for (i = 0; i < CO5300_TIMED_WRITES && !ret; i++) {
		ktime_t due = ktime_get() + clocks * (NSEC_PER_SEC / bus->hz);

		ret = co5300_spi_write_pixels(bus, MIPI_DCS_NOP, cs->tx_buf, size);
		if (!ret && ktime_get() < due)
			ret = -EOPNOTSUPP;
	}

	/* A controller that has no clock this slow returns -EINVAL. */
	return ret == -EINVAL ? -EOPNOTSUPP : ret;
}

int co5300_spi_read(struct co5300 *co, u8 command, u8 *value)
{
	struct co5300_spi *cs = co_to_spi(co);
	struct co5300_spi_bus *bus = &cs->bus;
	struct spi_device *spi = bus->mem.spi;
	int ret;

	bus->hz = min(bus->hz, bus->read_hz);
	if (spi->controller->flags & SPI_CONTROLLER_NO_RX)
		bus->read_error = -EOPNOTSUPP;
	else if (bus->read_error && bus->read_error != -EOPNOTSUPP)
		bus->read_error = bus->hz < spi->max_speed_hz ? time_writes(cs) : 0;

	ret = bus->read_error ?: co5300_spi_read_byte(bus, command, value);
	bus->hz = spi->max_speed_hz;

	if (bus->read_error == -EOPNOTSUPP && co->config.health_ms) {
		dev_warn(co->dev, "chipone,health-check-ms: the controller cannot read at %u MHz\n",
			 bus->read_hz / 1000000);
		co->config.health_ms = 0;
	}

	return ret;
}

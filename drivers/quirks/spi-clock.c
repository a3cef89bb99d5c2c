// SPDX-License-Identifier: GPL-2.0-only
/*
 * The health check must read at a slow clock, but several SPI controllers accept
 * a request for a slower clock and ignore it. So time a write at that clock first.
 */

#include "../co5300/spi/spi.h"

/* Much longer than a transfer's fixed cost. */
#define TIMED_US	3300
#define PIXEL_BYTES_LCM	6
#define TIMED_WRITES	3

/* Returns -EOPNOTSUPP if the SPI controller is too fast. The writes change frame memory. */
static int time_writes(struct co5300_spi *cs)
{
	struct co5300_spi_bus *bus = &cs->bus;
	size_t clocks = bus->read_hz / 1000 * TIMED_US / 1000;
	size_t size = min3(bus->max_data, clocks / BITS_PER_BYTE * bus->lines,
			   (size_t)CO5300_TX_BUF_SIZE);
	int i, ret = 0;

	size = rounddown(size, PIXEL_BYTES_LCM);
	clocks = size * BITS_PER_BYTE / bus->lines;
	bus->hz = bus->read_hz;
	for (i = 0; i < TIMED_WRITES && !ret; i++) {
		ktime_t due = ktime_get() + clocks * (NSEC_PER_SEC / bus->hz);

		ret = co5300_spi_write_pixels(bus, MIPI_DCS_WRITE_MEMORY_START, cs->tx_buf, size);
		if (!ret && ktime_get() < due)
			ret = -EOPNOTSUPP;
	}
	bus->hz = bus->mem.spi->max_speed_hz;

	return ret;
}

/* Called at each wake, until there is an answer. */
void co5300_quirk_check_read_clock(struct co5300_spi *cs)
{
	struct spi_device *spi = cs->bus.mem.spi;
	struct co5300 *co = &cs->co;
	int ret = 0;

	if (!co->config.health_ms || cs->quirk.can_read)
		return;

	if (spi->controller->flags & SPI_CONTROLLER_NO_RX)
		ret = -EOPNOTSUPP;
	else if (spi->max_speed_hz > cs->bus.read_hz)
		ret = time_writes(cs);

	cs->quirk.can_read = !ret;
	co->reads_blocked = ret;

	/* A controller that has no clock this slow returns -EINVAL. */
	if (ret == -EOPNOTSUPP || ret == -EINVAL) {
		dev_warn(co->dev, "chipone,health-check-ms: the controller cannot read at %u MHz\n",
			 cs->bus.read_hz / 1000000);
		co->config.health_ms = 0;
	} else if (ret) {
		dev_warn(co->dev, "chipone,health-check-ms: is off until the next wake, as a write failed: %pe\n",
			 ERR_PTR(ret));
	}
}

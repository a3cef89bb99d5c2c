// SPDX-License-Identifier: GPL-2.0-only
/* CPU work is free in virtual time. The benchmark's build sends the driver's packing here. */

#include <linux/delay.h>
#include <linux/module.h>

#include "../../drivers/co5300/spi/pack.c"
#include "bench.h"

unsigned int slow_cpu_ns;
EXPORT_SYMBOL_GPL(slow_cpu_ns);

typeof(co5300_pack) slow_cpu_pack;

/* A delay keeps the one CPU to itself, as work would. */
void slow_cpu_pack(const struct co5300_strip *strip, const struct co5300_source *source,
		   unsigned int x, unsigned int y)
{
	co5300_pack(strip, source, x, y);
	if (slow_cpu_ns)
		ndelay(4 * strip->cells * slow_cpu_ns);
}
EXPORT_SYMBOL_GPL(slow_cpu_pack);

MODULE_DESCRIPTION("Charges virtual time for packing pixels");
MODULE_LICENSE("GPL");

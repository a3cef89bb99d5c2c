// SPDX-License-Identifier: GPL-2.0-only
/* The i.MX8MP's LVDS display bridge, for fsl-ldb. */

#include <linux/media-bus-format.h>

#include "soc.h"

#define LDB_CTRL		0x5c
#define  CH0_DATA_WIDTH_24	BIT(5)
#define  CH0_MAPPING_JEIDA	BIT(6)
#define LVDS_CTRL		0x128
#define  CH0_EN			BIT(0)

u32 lvds_bus_format(bool eight_bits, bool jeida)
{
	if (!eight_bits)
		return MEDIA_BUS_FMT_RGB666_1X7X3_SPWG;

	return jeida ? MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA : MEDIA_BUS_FMT_RGB888_1X7X4_SPWG;
}

void ldb_write(struct soc_block *block, unsigned int offset, u32 value)
{
	if (offset == LDB_CTRL)
		block->slot->video.bus_format = lvds_bus_format(value & CH0_DATA_WIDTH_24,
								value & CH0_MAPPING_JEIDA);
	else if (offset == LVDS_CTRL)
		slot_run_video(block->slot, value & CH0_EN);
}

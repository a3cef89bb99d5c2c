// SPDX-License-Identifier: GPL-2.0-only
/* The i.MX8MP's DSI host, for samsung-dsim. It feeds a CO5300 or one of the two bridges. */

#include <linux/bitfield.h>
#include <linux/media-bus-format.h>

#include <drm/drm_mipi_dsi.h>

#include <video/mipi_display.h>

#include "../../models/co5300.h"
#include "../dsi.h"
#include "soc.h"

#define STATUS			0x04
#define  PLL_STABLE		BIT(31)
#define  LANES_STOPPED		(BIT(8) | GENMASK(3, 0))
#define CONFIG			0x18
#define  MAIN_FORMAT		GENMASK(14, 12)
#define   FORMAT_RGB565		4
#define  LANES_LESS_ONE		GENMASK(6, 5)
#define ESCMODE			0x1c
#define  COMMANDS_IN_LP		BIT(7)
#define MDRESOL			0x20
#define  VIDEO_ON		BIT(31)
#define INTSRC			0x34
#define  FIFO_EMPTY		BIT(29)
#define  RX_DONE		BIT(18)
#define PKTHDR			0x3c
#define  DATA_TYPE		GENMASK(5, 0)
#define  WORD_COUNT		GENMASK(23, 8)
#define PAYLOAD			0x40
#define RXFIFO			0x44
#define  RX_EMPTY		0x30800002
#define FIFOCTRL		0x4c
#define  HEADER_EMPTY		BIT(22)

static bool video_is_on[SLOT_COUNT];
static u32 reply = RX_EMPTY;

bool dsim_sends_video(struct slot *slot)
{
	return video_is_on[slot - board_slots];
}

static void switch_video(struct soc_block *block, bool on)
{
	u32 config = SOC_REG(block, CONFIG);
	struct slot *slot = block->slot;

	video_is_on[slot - board_slots] = on;

	if (slot->type->slot == SLOT_DSI) {
		slot->video.lanes = FIELD_GET(LANES_LESS_ONE, config) + 1;
		slot->video.bus_format = FIELD_GET(MAIN_FORMAT, config) == FORMAT_RGB565 ?
					 MEDIA_BUS_FMT_RGB565_1X16 : MEDIA_BUS_FMT_RGB888_1X24;
		slot_run_video(slot, on);
	} else if (!on || (slot->type->slot == SLOT_LVDS && slot->link)) {
		/* The SN65DSI83 passes on what comes; the SN65DSI86 waits to be told. */
		slot_run_video(slot, on);
	}
}

static void send_packet(struct soc_block *block, u32 header)
{
	bool low_power = SOC_REG(block, ESCMODE) & COMMANDS_IN_LP;
	u8 type = FIELD_GET(DATA_TYPE, header), data[] = { header >> 8, header >> 16 };
	size_t size = type == MIPI_DSI_DCS_SHORT_WRITE_PARAM ? 2 : 1;
	struct slot *slot = block->slot;
	u32 done = 0;

	spin_lock(&slot->lock);
	if (type == MIPI_DSI_DCS_LONG_WRITE) {
		size = FIELD_GET(WORD_COUNT, header);
		co5300_model_dsi_write(slot, block->fifo, size, low_power);
		done = FIFO_EMPTY;
	} else if (type == MIPI_DSI_DCS_READ) {
		reply = co5300_model_read(slot, data[0]) << 8 |
			MIPI_DSI_RX_DCS_SHORT_READ_RESPONSE_1BYTE;
		done = RX_DONE;
	} else {
		co5300_model_dsi_write(slot, data, size, low_power);
	}
	spin_unlock(&slot->lock);
	block->fifo_used = 0;

	/* The driver does not wait for a short write. */
	if (done) {
		SOC_REG(block, INTSRC) = done;
		soc_raise_irq(block, ktime_get_boottime() + dsi_packet_ns(size, low_power));
	}
}

void dsim_read(struct soc_block *block, unsigned int offset)
{
	if (offset == STATUS)
		SOC_REG(block, STATUS) = PLL_STABLE | LANES_STOPPED;
	else if (offset == FIFOCTRL)
		SOC_REG(block, FIFOCTRL) |= HEADER_EMPTY;
	else if (offset == RXFIFO)
		SOC_REG(block, RXFIFO) = xchg(&reply, RX_EMPTY);
}

void dsim_write(struct soc_block *block, unsigned int offset, u32 value)
{
	if (offset == MDRESOL)
		switch_video(block, value & VIDEO_ON);
	else if (offset == INTSRC)
		SOC_REG(block, INTSRC) = 0;
	else if (offset == PAYLOAD)
		soc_fifo_push(block, value);
	else if (offset == PKTHDR)
		send_packet(block, value);
}

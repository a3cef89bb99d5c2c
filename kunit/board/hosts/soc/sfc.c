// SPDX-License-Identifier: GPL-2.0-only
/* Rockchip's serial flash controller, version 4, for spi-rockchip-sfc. */

#include <linux/bitfield.h>
#include <linux/io.h>

#include "../spi.h"
#include "soc.h"

#define CTRL			0x00
#define  DATA_LINES_LOG2	GENMASK(13, 12)
#define ICLR			0x08
#define RCVR			0x10
#define FSR			0x20
#define  RX_LEVEL		GENMASK(20, 16)
#define  TX_ROOM		GENMASK(12, 8)
#define SR			0x24
#define RISR			0x28
#define  DMA_DONE		BIT(7)
#define VER			0x2c
#define DMA_TRIGGER		0x80
#define DMA_ADDR		0x84
#define LEN_EXT			0x8c
#define CMD			0x100
#define  WRITES			BIT(12)
#define  OPCODE			GENMASK(7, 0)
#define ADDR			0x104
#define DATA			0x108

#define VERSION			4
#define FIFO_WORDS		16

/* The operation on the wire. */
static struct {
	u8 header[4];
	struct spi_burst bursts[2];
	unsigned int count;
	ktime_t start, end;
} op;

static void start_operation(struct soc_block *block, void *data)
{
	u32 command = SOC_REG(block, CMD), address = SOC_REG(block, ADDR);
	u32 hz = soc_clock_hz(SOC_CLOCK_SFC), size = SOC_REG(block, LEN_EXT);
	bool writes = command & WRITES;

	op.header[0] = FIELD_GET(OPCODE, command);
	op.header[1] = address >> 16;
	op.header[2] = address >> 8;
	op.header[3] = address;
	op.bursts[0] = (struct spi_burst){ .hz = hz, .lines = 1, .word_bits = 8, .tx = op.header,
					   .size = sizeof(op.header) };
	op.bursts[1] = (struct spi_burst) {
		.hz = hz, .word_bits = 8, .size = size,
		.lines = BIT(FIELD_GET(DATA_LINES_LOG2, SOC_REG(block, CTRL))),
		.tx = writes ? data : NULL, .rx = writes ? NULL : data,
	};
	op.count = size ? 2 : 1;
	op.start = ktime_get_boottime();
	op.end = spi_wire_start(op.start, op.bursts, op.count, 1);
}

/* The panel hears of an operation when the driver sees that it has ended. */
static bool is_busy(void)
{
	if (op.count && ktime_get_boottime() >= op.end) {
		spi_wire_end(&board_slots[SLOT_SPI], op.bursts, op.count, op.start, op.end);
		op.count = 0;
	}

	return op.count;
}

void sfc_read(struct soc_block *block, unsigned int offset)
{
	u32 *reg = &SOC_REG(block, offset);

	if (offset == VER)
		*reg = VERSION;
	else if (offset == RCVR)
		*reg = 0;
	else if (offset == SR)
		*reg = is_busy();
	else if (offset == FSR)
		*reg = FIELD_PREP(TX_ROOM, FIFO_WORDS) | FIELD_PREP(RX_LEVEL, !is_busy());
	else if (offset == DATA)
		*reg = block->fifo[0];
}

void sfc_write(struct soc_block *block, unsigned int offset, u32 value)
{
	u32 size = SOC_REG(block, LEN_EXT);

	if (offset == ADDR) {
		block->fifo_used = 0;
		if (!size || !(SOC_REG(block, CMD) & WRITES))
			start_operation(block, block->fifo);
	} else if (offset == DATA) {
		soc_fifo_push(block, value);
		if (block->fifo_used >= size)
			start_operation(block, block->fifo);
	} else if (offset == DMA_TRIGGER) {
		start_operation(block, phys_to_virt(SOC_REG(block, DMA_ADDR)));
		SOC_REG(block, RISR) = DMA_DONE;
		soc_raise_irq(block, op.end);
	} else if (offset == ICLR) {
		SOC_REG(block, RISR) &= ~value;
	}
}

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Stub registers for mainline's host drivers. A stub keeps what is written,
 * reports ready at once, and acts only on the few writes that reach the panel.
 */
#ifndef BOARD_SOC_H
#define BOARD_SOC_H

#include <linux/hrtimer.h>

#include "../../driver.h"
#include "../../dts/soc/soc.h"
#include "../../slot.h"

#define SOC_REG(block, offset)	((block)->regs[(offset) / sizeof(u32)])

struct soc_block {
	struct slot *slot;
	/* Called before a read and after a write, maybe under the driver's spinlock. */
	void (*read)(struct soc_block *block, unsigned int offset);
	void (*write)(struct soc_block *block, unsigned int offset, u32 value);
	u32 regs[SOC_BLOCK_SIZE / sizeof(u32)];
	u8 fifo[2048];
	size_t fifo_used;
	int irq;
	struct hrtimer irq_timer;
};

static inline void soc_fifo_push(struct soc_block *block, u32 word)
{
	__le32 bytes = cpu_to_le32(word);

	if (WARN_ON(block->fifo_used == sizeof(block->fifo)))
		return;

	memcpy(block->fifo + block->fifo_used, &bytes, sizeof(bytes));
	block->fifo_used += sizeof(bytes);
}

static inline void soc_raise_irq(struct soc_block *block, ktime_t when)
{
	hrtimer_start(&block->irq_timer, when, HRTIMER_MODE_ABS);
}

extern struct platform_driver board_soc_driver;
extern struct platform_driver board_crtc_driver;
extern struct platform_driver board_i2c_driver;

/* clocks.c */
int soc_add_clocks(struct device *dev);
unsigned long soc_clock_hz(unsigned int clock);

/* dsim.c, ldb.c, sfc.c */
void dsim_read(struct soc_block *block, unsigned int offset);
void dsim_write(struct soc_block *block, unsigned int offset, u32 value);
bool dsim_sends_video(struct slot *slot);
void ldb_write(struct soc_block *block, unsigned int offset, u32 value);
void sfc_read(struct soc_block *block, unsigned int offset);
void sfc_write(struct soc_block *block, unsigned int offset, u32 value);

/* sn65dsi83.c, sn65dsi86.c: @regs[@reg] has just been written over I2C */
void sn65dsi83_write(u8 *regs, u8 reg);
void sn65dsi86_write(u8 *regs, u8 reg);

/* ldb.c */
u32 lvds_bus_format(bool eight_bits, bool jeida);

#endif

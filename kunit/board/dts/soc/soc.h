/* SPDX-License-Identifier: (GPL-2.0-only OR MIT) */
/* The virtual SoC's address map. Each connector has a block of registers and an interrupt. */
#ifndef VIRTUAL_SOC_H
#define VIRTUAL_SOC_H

#define SOC_BASE		0x80000000
#define SOC_BLOCK_SIZE		0x1000

/* The three DSI hosts come first, and have the numbers of their connectors. */
#define SOC_BLOCK_SFC		3
#define SOC_BLOCK_LDB		4
#define SOC_BLOCKS		5

#define SOC_ADDRESS(block)	(SOC_BASE + (block) * SOC_BLOCK_SIZE)

#define SOC_CLOCK_BUS		0
#define SOC_CLOCK_LDB		1
#define SOC_CLOCK_SFC		2
#define SOC_CLOCK_REF		3	/* the SN65DSI86's */
#define SOC_CLOCKS		4

#define SOC_I2C_SN65DSI86	0x2c
#define SOC_I2C_SN65DSI83	0x2d

#endif

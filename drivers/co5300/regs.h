/* SPDX-License-Identifier: GPL-2.0-only */
/* The CO5300's commands and values beyond those in <video/mipi_display.h>. */
#ifndef CO5300_REGS_H
#define CO5300_REGS_H

#include <linux/bits.h>

#include <video/mipi_display.h>

/* On every page */
#define CO5300_PAGE			0xfe
#define  CO5300_PAGE_USER		0x00
#define  CO5300_PAGE_KEYS		0x20
#define  CO5300_PAGE_POWER		0x40	/* sets ELVDD and ELVSS: can damage the panel */
#define  CO5300_PAGE_INTERFACE		0x80
#define  CO5300_PAGE_GROUP		GENMASK(7, 4)

/* CO5300_PAGE_USER */
#define CO5300_DEEP_STANDBY		0x4f
#define  CO5300_DEEP_STANDBY_ENTER	0x01
#define CO5300_HBM_BRIGHTNESS		0x63
#define CO5300_HBM_CONTROL		0x66
#define  CO5300_HBM_OFF			0x00
#define  CO5300_HBM_ON			0x02
#define CO5300_SPI_MODE			0xc4
#define  CO5300_SPI_WRITES_RAM		BIT(7)

/* CO5300_PAGE_KEYS: together they open CO5300_PAGE_INTERFACE */
#define CO5300_KEY1			0xf4
#define  CO5300_KEY1_VALUE		0x5a
#define CO5300_KEY2			0xf5
#define  CO5300_KEY2_VALUE		0x59

/* CO5300_PAGE_INTERFACE */
#define CO5300_DSI_LANES		0x03	/* their number, less one */

/* Values for the standard commands */
#define CO5300_FORMAT_RGB565		0x55	/* MIPI_DCS_SET_PIXEL_FORMAT */
#define CO5300_FORMAT_RGB888		0x77
#define CO5300_TEAR_VBLANK_ONLY		0x00	/* MIPI_DCS_SET_TEAR_ON */
#define CO5300_ADDRESS_BGR		BIT(3)	/* MIPI_DCS_SET_ADDRESS_MODE */
#define CO5300_ADDRESS_ORDER		GENMASK(7, 4)	/* of rows, columns, axes and the scan */
#define CO5300_BRIGHTNESS_CONTROL	BIT(5)	/* MIPI_DCS_WRITE_CONTROL_DISPLAY */
#define CO5300_MAX_BRIGHTNESS		0xff	/* one byte, not the standard's two */
#define CO5300_POWER_DISPLAY_ON		BIT(2)	/* MIPI_DCS_GET_POWER_MODE */
#define CO5300_POWER_AWAKE		BIT(4)
#define CO5300_POWER_AFTER_RESET	0x08
#define CO5300_LINE_FLOATING		0xff	/* what is read if nothing answers */

/* Quad SPI: an opcode, the command as the middle byte of an address, then data */
#define CO5300_QSPI_WRITE		0x02
#define CO5300_QSPI_READ		0x03
#define CO5300_QSPI_WRITE_QUAD		0x32
#define CO5300_QSPI_ADDRESS_BYTES	3
#define CO5300_QSPI_ADDRESS(command)	((command) << 8)

#endif

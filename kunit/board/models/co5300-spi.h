/* SPDX-License-Identifier: GPL-2.0-only */
/* The CO5300 model's SPI pins. The caller holds the slot's lock. */
#ifndef BOARD_MODELS_CO5300_SPI_H
#define BOARD_MODELS_CO5300_SPI_H

#include "../slot.h"

/* A part of an SPI message, during which the lines and the clock do not change. */
struct spi_burst {
	ktime_t start;
	u32 hz;
	u8 lines;
	u8 word_bits;
	const void *tx;
	u8 *rx;
	size_t size;
};

bool co5300_model_spi_clock(struct slot *slot, u32 hz, bool reading);
void co5300_model_spi(struct slot *slot, const struct spi_burst *bursts, unsigned int count);

#endif

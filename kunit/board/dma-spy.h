/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * UML has no cache to keep coherent, so its dma_sync_*() do nothing. The board's build puts
 * this in front of the SPI driver's gem.c, so that a test can stand in for the cache.
 */
#ifndef BOARD_DMA_SPY_H
#define BOARD_DMA_SPY_H

#include <linux/dma-mapping.h>
#include <linux/module.h>

extern void (*board_cache_sync)(bool for_cpu, enum dma_data_direction direction);

static inline void spy_sync(struct device *dev, bool has_memory, bool for_cpu,
			    enum dma_data_direction direction)
{
	typeof(board_cache_sync) *sync = symbol_get(board_cache_sync);

	WARN_ON(!dev || !has_memory);
	if (sync && *sync)
		(*sync)(for_cpu, direction);
	if (sync)
		symbol_put(board_cache_sync);
}

#define dma_sync_sgtable_for_device(dev, sgt, dir)	spy_sync(dev, (sgt)->nents, false, dir)
#define dma_sync_sgtable_for_cpu(dev, sgt, dir)		spy_sync(dev, (sgt)->nents, true, dir)
#define dma_sync_single_for_device(dev, at, size, dir)	spy_sync(dev, (at) && (size), false, dir)
#define dma_sync_single_for_cpu(dev, at, size, dir)	spy_sync(dev, (at) && (size), true, dir)

#endif

// SPDX-License-Identifier: GPL-2.0-only
/* A buffer of the SPI driver that a GPU draws into, past the CPU's cache. */

#include <linux/dma-buf.h>

#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_prime.h>

#include "../board/dma-spy.h"
#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/rig.h"

/* The canvas is what the CPU sees. The GPU's drawing reaches it when the cache is dropped. */
static struct cache {
	struct canvas *canvas;
	bool dirty;		/* the CPU has written something that is not in memory yet */
	u32 gpu_seed;		/* of noise that is only in memory */
	unsigned int calls, lost_writes;
} cache;

static void sync_cache(bool for_cpu, enum dma_data_direction direction)
{
	cache.calls++;
	if (!for_cpu) {
		cache.dirty &= direction == DMA_FROM_DEVICE;
	} else if (direction != DMA_TO_DEVICE) {
		cache.lost_writes += cache.dirty;
		if (cache.gpu_seed)
			canvas_noise(cache.canvas, NULL, cache.gpu_seed);
		cache.gpu_seed = 0;
	}
}

static void flip(struct rig *rig)
{
	rig_flip(rig, rig->shown, NULL, 0);
	rig_settle(rig);
	rig_expect_lit(rig);
}

static void the_gpus_pixels_are_read_from_memory(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi");
	struct dma_buf_attachment *gpu;
	struct drm_gem_object *object;
	struct dma_buf *buffer;
	struct sg_table *table;
	u32 seed;

	rig_prepare_picture(rig);
	cache = (struct cache){ .canvas = rig->shown, .dirty = true };
	board_cache_sync = sync_cache;
	rig_light(rig);
	object = rig->shown->fb->obj[0];
	buffer = (object->funcs->export ?: drm_gem_prime_export)(object, 0);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, buffer);

	/* A compositor exports its buffers even if it draws them with the CPU. */
	flip(rig);
	KUNIT_EXPECT_EQ(test, cache.calls, 0);

	gpu = dma_buf_attach(buffer, rig->panel);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, gpu);
	table = compat_map_attachment(gpu, DMA_BIDIRECTIONAL);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, table);
	KUNIT_EXPECT_FALSE_MSG(test, cache.dirty, "old lines may be written over the GPU's pixels");

	for (seed = 1; seed < 3; seed++) {
		cache.gpu_seed = seed;
		flip(rig);
		KUNIT_EXPECT_EQ_MSG(test, cache.gpu_seed, 0, "the frame came from the cache");
	}

	canvas_invert(rig->shown, NULL);
	cache.dirty = true;
	flip(rig);
	KUNIT_EXPECT_EQ(test, cache.lost_writes, 0);

	compat_unmap_attachment(gpu, table, DMA_BIDIRECTIONAL);
	dma_buf_detach(buffer, gpu);
	dma_buf_put(buffer);
}

RIG_SUITE(export, "Tests of an exported framebuffer",
	  KUNIT_CASE(the_gpus_pixels_are_read_from_memory));
MODULE_IMPORT_NS(DMA_BUF_NAMESPACE);

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The driver's own buffers. They are cached, because the CPU reads uncached memory slowly.
 * But Mesa exports them to a GPU, which writes past the cache, and DRM's helpers
 * synchronise only buffers that were imported.
 */

#include <linux/dma-mapping.h>

#include <drm/drm_gem_dma_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_prime.h>

#include "spi.h"

struct co5300_buffer {
	union {
		struct drm_gem_object base;
		struct drm_gem_shmem_object shmem;
		struct drm_gem_dma_object dma;
	};
	bool shared;	/* another device has mapped it */
};

static struct co5300_buffer *to_buffer(struct drm_gem_object *object)
{
	return container_of(object, struct co5300_buffer, base);
}

/* Before the CPU reads @object. A program may have drawn into it too, so write back first. */
void co5300_gem_sync(struct drm_gem_object *object)
{
	struct co5300_buffer *buffer = to_buffer(object);
	struct device *dev = object->dev->dev;

	if (!READ_ONCE(buffer->shared))
		return;

	if (HAVE_GEM_SHMEM) {
		dma_sync_sgtable_for_device(dev, buffer->shmem.sgt, DMA_BIDIRECTIONAL);
		dma_sync_sgtable_for_cpu(dev, buffer->shmem.sgt, DMA_BIDIRECTIONAL);
	} else {
		dma_sync_single_for_device(dev, buffer->dma.dma_addr, object->size,
					   DMA_BIDIRECTIONAL);
		dma_sync_single_for_cpu(dev, buffer->dma.dma_addr, object->size, DMA_BIDIRECTIONAL);
	}
}

/* Another device maps it. What is in the cache now must not be written over its pixels later. */
static struct sg_table *co5300_gem_get_sg_table(struct drm_gem_object *object)
{
	WRITE_ONCE(to_buffer(object)->shared, true);
	co5300_gem_sync(object);

	return HAVE_GEM_SHMEM ? drm_gem_shmem_object_get_sg_table(object) :
				drm_gem_dma_object_get_sg_table(object);
}

/* The calls above need a DMA mapping, and run under a lock that making one takes. */
static struct dma_buf *co5300_gem_export(struct drm_gem_object *object, int flags)
{
	struct co5300_buffer *buffer = to_buffer(object);
	void *table = HAVE_GEM_SHMEM ? drm_gem_shmem_get_pages_sgt(&buffer->shmem) : NULL;

	return IS_ERR(table) ? table : drm_gem_prime_export(object, flags);
}

static const struct drm_gem_object_funcs co5300_gem_funcs = {
	.export = co5300_gem_export,
	.get_sg_table = co5300_gem_get_sg_table,
#if HAVE_GEM_SHMEM
	.free = drm_gem_shmem_object_free,
	.pin = drm_gem_shmem_object_pin,
	.unpin = drm_gem_shmem_object_unpin,
	.vmap = drm_gem_shmem_object_vmap,
	.vunmap = drm_gem_shmem_object_vunmap,
	.mmap = drm_gem_shmem_object_mmap,
	.vm_ops = &drm_gem_shmem_vm_ops,
#else
	.free = drm_gem_dma_object_free,
	.vmap = drm_gem_dma_object_vmap,
	.mmap = drm_gem_dma_object_mmap,
	.vm_ops = &drm_gem_dma_vm_ops,
#endif
};

struct drm_gem_object *co5300_gem_create_object(struct drm_device *drm, size_t size)
{
	struct co5300_buffer *buffer = kzalloc(sizeof(*buffer), GFP_KERNEL);

	if (!buffer)
		return ERR_PTR(-ENOMEM);

	buffer->base.funcs = &co5300_gem_funcs;
	if (!HAVE_GEM_SHMEM)
		buffer->dma.map_noncoherent = true;

	return &buffer->base;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * In Linux 6.11 to 6.13, mapping /dev/fbN overwrites the owner and the index of
 * the buffer's shmem pages. Freeing the buffer would then loop for ever. So keep
 * the pages pinned, out of reach of reclaim, and repair them before they are freed.
 */

#include <linux/pagemap.h>

#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>

#include "quirks.h"

static void repair_and_release(struct drm_device *drm, void *data)
{
	struct drm_gem_shmem_object *buffer = data;
	unsigned long i;

	for (i = 0; i < buffer->base.size >> PAGE_SHIFT; i++) {
		struct folio *folio = page_folio(buffer->pages[i]);

		folio_lock(folio);
		folio->mapping = buffer->base.filp->f_mapping;
		folio->index = i - folio_page_idx(folio, buffer->pages[i]);
		folio_unlock(folio);
	}
	drm_gem_shmem_unpin(buffer);
	drm_gem_object_put(&buffer->base);
}

void co5300_quirk_repair_fbdev_pages(struct drm_device *drm)
{
	struct drm_gem_shmem_object *buffer;

	if (!FBDEV_CORRUPTS_SHMEM_PAGES || !drm->fb_helper || !drm->fb_helper->fb)
		return;

	buffer = to_drm_gem_shmem_obj(drm_gem_fb_get_obj(drm->fb_helper->fb, 0));
	if (drm_gem_shmem_pin(buffer))
		return;

	if (drmm_add_action(drm, repair_and_release, buffer))
		drm_gem_shmem_unpin(buffer);
	else
		drm_gem_object_get(&buffer->base);
}

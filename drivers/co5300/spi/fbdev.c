// SPDX-License-Identifier: GPL-2.0-only
/* The kernel's fbdev emulation, at the panel's pace. */

#include <linux/fs.h>

#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>

#include "kms.h"

/*
 * In Linux 6.11 to 6.13, mapping /dev/fbN overwrites the owner and the index of
 * the buffer's shmem pages. Freeing the buffer would then loop for ever.
 */
static void co5300_fbdev_release_buffer(struct drm_device *drm, void *data)
{
	struct drm_gem_object *buffer = data;
	struct address_space *mapping = buffer->filp->f_mapping;
	unsigned long index;
	struct folio *folio;

	xa_for_each(&mapping->i_pages, index, folio) {
		if (!xa_is_value(folio) && folio->mapping != mapping) {
			folio->mapping = mapping;
			folio->index = index;
		}
	}
	drm_gem_object_put(buffer);
}

void co5300_fbdev_setup(struct co5300_kms *kms)
{
	struct drm_fb_helper *helper;
	struct drm_gem_object *buffer;

	compat_fbdev_setup(&kms->drm);

	helper = kms->drm.fb_helper;
	if (!helper || !helper->fb)
		return;

	co5300_vblank_pace(&kms->vblank, compat_fbdev_deferred_work(helper));

	buffer = drm_gem_fb_get_obj(helper->fb, 0);
	if (FBDEV_SPOILS_SHMEM_PAGES &&
	    !drmm_add_action(&kms->drm, co5300_fbdev_release_buffer, buffer))
		drm_gem_object_get(buffer);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * A DSI host in command mode sends a frame only for a commit, and DRM gives a
 * panel no way to ask for one. After a reset, a still picture would never come
 * back. So commit the host's current state again.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>

#include "../common/common.h"

int panels_quirk_request_frame(struct panels_panel *panel)
{
	struct drm_modeset_acquire_ctx ctx;
	struct drm_atomic_state *state;
	struct drm_device *drm;
	int ret;

	if (!IS_REACHABLE(CONFIG_DRM_KMS_HELPER))
		return 0;

	drm = panels_quirk_get_host(&panel->quirk);
	if (!drm)
		return -ENODEV;

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);

	/* A host that is being unbound needs these locks to finish, so check it again here. */
	if (device_is_registered(drm->primary->kdev)) {
		state = drm_atomic_helper_duplicate_state(drm, &ctx);
		ret = PTR_ERR_OR_ZERO(state);
		if (!ret) {
			ret = drm_atomic_helper_commit_duplicated_state(state, &ctx);
			drm_atomic_state_put(state);
		}
	}

	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);
	drm_dev_put(drm);

	return ret;
}

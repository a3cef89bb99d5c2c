// SPDX-License-Identifier: GPL-2.0-only
/*
 * A panel cannot ask its host for a frame or a modeset, or stop the host's video, and
 * DRM does not even tell it which device that is. So remember the connector that last
 * asked for the panel's modes, and commit to it as a client would.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_sysfs.h>

#include "quirks.h"

static DECLARE_RWSEM(displays_in_use);

/* A resource of the cardN device, so drm_dev_unregister() calls it before a host is freed. */
static void wait_for_users(struct device *card, void *unused)
{
	down_write(&displays_in_use);
	up_write(&displays_in_use);
}

static void forget_card(struct device *card)
{
	if (card)
		devres_destroy(card, wait_for_users, NULL, NULL);
	put_device(card);
}

/* Take a reference only to the cardN device. One to the DRM device would delay its clean-up. */
void panels_quirk_set_connector(struct panels_display *display, struct drm_connector *connector)
{
	struct device *card = connector->dev->primary->kdev;
	void *resource = card == display->card ? NULL : devres_alloc(wait_for_users, 0, GFP_KERNEL);

	if (!resource)
		return;
	devres_add(get_device(card), resource);

	spin_lock(&display->lock);
	swap(display->card, card);
	display->connector = connector;
	spin_unlock(&display->lock);

	forget_card(card);
}

bool panels_quirk_has_display(struct panels_display *display)
{
	bool found;

	spin_lock(&display->lock);
	found = display->card && device_is_registered(display->card) &&
		devres_find(display->card, wait_for_users, NULL, NULL);
	spin_unlock(&display->lock);

	return found;
}

/* Returns the connector or NULL. Its host stays until displays_in_use is released. */
static struct drm_connector *lock_display(struct panels_display *display)
{
	down_read(&displays_in_use);

	return panels_quirk_has_display(display) ? display->connector : NULL;
}

static int try_commit(struct drm_atomic_state *state, struct drm_connector *connector,
		      const bool *needs_modeset)
{
	struct drm_connector_state *link = drm_atomic_get_connector_state(state, connector);
	struct drm_crtc_state *crtc_state;

	if (IS_ERR(link) || !link->crtc)
		return PTR_ERR_OR_ZERO(link);

	crtc_state = drm_atomic_get_crtc_state(state, link->crtc);
	if (IS_ERR(crtc_state) || !crtc_state->active)
		return PTR_ERR_OR_ZERO(crtc_state);

	if (needs_modeset) {
		/* A client's modeset that is under way may light the panel. */
		if (drm_crtc_commit_wait(link->crtc->state->commit) || !READ_ONCE(*needs_modeset))
			return 0;
		crtc_state->connectors_changed = true;
		link->link_status = DRM_LINK_STATUS_GOOD;
	}

	return drm_atomic_add_affected_planes(state, link->crtc) ?: drm_atomic_commit(state);
}

/*
 * Commit the state of the panel's CRTC again, so that a command-mode host sends a frame.
 * With @needs_modeset, switch it off and on instead, if that is still true under DRM's locks.
 */
int panels_quirk_commit(struct panels_display *display, const bool *needs_modeset)
{
	struct drm_connector *connector = lock_display(display);
	struct drm_atomic_state *state = NULL;
	struct drm_modeset_acquire_ctx ctx;
	int ret = -ENODEV;

	if (connector && drm_drv_uses_atomic_modeset(connector->dev))
		state = drm_atomic_state_alloc(connector->dev);
	if (state) {
		drm_modeset_acquire_init(&ctx, 0);
		state->acquire_ctx = &ctx;
		while ((ret = try_commit(state, connector, needs_modeset)) == -EDEADLK) {
			drm_atomic_state_clear(state);
			drm_modeset_backoff(&ctx);
		}
		drm_atomic_state_put(state);
		drm_modeset_drop_locks(&ctx);
		drm_modeset_acquire_fini(&ctx);
	}
	up_read(&displays_in_use);

	return ret;
}
EXPORT_SYMBOL_NS_GPL(panels_quirk_commit, DRM_PANELS);

void panels_quirk_report_bad_link(struct panels_display *display)
{
	struct drm_connector *connector = lock_display(display);

	if (connector && connector->state) {
		drm_connector_set_link_status_property(connector, DRM_MODE_LINK_STATUS_BAD);
		drm_sysfs_connector_hotplug_event(connector);
	}
	up_read(&displays_in_use);
}

/* Switch all of the host's outputs off, as its own shutdown should. */
void panels_quirk_stop_display(struct panels_display *display)
{
	struct drm_connector *connector = lock_display(display);

	if (IS_REACHABLE(CONFIG_DRM_KMS_HELPER) && connector &&
	    drm_drv_uses_atomic_modeset(connector->dev))
		drm_atomic_helper_shutdown(connector->dev);
	up_read(&displays_in_use);
}

static void forget_display(void *data)
{
	struct panels_display *display = data;

	forget_card(display->card);
}

int devm_panels_quirk_track_display(struct panels_display *display, struct drm_panel *panel)
{
	if (!IS_REACHABLE(CONFIG_DRM_KMS_HELPER))
		dev_warn(panel->dev, "without CONFIG_DRM_KMS_HELPER it cannot stop video at shutdown\n");

	display->panel = panel;
	spin_lock_init(&display->lock);

	return devm_add_action(panel->dev, forget_display, display);
}

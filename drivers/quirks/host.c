// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM does not tell a panel which device it belongs to, but other quirks need
 * that. So remember the device that last asked for the panel's modes.
 */

#include <drm/drm_drv.h>
#include <drm/drm_file.h>

#include "../common/common.h"

/* Take a reference only to the cardN device. One to @drm would delay the host's clean-up. */
void panels_quirk_set_host(struct panels_host_quirk *host, struct drm_device *drm)
{
	struct device *card = get_device(drm->primary->kdev);

	spin_lock(&host->lock);
	swap(host->card, card);
	host->drm = drm;
	spin_unlock(&host->lock);

	put_device(card);
}

/* Returns the host with a reference, or NULL if it is not registered. */
struct drm_device *panels_quirk_get_host(struct panels_host_quirk *host)
{
	struct drm_device *drm;

	spin_lock(&host->lock);
	drm = host->card && device_is_registered(host->card) ? host->drm : NULL;
	drm_dev_get(drm);
	spin_unlock(&host->lock);

	return drm;
}
EXPORT_SYMBOL_NS_GPL(panels_quirk_get_host, DRM_PANELS);

static void forget_host(void *data)
{
	struct panels_host_quirk *host = data;

	put_device(host->card);
}

int devm_panels_quirk_track_host(struct device *dev, struct panels_host_quirk *host)
{
	spin_lock_init(&host->lock);

	return devm_add_action(dev, forget_host, host);
}

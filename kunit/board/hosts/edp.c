// SPDX-License-Identifier: GPL-2.0-only
/* An eDP source: an AUX channel with its bus, and, like the SN65DSI86, GPIOs that come late. */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/display/drm_dp_helper.h>
#include <drm/drm_device.h>

#include "../faults.h"
#include "../gpio.h"
#include "../models/edp.h"
#include "display.h"
#include "edp.h"

#define AUX_REPLY_US	20
#define AUX_TIMEOUT_US	400
#define HPD_POLL_US	250

struct edp_host {
	struct host host;
	struct drm_dp_aux aux;
	struct gpio_chip gpio;
	bool has_gpio;
	bool knows_sink;
	struct device_node *panel;
};

static int is_probing_panel(struct device *dev, void *unused)
{
	return dev->bus && !strcmp(dev->bus->name, "dp-aux") && dev->links.status == DL_DEV_PROBING;
}

/* mtk_dp powers AUX for the probe of a panel on its bus, and again only for video. */
static bool aux_is_powered(struct edp_host *edp)
{
	struct slot *slot = edp->host.slot;

	return !slot->knobs.aux_in_probe || !edp->panel || slot->video.on ||
	       device_for_each_child(edp->host.dev, NULL, is_probing_panel);
}

static ssize_t aux_transfer(struct drm_dp_aux *aux, struct drm_dp_aux_msg *msg)
{
	struct edp_host *edp = container_of(aux, struct edp_host, aux);
	bool powered = aux_is_powered(edp);
	struct slot *slot = edp->host.slot;
	ssize_t ret = -ETIMEDOUT;

	spin_lock(&slot->lock);
	if (powered)
		ret = board_fault("aux") ?: edp_model_aux(slot, msg);
	spin_unlock(&slot->lock);

	board_sleep_until(ktime_add_us(ktime_get_boottime(),
				       ret == -ETIMEDOUT ? AUX_TIMEOUT_US : AUX_REPLY_US));

	return ret;
}

static bool hpd_is_high(struct slot *slot)
{
	bool high;

	spin_lock(&slot->lock);
	high = edp_model_hpd(slot);
	spin_unlock(&slot->lock);

	return high;
}

static int aux_wait_hpd(struct drm_dp_aux *aux, unsigned long wait_us)
{
	struct edp_host *edp = container_of(aux, struct edp_host, aux);
	struct slot *slot = edp->host.slot;
	ktime_t deadline = ktime_add_us(ktime_get_boottime(), wait_us);

	while (!hpd_is_high(slot)) {
		if (ktime_get_boottime() > deadline)
			return -ETIMEDOUT;
		board_sleep_until(ktime_add_us(ktime_get_boottime(), HPD_POLL_US));
	}

	/* mtk_dp reads the sink's capabilities here, and nowhere else. */
	edp->knows_sink |= aux_is_powered(edp);

	return 0;
}

/* Link training fails on a sink that is not ready. */
static bool edp_start(struct host *host, struct video *video)
{
	struct edp_host *edp = container_of(host, struct edp_host, host);

	if (host->slot->knobs.aux_in_probe && edp->panel && edp->aux.wait_hpd_asserted &&
	    !edp->knows_sink)
		return false;

	return hpd_is_high(host->slot);
}

static void edp_forget_drm(void *aux)
{
	((struct drm_dp_aux *)aux)->drm_dev = NULL;
}

static int edp_bind(struct host *host, struct drm_device *drm)
{
	struct edp_host *edp = container_of(host, struct edp_host, host);
	int ret;

	edp->aux.drm_dev = drm;
	ret = devm_add_action_or_reset(drm->dev, edp_forget_drm, &edp->aux);
	if (ret || edp->has_gpio || !device_property_present(host->dev, "gpio-controller"))
		return ret;

	ret = board_gpio_add(host->dev, &edp->gpio);
	edp->has_gpio = !ret;

	return ret;
}

static void edp_release(void *data)
{
	struct edp_host *edp = data;

	if (edp->has_gpio)
		gpiochip_remove(&edp->gpio);
	i2c_del_adapter(&edp->aux.ddc);
}

/* The AUX bus takes two references to the panel's node, and may drop only one. */
static void edp_depopulate(void *data)
{
	struct edp_host *edp = data;
	unsigned int before = kref_read(&edp->panel->kobj.kref);

	of_dp_aux_depopulate_bus(&edp->aux);
	if (kref_read(&edp->panel->kobj.kref) == before - 1)
		of_node_put(edp->panel);
	of_node_put(edp->panel);
}

static int edp_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct edp_host *edp = devm_kzalloc(dev, sizeof(*edp), GFP_KERNEL);
	struct slot *slot = &board_slots[SLOT_EDP];
	int ret;

	if (!edp)
		return -ENOMEM;

	/* The I2C core would take the overlay's further nodes for chips on this adapter. */
	if (slot->applying)
		return -EPROBE_DEFER;

	edp->host = (struct host){ dev, slot, DRM_MODE_CONNECTOR_eDP, .bind = edp_bind,
				   .start = edp_start };
	edp->aux.name = "virtual-aux";
	edp->aux.dev = dev;
	edp->aux.transfer = aux_transfer;
	edp->aux.wait_hpd_asserted = slot->knobs.aux_blind ? NULL : aux_wait_hpd;
	drm_dp_aux_init(&edp->aux);

	/* A panel on the platform bus may name this node as its ddc-i2c-bus. */
	edp->aux.ddc.dev.parent = dev;
	strscpy(edp->aux.ddc.name, edp->aux.name, sizeof(edp->aux.ddc.name));
	ret = i2c_add_adapter(&edp->aux.ddc) ?: devm_add_action_or_reset(dev, edp_release, edp);
	if (ret)
		return ret;

	ret = of_dp_aux_populate_bus(&edp->aux, NULL);
	if (!ret) {
		edp->panel = of_find_node_by_path("/edp/aux-bus/panel");
		ret = devm_add_action_or_reset(dev, edp_depopulate, edp);
	}
	if (ret && ret != -ENODEV)
		return ret;

	return devm_display_add(&edp->host);
}

BOARD_DRIVER(edp);

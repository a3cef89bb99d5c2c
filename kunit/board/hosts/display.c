// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display controller with one plane. Behind it come either a virtual host's
 * output stage and the kernel's panel bridge, or a chain of mainline's bridges.
 * As on a real SoC it is a device of its own, which waits for its panel. The
 * LVDS host needs nothing more, so it is here too.
 */

#include <linux/module.h>
#include <linux/of_graph.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_bridge_connector.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_panel.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_simple_kms_helper.h>

#include "display.h"

struct display {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_bridge *output;
	struct drm_panel *panel;
	struct host *host;
	bool video_is_due;
};

static struct display *to_display(struct drm_device *drm)
{
	return container_of(drm, struct display, drm);
}

static void output_pre_enable(struct drm_bridge *bridge, struct compat_bridge_commit *state)
{
	to_display(bridge->dev)->host->powered = true;
}

static void start_video(struct display *display)
{
	struct drm_display_info *info = &display->connector.display_info;
	struct host *host = display->host;
	struct video *video = &host->slot->video;

	video->bus_format = info->num_bus_formats ? info->bus_formats[0] : 0;
	video->bpc = info->bpc;
	display->video_is_due = false;

	board_sleep_until(ktime_get_boottime() + MS(host->slot->knobs.video_delay_ms));
	slot_run_video(host->slot, !host->start || host->start(host, video));
}

static void output_enable(struct drm_bridge *bridge, struct compat_bridge_commit *state)
{
	struct display *display = to_display(bridge->dev);
	struct host *host = display->host;

	if (host->connector_type == DRM_MODE_CONNECTOR_DSI && host->slot->knobs.enable_first)
		display->video_is_due = true;
	else
		start_video(display);
}

static void output_disable(struct drm_bridge *bridge, struct compat_bridge_commit *state)
{
	slot_run_video(to_display(bridge->dev)->host->slot, false);
}

static void output_post_disable(struct drm_bridge *bridge, struct compat_bridge_commit *state)
{
	to_display(bridge->dev)->host->powered = false;
}

static const struct drm_bridge_funcs output_funcs = {
	.atomic_pre_enable = output_pre_enable,
	.atomic_enable = output_enable,
	.atomic_disable = output_disable,
	.atomic_post_disable = output_post_disable,
	.atomic_duplicate_state = drm_atomic_helper_bridge_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_bridge_destroy_state,
	COMPAT_BRIDGE_CREATE_STATE,
};

/* The mapping lasts for as long as the framebuffer is scanned out. */
static int plane_prepare_fb(struct drm_plane *plane, struct drm_plane_state *state)
{
	struct drm_shadow_plane_state *shadow = to_drm_shadow_plane_state(state);

	return state->fb ? drm_gem_fb_vmap(state->fb, shadow->map, shadow->data) : 0;
}

static void plane_cleanup_fb(struct drm_plane *plane, struct drm_plane_state *state)
{
	if (state->fb)
		drm_gem_fb_vunmap(state->fb, to_drm_shadow_plane_state(state)->map);
}

static int plane_check(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);

	return drm_atomic_helper_check_plane_state(new, new->crtc ?
						   drm_atomic_get_new_crtc_state(state, new->crtc) :
						   NULL, DRM_PLANE_NO_SCALING, DRM_PLANE_NO_SCALING,
						   false, true);
}

static void plane_update(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct slot *slot = to_display(plane->dev)->host->slot;

	spin_lock(&slot->lock);
	slot->video.pixels = new->fb ? to_drm_shadow_plane_state(new)->data[0].vaddr : NULL;
	slot->video.pitch = new->fb ? new->fb->pitches[0] : 0;
	slot->stats.flips++;
	spin_unlock(&slot->lock);
}

static const struct drm_plane_helper_funcs plane_helper_funcs = {
	.prepare_fb = plane_prepare_fb,
	.cleanup_fb = plane_cleanup_fb,
	.atomic_check = plane_check,
	.atomic_update = plane_update,
};

static const struct drm_plane_funcs plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

static void crtc_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	to_display(crtc->dev)->host->slot->video.mode = crtc->state->adjusted_mode;
}

static const struct drm_crtc_helper_funcs crtc_helper_funcs = {
	.atomic_enable = crtc_enable,
};

static const struct drm_crtc_funcs crtc_funcs = {
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.destroy = drm_crtc_cleanup,
	COMPAT_CRTC_CREATE_STATE,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
};

static int connector_get_modes(struct drm_connector *connector)
{
	int count, token;

	if (!drm_dev_enter(connector->dev, &token))
		return 0;

	count = drm_panel_get_modes(to_display(connector->dev)->panel, connector);
	drm_dev_exit(token);

	return max(count, 0);
}

static const struct drm_connector_helper_funcs connector_helper_funcs = {
	.get_modes = connector_get_modes,
};

static const struct drm_connector_funcs connector_funcs = {
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	COMPAT_CONNECTOR_CREATE_STATE,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static void wait_for_next_frame(const struct video *video)
{
	s64 frame = div_s64(MS(video->mode.htotal * video->mode.vtotal), video->mode.clock);
	s64 frames = div64_s64(ktime_get_boottime() - video->since, frame);

	board_sleep_until(video->since + (frames + 1) * frame);
}

static void commit_tail(struct drm_atomic_state *state)
{
	struct display *display = to_display(state->dev);
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &display->crtc);
	struct slot *slot = display->host->slot;

	drm_atomic_helper_commit_modeset_disables(state->dev, state);
	drm_atomic_helper_commit_planes(state->dev, state, 0);
	drm_atomic_helper_commit_modeset_enables(state->dev, state);
	if (display->video_is_due)
		start_video(display);
	if (crtc_state && crtc_state->active && display->host->flush)
		display->host->flush(display->host);
	if (slot->knobs.paced && slot->video.on)
		wait_for_next_frame(&slot->video);
	drm_atomic_helper_fake_vblank(state);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_cleanup_planes(state->dev, state);
}

static const struct drm_mode_config_helper_funcs config_helper_funcs = {
	.atomic_commit_tail = commit_tail,
};

static const struct drm_mode_config_funcs config_funcs = {
	.fb_create = drm_gem_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

DEFINE_DRM_GEM_FOPS(display_fops);

static const struct drm_driver display_drm_driver = {
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.name = "virtual-display",
	.desc = "Virtual display controller",
	COMPAT_DRIVER_DATE
	.fops = &display_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
	DRM_FBDEV_SHMEM_DRIVER_OPS,
};

/* The panel bridge's memory is the panel's, so release it now and not at the last close. */
static void display_detach(void *encoder)
{
	drm_encoder_cleanup(encoder);
}

static void display_unplug(void *data)
{
	struct display *display = data;

	drm_dev_unplug(&display->drm);
	drm_atomic_helper_shutdown(&display->drm);
}

static int attach_real_bridges(struct display *display, struct drm_bridge *first)
{
	struct drm_connector *connector;
	int ret;

	ret = drm_bridge_attach(&display->encoder, first, NULL, DRM_BRIDGE_ATTACH_NO_CONNECTOR);
	if (ret)
		return ret;

	connector = drm_bridge_connector_init(&display->drm, &display->encoder);
	if (IS_ERR(connector))
		return PTR_ERR(connector);

	return drm_connector_attach_encoder(connector, &display->encoder);
}

static int attach_panel(struct display *display, struct drm_bridge *panel_bridge)
{
	struct drm_connector *connector = &display->connector;

	drm_connector_helper_add(connector, &connector_helper_funcs);

	return drm_connector_init(&display->drm, connector, &connector_funcs,
				  display->host->connector_type) ?:
	       drm_bridge_attach(&display->encoder, display->output, NULL,
				 DRM_BRIDGE_ATTACH_NO_CONNECTOR) ?:
	       drm_bridge_attach(&display->encoder, panel_bridge, display->output,
				 DRM_BRIDGE_ATTACH_NO_CONNECTOR) ?:
	       drm_connector_attach_encoder(connector, &display->encoder) ?:
	       drm_connector_set_orientation_from_panel(connector, display->panel);
}

static int display_init_pipe(struct display *display, struct drm_bridge *bridge)
{
	static const u32 format = DRM_FORMAT_XRGB8888;
	struct drm_device *drm = &display->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.max_width = 4096;
	drm->mode_config.max_height = 4096;
	drm->mode_config.funcs = &config_funcs;
	drm->mode_config.helper_private = &config_helper_funcs;

	ret = drm_universal_plane_init(drm, &display->plane, 0, &plane_funcs, &format, 1, NULL,
				       DRM_PLANE_TYPE_PRIMARY, NULL) ?:
	      drm_crtc_init_with_planes(drm, &display->crtc, &display->plane, NULL, &crtc_funcs,
					NULL) ?:
	      drm_simple_encoder_init(drm, &display->encoder, DRM_MODE_ENCODER_NONE) ?:
	      devm_add_action_or_reset(drm->dev, display_detach, &display->encoder) ?:
	      (display->host->real ? attach_real_bridges : attach_panel)(display, bridge);
	if (ret)
		return ret;

	display->encoder.possible_crtcs = drm_crtc_mask(&display->crtc);
	drm_plane_helper_add(&display->plane, &plane_helper_funcs);
	drm_crtc_helper_add(&display->crtc, &crtc_helper_funcs);
	drm_mode_config_reset(drm);

	return 0;
}

/* *@panel is NULL behind real bridges, which find it themselves. */
static struct drm_bridge *find_bridge(struct device *dev, struct host *host,
				      struct drm_panel **panel)
{
	struct device_node *np;

	*panel = NULL;
	if (host->real)
		return devm_drm_of_get_bridge(dev, host->dev->of_node, 0, 0);

	np = of_graph_get_remote_node(host->dev->of_node, 0, 0);
	*panel = np ? compat_find_panel(np) : ERR_PTR(-ENODEV);
	of_node_put(np);
	if (IS_ERR(*panel))
		return ERR_CAST(*panel);

	/* This puts the panel after this device in the order in which they prepare to suspend. */
	if (host->slot->knobs.blanks_early &&
	    device_link_add((*panel)->dev, dev, DL_FLAG_STATELESS))
		device_link_remove((*panel)->dev, dev);

	/* So that this device is shut down, suspended and unbound before its panel. */
	if (!host->slot->knobs.no_link && !host->slot->knobs.blanks_early &&
	    !device_link_add(dev, (*panel)->dev, DL_FLAG_AUTOREMOVE_CONSUMER))
		return ERR_PTR(-EINVAL);

	return devm_drm_panel_bridge_add(dev, *panel);
}

static struct host *display_host(struct device *dev)
{
	return *(struct host **)dev_get_platdata(dev);
}

static int display_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct host *host = display_host(dev);
	struct drm_bridge *bridge;
	struct display *display;
	struct drm_panel *panel;
	int ret;

	if (host->slot->knobs.no_display)
		return -ENODEV;

	bridge = find_bridge(dev, host, &panel);
	if (IS_ERR(bridge))
		return dev_err_probe(dev, PTR_ERR(bridge), "no panel\n");

	if (host->slot->knobs.restarts_video)
		slot_run_video(host->slot, false);

	display = devm_drm_dev_alloc(dev, &display_drm_driver, struct display, drm);
	if (IS_ERR(display))
		return PTR_ERR(display);

	ret = host->bind ? host->bind(host, &display->drm) : 0;
	if (ret)
		return ret;

	display->output = compat_bridge_add(dev, &output_funcs);
	if (IS_ERR(display->output))
		return PTR_ERR(display->output);

	display->host = host;
	display->panel = panel;
	platform_set_drvdata(pdev, &display->drm);

	ret = display_init_pipe(display, bridge) ?:
	      drm_dev_register(&display->drm, 0) ?:
	      devm_add_action_or_reset(dev, display_unplug, display);
	if (!ret && host->slot->knobs.fbdev)
		compat_fbdev_setup(&display->drm);

	return ret;
}

static void display_shutdown(struct platform_device *pdev)
{
	struct slot *slot = display_host(&pdev->dev)->slot;
	struct drm_device *drm = platform_get_drvdata(pdev);

	switch (slot->knobs.no_shutdown) {
	case 0:
		drm_atomic_helper_shutdown(drm);
		break;
	case SHUTDOWN_STOPS_VIDEO:
		slot_run_video(slot, false);
		break;
	case SHUTDOWN_CLIENT_COMMITS:
		/* Programs still run at this time, and one of them sets a mode. */
		drm_panel_prepare(to_display(drm)->panel);
		drm_panel_enable(to_display(drm)->panel);
		break;
	}
}

static int suspend_if(struct device *dev, bool early)
{
	if (display_host(dev)->slot->knobs.blanks_early != early)
		return 0;

	return drm_mode_config_helper_suspend(dev_get_drvdata(dev));
}

static int resume_if(struct device *dev, bool late)
{
	if (display_host(dev)->slot->knobs.blanks_early != late)
		return 0;

	return drm_mode_config_helper_resume(dev_get_drvdata(dev));
}

static int display_prepare(struct device *dev)
{
	return suspend_if(dev, true);
}

static int display_suspend(struct device *dev)
{
	return suspend_if(dev, false);
}

static int display_resume(struct device *dev)
{
	return resume_if(dev, false);
}

static void display_complete(struct device *dev)
{
	resume_if(dev, true);
}

static const struct dev_pm_ops display_pm_ops = {
	.prepare = display_prepare,
	.complete = display_complete,
	SYSTEM_SLEEP_PM_OPS(display_suspend, display_resume)
};

struct platform_driver board_display_driver = {
	.probe = display_probe,
	.shutdown = display_shutdown,
	.driver.name = "virtual-display",
	.driver.pm = pm_sleep_ptr(&display_pm_ops),
};

static void display_remove(void *data)
{
	struct slot *slot = data;

	platform_device_unregister(to_platform_device(slot->display));
	slot->display = NULL;
	slot->host = NULL;
}

int devm_display_add(struct host *host)
{
	struct slot *slot = host->slot;
	struct platform_device *pdev;

	pdev = platform_device_register_data(host->dev, "virtual-display", slot - board_slots,
					     &host, sizeof(host));
	if (IS_ERR(pdev))
		return PTR_ERR(pdev);

	slot->host = host->dev;
	slot->display = &pdev->dev;

	return devm_add_action_or_reset(host->dev, display_remove, slot);
}

static int lvds_probe(struct platform_device *pdev)
{
	struct host *host = devm_kzalloc(&pdev->dev, sizeof(*host), GFP_KERNEL);

	if (!host)
		return -ENOMEM;

	*host = (struct host){ &pdev->dev, &board_slots[SLOT_LVDS], DRM_MODE_CONNECTOR_LVDS };

	return devm_display_add(host);
}

BOARD_DRIVER(lvds);

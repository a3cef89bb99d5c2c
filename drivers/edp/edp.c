// SPDX-License-Identifier: GPL-2.0-only
/*
 * An eDP panel, on the platform bus or the DP AUX bus. DRM's callbacks and the state
 * machine are in common/lcd.c, which calls edp_ops for HPD and the AUX channel.
 */

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/platform_device.h>

#include <drm/display/drm_dp_aux_bus.h>

#include "edp.h"

#define EDP_POWER_ATTEMPTS	3
#define EDP_BACKLIGHT_ATTEMPTS	3
#define EDP_POLL_US		500
/* HPD that is low for less than this is an interrupt request, not an unplug. */
#define EDP_UNPLUG_US		2000

/*
 * A panel that was powered for the probe or the EDID stays idle for a while, so
 * that a modeset soon after need not wait for T12. If the panel has a T4, part of
 * T4 is reserved for link training, and for a runtime PM timer that fires late.
 */
#define EDP_IDLE_MS		1000
#define EDP_T4_RESERVE_MS	120

/* The compiler drops what this guards on a kernel without the bus and its helpers. */
static bool edp_has_aux(const struct edp *edp)
{
	return HAVE_DP_AUX_BUS && edp->aux;
}

/*
 * A bridge that provides the HPD pin may register it only after it has found its
 * panel. A deferred probe would then never end, so ask again at each power-up.
 */
static int edp_get_hpd(struct edp *edp)
{
	struct gpio_desc *hpd = gpiod_get_optional(edp->dev, "hpd", GPIOD_IN);

	edp->hpd_deferred = IS_ERR(hpd);
	if (IS_ERR(hpd))
		return PTR_ERR(hpd) == -EPROBE_DEFER ? 0 : PTR_ERR(hpd);

	edp->hpd = hpd;

	return 0;
}

static bool edp_hpd_pin_high(struct edp *edp)
{
	return gpiod_get_value_cansleep(edp->hpd) > 0;
}

static bool edp_aux_answers(struct edp *edp)
{
	return edp_has_aux(edp) && !drm_dp_dpcd_probe(edp->aux, DP_DPCD_REV);
}

static bool edp_has_video(struct edp *edp)
{
	u8 status;

	return edp_has_aux(edp) && drm_dp_dpcd_readb(edp->aux, DP_SINK_STATUS, &status) == 1 &&
	       (status & DP_RECEIVE_PORT_0_STATUS);
}

/* Returns false on a timeout. Unlike read_poll_timeout(), it never sleeps past the deadline. */
static bool edp_poll(struct edp *edp, bool (*ready)(struct edp *edp), u32 timeout_us)
{
	ktime_t deadline = ktime_add_us(ktime_get_boottime(), timeout_us);

	for (;;) {
		s64 left_us = ktime_us_delta(deadline, ktime_get_boottime());

		if (ready(edp))
			return true;
		if (left_us < 0)
			return false;

		left_us = min_t(s64, left_us + 1, EDP_POLL_US);
		usleep_range(left_us, left_us + 10);
	}
}

static bool edp_host_senses_hpd(struct edp *edp)
{
	return !edp->hpd && !edp->hpd_deferred && !edp->no_hpd && edp->aux &&
	       edp->aux->wait_hpd_asserted;
}

/* Waits for at most T3. */
static int edp_wait_for_hpd(struct edp *edp)
{
	u32 t3_us = edp->desc->t3_us;
	int ret;

	if (edp->hpd) {
		ret = edp_poll(edp, edp_hpd_pin_high, t3_us) ? 0 : -ETIMEDOUT;
	} else if (edp_host_senses_hpd(edp)) {
		ret = edp->aux->wait_hpd_asserted(edp->aux, t3_us);
	} else {
		if (edp->desc->early_aux)
			edp_poll(edp, edp_aux_answers, t3_us);
		else
			panels_sleep_until(ktime_add_us(ktime_get_boottime(), t3_us));
		WRITE_ONCE(edp->hpd_status, "unused");
		return 0;
	}

	edp->hpd_timed_out = ret;
	WRITE_ONCE(edp->hpd_status, ret ? "timeout" : "high");

	return ret;
}

static int edp_power_on(struct panels_lcd *lcd, unsigned int attempt)
{
	struct edp *edp = to_edp(lcd);
	int ret;

	/* We may not see HPD rise, so count T4 and the idle time as if it rose now. */
	edp->powered_at = ktime_get_boottime();
	panels_seq_mark_earliest(&lcd->seq, EDP_HPD, edp->powered_at);
	pm_runtime_mark_last_busy(edp->dev);

	if (edp_has_aux(edp))
		drm_dp_dpcd_set_powered(edp->aux, true);
	ret = edp->hpd_deferred ? edp_get_hpd(edp) : 0;
	if (ret)
		panels_err(&lcd->status, ret, "hpd-gpios: cannot get the pin");

	ret = edp_wait_for_hpd(edp);
	if (ret && attempt < EDP_POWER_ATTEMPTS)
		return -EAGAIN;
	if (ret)
		return panels_err(&lcd->status, -ETIMEDOUT, "no HPD in %u power cycles", attempt);
	if (attempt > 1)
		dev_warn(edp->dev, "HPD rose only at power cycle %u\n", attempt);

	/* A host that cannot sense HPD just sleeps for all of T3. That is no measurement. */
	if (edp->hpd || (edp_host_senses_hpd(edp) &&
			 ktime_us_delta(ktime_get_boottime(), edp->powered_at) < edp->desc->t3_us))
		panels_seq_mark(&lcd->seq, EDP_HPD);
	panels_lcd_set_pins(lcd, true);

	return 0;
}

static void edp_set_hpd_low(struct edp *edp)
{
	if (!strcmp(edp->hpd_status, "high"))
		WRITE_ONCE(edp->hpd_status, "low");
}

static void edp_power_off(struct panels_lcd *lcd)
{
	edp_set_hpd_low(to_edp(lcd));
	if (edp_has_aux(to_edp(lcd)))
		drm_dp_dpcd_set_powered(to_edp(lcd)->aux, false);
}

static u32 edp_idle_ms(struct edp *edp)
{
	u32 t4_us = edp->desc->t4_us;

	return t4_us ? t4_us / USEC_PER_MSEC - EDP_T4_RESERVE_MS : EDP_IDLE_MS;
}

/* Runtime PM may be late, or the user may have disabled it. Link training would then miss T4. */
static bool edp_idle_too_long(struct panels_lcd *lcd)
{
	struct edp *edp = to_edp(lcd);

	return edp->desc->t4_us &&
	       ktime_ms_delta(ktime_get_boottime(), edp->powered_at) >= edp_idle_ms(edp);
}

/* A pin that was low under the boot loader's picture is the wrong one, and does not count. */
static bool edp_hpd_fell(struct edp *edp)
{
	return edp->hpd && !edp->hpd_timed_out && !edp_poll(edp, edp_hpd_pin_high, EDP_UNPLUG_US);
}

static bool edp_read_lanes(struct edp *edp, u8 *lanes)
{
	return !edp_has_aux(edp) || drm_dp_dpcd_readb(edp->aux, DP_LANE_COUNT_SET, lanes) == 1;
}

static void edp_wait_for_picture(struct panels_lcd *lcd)
{
	struct edp *edp = to_edp(lcd);

	edp->link_lost = edp_hpd_fell(edp) || !edp_read_lanes(edp, &edp->lanes);
	if (edp->desc->t7_us)
		edp_poll(edp, edp_has_video, edp->desc->t7_us);
}

static void edp_shutdown_action(void *data)
{
	struct panels_panel *panel = data;

	panel->shutdown(panel);
}

/* Tried in the probe, and then at each enable() until the panel has answered. */
static void edp_find_aux_backlight(struct panels_lcd *lcd)
{
	struct drm_panel *panel = &lcd->panel.base;
	struct edp *edp = to_edp(lcd);
	int attempt, ret = 0;

	if (!edp_has_aux(edp) || panel->backlight || edp->backlight_checked)
		return;

	for (attempt = 0; attempt < EDP_BACKLIGHT_ATTEMPTS; attempt++) {
		ret = drm_panel_dp_aux_backlight(panel, edp->aux);
		if (!ret)
			break;
	}
	if (ret) {
		panels_err(&lcd->status, ret, "cannot set up the backlight over AUX");
		edp->link_lost |= ret != -EINVAL;
		return;
	}

	edp->backlight_checked = true;
	if (!panel->backlight)
		return;

	/* A panel that powers up at level 0 would stay black. */
	if (!panel->backlight->props.brightness)
		panel->backlight->props.brightness = panel->backlight->props.max_brightness;
	panels_status_set_backlight(&lcd->status, panel->backlight);

	/* The backlight is now the first resource to be released. Switch it off before that. */
	if (devm_add_action(edp->dev, edp_shutdown_action, &lcd->panel))
		dev_warn(edp->dev, "the backlight may stay on at an unbind\n");
}

/* The helper does not say if switching it on has failed. This is true once for each failure. */
static bool edp_aux_backlight_failed(struct edp *edp)
{
	struct backlight_device *backlight = edp->lcd.panel.base.backlight;
	bool retried = edp->backlight_retried;
	u8 control, can;

	if (!edp_has_aux(edp) || !edp->backlight_checked || !backlight)
		return false;

	guard(mutex)(&backlight->ops_lock);
	edp->backlight_retried = backlight_get_brightness(backlight) &&
		drm_dp_dpcd_readb(edp->aux, DP_EDP_GENERAL_CAP_1, &can) == 1 &&
		drm_dp_dpcd_readb(edp->aux, DP_EDP_DISPLAY_CONTROL_REGISTER, &control) == 1 &&
		(can & DP_EDP_BACKLIGHT_AUX_ENABLE_CAP) && !(control & DP_EDP_BACKLIGHT_ENABLE);

	return edp->backlight_retried && !retried;
}

/* A panel that has been away has lost its link training. Some hosts do not notice that. */
static bool edp_has_link(struct panels_lcd *lcd)
{
	struct edp *edp = to_edp(lcd);
	u8 lanes = 0;

	if (edp_hpd_fell(edp)) {
		edp_set_hpd_low(edp);
		return !panels_err(&lcd->status, -ENOLINK, "HPD fell while the panel was lit");
	}

	/* Not wait_hpd_asserted(), in which mtk_dp cuts the power. Act when the panel is back. */
	if (!edp_read_lanes(edp, &lanes)) {
		if (!edp->hpd)
			edp_set_hpd_low(edp);
		edp->link_lost = panels_err(&lcd->status, -ENOLINK, "AUX failed while it was lit");
		return true;
	}

	/* It has lost its power for a moment, between two of these calls. */
	if (edp->lanes && !lanes)
		return !panels_err(&lcd->status, -ENOLINK, "the lit panel has reset itself");

	return !edp->link_lost && !edp_aux_backlight_failed(edp);
}

/*
 * Talk to the panel during the probe. Some hosts power AUX at no other time
 * before video starts, and user space looks for backlights only once.
 */
static void edp_probed(struct panels_lcd *lcd)
{
	bool running = lcd->state == LCD_PREPARED;
	struct edp *edp = to_edp(lcd);
	u8 control;

	/* After an error the panel still binds, so that its status file gives the cause. */
	if (running && edp_wait_for_hpd(edp)) {
		panels_err(&lcd->status, -ETIMEDOUT, "no HPD from the powered panel");
		return;
	}
	if (!edp_has_aux(edp) || (!running && panels_lcd_set_state(lcd, LCD_IDLE)))
		return;

	edp->base_block = drm_edid_read_base_block(edp->ddc);
	edp_find_aux_backlight(lcd);

	/* The backlight helper switches off only a light that it has switched on itself. */
	if (running && edp->backlight_checked && lcd->panel.base.backlight &&
	    drm_dp_dpcd_readb(edp->aux, DP_EDP_DISPLAY_CONTROL_REGISTER, &control) == 1)
		drm_dp_dpcd_writeb(edp->aux, DP_EDP_DISPLAY_CONTROL_REGISTER,
				   control & ~DP_EDP_BACKLIGHT_ENABLE);

	/* mtk_dp reads the sink's capabilities only in this call, so make it even with a GPIO. */
	if (!edp_host_senses_hpd(edp) && edp->aux->wait_hpd_asserted)
		edp->aux->wait_hpd_asserted(edp->aux, 2 * EDP_POLL_US);
}

static const struct panels_lcd_ops edp_ops = {
	.power_on = edp_power_on,
	.power_off = edp_power_off,
	.idle_too_long = edp_idle_too_long,
	.wait_for_picture = edp_wait_for_picture,
	.enabled = edp_find_aux_backlight,
	.has_link = edp_has_link,
	.get_modes = panels_edp_get_modes,
	.probed = edp_probed,
};

static int edp_runtime_suspend(struct device *dev)
{
	struct edp *edp = dev_get_drvdata(dev);

	guard(mutex)(&edp->lcd.lock);

	return edp->lcd.state > LCD_IDLE ? -EBUSY : panels_lcd_set_state(&edp->lcd, LCD_OFF);
}

/* A panel that a host uses is left on. That host may suspend later, and switches it off then. */
static int edp_suspend(struct device *dev)
{
	edp_runtime_suspend(dev);

	return 0;
}

static const struct dev_pm_ops edp_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(edp_suspend, NULL)
	RUNTIME_PM_OPS(edp_runtime_suspend, NULL, NULL)
};

static void edp_show_status(struct panels_status *status, struct seq_file *s)
{
	struct edp *edp = container_of(status, struct edp, lcd.status);

	seq_printf(s, "hpd: %s\nedid: %s\n", READ_ONCE(edp->hpd_status),
		   READ_ONCE(edp->edid_status));
}

static int edp_bist_get(void *data, u64 *value)
{
	struct edp *edp = data;

	*value = READ_ONCE(edp->lcd.pins[EDP_BIST].level);

	return 0;
}

static int edp_bist_set(void *data, u64 value)
{
	struct edp *edp = data;

	if (value > 1)
		return -EINVAL;

	guard(mutex)(&edp->lcd.lock);
	edp->lcd.pins[EDP_BIST].level = value;
	panels_lcd_set_pins(&edp->lcd, edp->lcd.state != LCD_OFF);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(edp_bist_fops, edp_bist_get, edp_bist_set, "%llu\n");

static int edp_read_properties(struct edp *edp, struct device *dev)
{
	struct panels_lcd_pin *dbc = &edp->lcd.pins[EDP_DBC];
	struct device_node *timing;

	edp->no_hpd = device_property_present(dev, "no-hpd");
	if (edp->no_hpd && device_property_present(dev, "hpd-gpios"))
		return panels_err_probe(dev, -EINVAL, "no-hpd: contradicts hpd-gpios\n");

	if (device_property_present(dev, "dbc-gpios") && !edp->desc->has_dbc)
		return panels_err_probe(dev, -EINVAL, "dbc-gpios: this panel has no DBC_EN pin\n");

	edp->lcd.pins[EDP_BIST].name = "bist";
	dbc->name = "dbc";
	dbc->level = device_property_present(dev, "huawei,dynamic-backlight");
	if (dbc->level && !device_property_present(dev, "dbc-gpios"))
		return panels_err_probe(dev, -EINVAL,
					"huawei,dynamic-backlight: needs dbc-gpios\n");

	timing = of_get_child_by_name(dev->of_node, "panel-timing");
	edp->mode_overridden = timing;
	of_node_put(timing);

	return 0;
}

/* The HPD pin and the whole EDID may be acquired after the probe, so they are not managed. */
static void edp_release(void *data)
{
	struct edp *edp = data;

	/* The host owns the AUX channel; leave it usable. */
	if (edp_has_aux(edp))
		drm_dp_dpcd_set_powered(edp->aux, true);
	if (edp->hpd)
		gpiod_put(edp->hpd);
	if (!edp->aux || edp->ddc != &edp->aux->ddc)
		i2c_put_adapter(edp->ddc);
	drm_edid_free(edp->edid);
	drm_edid_free(edp->base_block);
}

static int edp_get_resources(struct edp *edp, struct device *dev)
{
	struct device_node *np;
	int ret;

	ret = devm_add_action(dev, edp_release, edp);
	if (ret)
		return ret;

	np = of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	if (np)
		edp->ddc = of_get_i2c_adapter_by_node(np);
	else if (edp->aux)
		edp->ddc = &edp->aux->ddc;
	of_node_put(np);
	if (np && !edp->ddc)
		return panels_err_probe(dev, -EPROBE_DEFER,
					"ddc-i2c-bus: cannot get the adapter\n");

	ret = edp_get_hpd(edp);
	if (ret)
		return panels_err_probe(dev, ret, "hpd-gpios: cannot get the pin\n");

	return panels_get_gpio(dev, "enable", GPIOD_ASIS, &edp->lcd.enable);
}

static int edp_probe(struct device *dev, struct drm_dp_aux *aux)
{
	static const char * const known[] = {
		"power-supply", "backlight", "ddc-i2c-bus", "enable-gpios", "hpd-gpios", "no-hpd",
		"bist-gpios", "dbc-gpios", "huawei,dynamic-backlight", "rotation", "panel-timing",
		NULL
	};
	struct edp *edp;
	int ret;

	ret = panels_check_node(dev, known);
	if (ret)
		return ret;

	edp = devm_drm_panel_alloc(dev, struct edp, lcd.panel.base, &panels_lcd_funcs,
				   DRM_MODE_CONNECTOR_eDP);
	if (IS_ERR(edp))
		return PTR_ERR(edp);

	edp->desc = device_get_match_data(dev);
	if (!edp->desc)
		return -ENODEV;

	edp->dev = dev;
	edp->aux = aux;
	edp->hpd_status = "unknown";
	edp->edid_status = "unread";
	edp->lcd.ops = &edp_ops;
	edp->lcd.status.show = edp_show_status;
	dev_set_drvdata(dev, edp);

	ret = edp_read_properties(edp, dev);
	if (ret)
		return ret;

	ret = edp_get_resources(edp, dev);
	if (ret)
		return ret;

	ret = devm_panels_lcd_init(&edp->lcd, &edp->desc->sheet);
	if (ret)
		return ret;

	pm_runtime_set_autosuspend_delay(dev, edp_idle_ms(edp));
	pm_runtime_use_autosuspend(dev);
	ret = devm_pm_runtime_enable(dev);
	if (ret)
		return ret;

	if (edp->lcd.pins[EDP_BIST].gpio)
		debugfs_create_file_unsafe("bist", 0644, edp->lcd.status.dir, edp, &edp_bist_fops);

	return panels_lcd_add(&edp->lcd);
}

static int edp_platform_probe(struct platform_device *pdev)
{
	return edp_probe(&pdev->dev, NULL);
}

static struct platform_driver edp_platform_driver = {
	.probe = edp_platform_probe,
	.driver = {
		.name = "drm-panels-edp",
		.of_match_table = panels_edp_of_match,
		.pm = pm_ptr(&edp_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
		.suppress_bind_attrs = true,
	},
};

static int edp_aux_probe(struct dp_aux_ep_device *ep)
{
	return edp_probe(&ep->dev, ep->aux);
}

static struct dp_aux_ep_driver edp_aux_driver = {
	.probe = edp_aux_probe,
	.driver = {
		.name = "drm-panels-edp",
		.of_match_table = panels_edp_of_match,
		.pm = pm_ptr(&edp_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
		.suppress_bind_attrs = true,
	},
};

static int __init edp_init(void)
{
	int ret;

	ret = platform_driver_register(&edp_platform_driver);
	if (ret || !HAVE_DP_AUX_BUS)
		return ret;

	if (panels_host_has(NULL, HOST_NEEDS_SYNC_PROBE))
		edp_aux_driver.driver.probe_type = PROBE_FORCE_SYNCHRONOUS;

	ret = dp_aux_dp_driver_register(&edp_aux_driver);
	if (ret)
		platform_driver_unregister(&edp_platform_driver);

	return ret;
}
module_init(edp_init);

static void __exit edp_exit(void)
{
	if (HAVE_DP_AUX_BUS)
		dp_aux_dp_driver_unregister(&edp_aux_driver);
	platform_driver_unregister(&edp_platform_driver);
}
module_exit(edp_exit);

MODULE_DESCRIPTION("Kingtech DW1562B5Z0 and Huawei 23040475 eDP panels");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(DRM_PANELS);

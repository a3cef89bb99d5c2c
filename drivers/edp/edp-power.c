// SPDX-License-Identifier: GPL-2.0-only
/* The eDP panels' part in the steps of common/lcd.c: HPD, the AUX channel and idle power. */

#include <linux/pm_runtime.h>

#include "edp.h"

#define EDP_POWER_ATTEMPTS	3
#define EDP_BACKLIGHT_ATTEMPTS	3
#define EDP_POLL_US		500

/*
 * A panel that was powered for the probe or the EDID stays idle for a while, so
 * that a modeset soon after need not wait for T12. If the panel has a T4, part of
 * T4 is reserved for link training, and for a runtime PM timer that fires late.
 */
#define EDP_IDLE_MS		1000
#define EDP_T4_RESERVE_MS	120

/*
 * A bridge that provides the HPD pin may register it only after it has found its
 * panel. A deferred probe would then never end, so ask again at each power-up.
 */
int panels_edp_get_hpd(struct edp *edp)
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
		ktime_t now = ktime_get_boottime();

		if (ready(edp))
			return true;
		if (now >= deadline)
			return false;

		panels_sleep_until(min(deadline, ktime_add_us(now, EDP_POLL_US)));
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
		edp->hpd_status = EDP_HPD_UNUSED;
		return 0;
	}

	edp->hpd_status = ret ? EDP_HPD_TIMEOUT : EDP_HPD_HIGH;

	return ret;
}

static int edp_power_on(struct panels_lcd *lcd, unsigned int attempt)
{
	struct edp *edp = to_edp(lcd);
	int ret;

	/* HPD may rise at once without being seen, so T4 and the idle time count from now. */
	edp->powered_at = ktime_get_boottime();
	panels_seq_not_before(&lcd->seq, EDP_HPD, edp->powered_at);
	pm_runtime_mark_last_busy(edp->dev);

	if (edp_has_aux(edp))
		drm_dp_dpcd_set_powered(edp->aux, true);
	if (edp->hpd_deferred)
		panels_edp_get_hpd(edp);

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

static void edp_power_off(struct panels_lcd *lcd)
{
	if (edp_has_aux(to_edp(lcd)))
		drm_dp_dpcd_set_powered(to_edp(lcd)->aux, false);
}

static u32 edp_idle_ms(struct edp *edp)
{
	u32 t4_us = edp->desc->t4_us;

	return t4_us ? t4_us / USEC_PER_MSEC - EDP_T4_RESERVE_MS : EDP_IDLE_MS;
}

/* Runtime PM may be late, or the user may have disabled it. Link training would then miss T4. */
static bool edp_is_stale(struct panels_lcd *lcd)
{
	struct edp *edp = to_edp(lcd);

	return edp->desc->t4_us &&
	       ktime_ms_delta(ktime_get_boottime(), edp->powered_at) >= edp_idle_ms(edp);
}

static void edp_wait_for_picture(struct panels_lcd *lcd)
{
	struct edp *edp = to_edp(lcd);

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

	if (PANELS_QUIRKS && !edp_host_senses_hpd(edp))
		panels_quirk_show_sink_to_host(edp->aux);
}

const struct panels_lcd_ops panels_edp_ops = {
	.power_on = edp_power_on,
	.power_off = edp_power_off,
	.is_stale = edp_is_stale,
	.wait_for_picture = edp_wait_for_picture,
	.enabled = edp_find_aux_backlight,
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

const struct dev_pm_ops panels_edp_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(edp_suspend, NULL)
	RUNTIME_PM_OPS(edp_runtime_suspend, NULL, NULL)
};

int devm_panels_edp_enable_pm(struct edp *edp)
{
	pm_runtime_set_autosuspend_delay(edp->dev, edp_idle_ms(edp));
	pm_runtime_use_autosuspend(edp->dev);

	return devm_pm_runtime_enable(edp->dev);
}

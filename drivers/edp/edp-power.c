// SPDX-License-Identifier: GPL-2.0-only
/* The eDP power sequence. */

#include <linux/pm_runtime.h>

#include "../common/props.h"
#include "edp.h"

#define EDP_POWER_TRIES		3
#define EDP_POLL_US		500

/*
 * Power that came on for the probe or the EDID stays for a while, so that a
 * prompt modeset need not wait for T12. Where there is a T4, this much of it is
 * left for the host to train the link, or for runtime PM's timer to be late.
 */
#define EDP_IDLE_MS		1000
#define EDP_T4_RESERVE_MS	120

/*
 * A bridge that provides the HPD pin may register it only once it has found
 * its panel. Deferring would then be for ever, so ask again at each power-up.
 */
int panels_edp_get_hpd(struct edp *edp)
{
	struct gpio_desc *hpd = gpiod_get_optional(edp->dev, "hpd", GPIOD_IN);

	if (IS_ERR(hpd)) {
		edp->hpd_deferred = true;
		return PTR_ERR(hpd) == -EPROBE_DEFER ? 0 : PTR_ERR(hpd);
	}

	edp->hpd = hpd;
	edp->hpd_deferred = false;

	return 0;
}

void panels_edp_set_pins(struct edp *edp, bool powered)
{
	gpiod_set_value_cansleep(edp->bist, powered && edp->bist_level);
	gpiod_set_value_cansleep(edp->dbc, powered && edp->dbc_level);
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

static void edp_aux_set_powered(struct edp *edp, bool powered)
{
	if (edp_has_aux(edp))
		drm_dp_dpcd_set_powered(edp->aux, powered);
}

/* Returns false once @ready has stayed false for @timeout_us. */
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

static void edp_await_picture(struct panels_lcd *lcd)
{
	struct edp *edp = container_of(lcd, struct edp, lcd);

	if (edp->desc->t7_us)
		edp_poll(edp, edp_has_video, edp->desc->t7_us);
}

/* Counted from power-on, as HPD may rise at once and unseen. */
static u32 edp_idle_ms(struct edp *edp)
{
	u32 t4_us = edp->desc->t4_us;

	return t4_us ? t4_us / USEC_PER_MSEC - EDP_T4_RESERVE_MS : EDP_IDLE_MS;
}

static int edp_wait_for_hpd(struct edp *edp)
{
	u32 t3_us = edp->desc->t3_us;
	int ret;

	if (edp->hpd) {
		ret = edp_poll(edp, edp_hpd_pin_high, t3_us) ? 0 : -ETIMEDOUT;
	} else if (!edp->no_hpd && !edp->hpd_deferred && edp->aux && edp->aux->wait_hpd_asserted) {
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

	/* A host that cannot sense HPD sleeps for all of T3, which says nothing of the edge. */
	if (!ret && (edp->hpd || ktime_us_delta(ktime_get_boottime(), edp->powered_at) < t3_us))
		panels_seq_mark(&edp->lcd.record.seq, EDP_HPD);

	return ret;
}

static void edp_power_off(struct edp *edp)
{
	edp_aux_set_powered(edp, false);
	panels_edp_set_pins(edp, false);
	panels_lcd_power_off(&edp->lcd);
}

/* The caller holds a runtime PM reference, and drops it with pm_runtime_put(). */
int panels_edp_power_on(struct edp *edp)
{
	int try, ret;

	lockdep_assert_held(&edp->lcd.lock);

	if (edp->hpd_deferred)
		panels_edp_get_hpd(edp);

	for (try = 1; try <= EDP_POWER_TRIES; try++) {
		ret = panels_lcd_power_on(&edp->lcd);
		if (ret)
			return ret;

		edp->powered_at = ktime_get_boottime();
		panels_seq_not_before(&edp->lcd.record.seq, EDP_HPD, edp->powered_at);
		pm_runtime_mark_last_busy(edp->dev);
		edp_aux_set_powered(edp, true);

		ret = edp_wait_for_hpd(edp);
		if (!ret)
			break;

		edp_power_off(edp);
	}

	if (ret)
		return panels_fail(&edp->lcd.record, ret, "no HPD in %d power cycles",
				   EDP_POWER_TRIES);
	if (try > 1)
		dev_warn(edp->dev, "HPD rose only at power cycle %d\n", try);

	panels_edp_set_pins(edp, true);
	panels_record_state(&edp->lcd.record, PANELS_POWERED);

	return 0;
}

/* For runtime PM and system sleep alike. A host switches off what it has switched on. */
int panels_edp_suspend(struct device *dev)
{
	struct edp *edp = dev_get_drvdata(dev);

	mutex_lock(&edp->lcd.lock);
	if (!edp->in_use && edp->lcd.record.state != PANELS_OFF)
		edp_power_off(edp);
	mutex_unlock(&edp->lcd.lock);

	return 0;
}

static void edp_set_in_use(struct edp *edp, bool in_use)
{
	if (in_use && !edp->in_use)
		pm_runtime_get_noresume(edp->dev);
	else if (!in_use && edp->in_use)
		pm_runtime_put(edp->dev);

	edp->in_use = in_use;
}

/* Runtime PM may be late, or held off by the user. */
static bool edp_would_miss_t4(struct edp *edp)
{
	return edp->desc->t4_us && !edp->in_use && edp->lcd.record.state != PANELS_OFF &&
	       ktime_ms_delta(ktime_get_boottime(), edp->powered_at) >= edp_idle_ms(edp);
}

int panels_edp_prepare(struct drm_panel *panel)
{
	struct edp *edp = to_edp(panel);
	int ret = 0;

	pm_runtime_get_sync(panel->dev);
	mutex_lock(&edp->lcd.lock);

	if (edp_would_miss_t4(edp))
		edp_power_off(edp);
	if (edp->lcd.record.state == PANELS_OFF)
		ret = panels_edp_power_on(edp);
	edp_set_in_use(edp, !ret);

	mutex_unlock(&edp->lcd.lock);
	pm_runtime_put(panel->dev);

	return ret;
}

int panels_edp_unprepare(struct drm_panel *panel)
{
	struct edp *edp = to_edp(panel);

	mutex_lock(&edp->lcd.lock);
	if (edp->lcd.record.state != PANELS_OFF)
		edp_power_off(edp);
	edp_set_in_use(edp, false);
	mutex_unlock(&edp->lcd.lock);

	return 0;
}

/* The channel outlives us. */
static void edp_release_aux(void *edp)
{
	edp_aux_set_powered(edp, true);
}

/* Power up during probe, to hold what the boot loader left on or to talk over AUX. */
static int edp_first_power(struct edp *edp, bool running)
{
	struct panels_sequence *seq = &edp->lcd.record.seq;
	int ret;

	if (!running && !edp->aux)
		return 0;

	pm_runtime_get_sync(edp->dev);
	mutex_lock(&edp->lcd.lock);

	ret = panels_edp_power_on(edp);
	if (!ret) {
		edp_set_in_use(edp, running);
		ret = panels_edp_meet_over_aux(edp, running);
	} else if (edp->hpd_status == EDP_HPD_TIMEOUT) {
		/* It still binds, so that its record tells why; each modeset tries again. */
		ret = 0;
	}

	/* The boot loader has met T4, and the host may stop its video once we return. */
	if (running) {
		panels_seq_forget(seq, EDP_HPD);
		panels_seq_wait(seq, LCD_VIDEO_MAY_STOP);
	}

	mutex_unlock(&edp->lcd.lock);
	pm_runtime_put(edp->dev);

	return ret;
}

int devm_panels_edp_take_over(struct edp *edp)
{
	bool running;
	int ret;

	edp->lcd.await_picture = edp_await_picture;

	ret = devm_add_action(edp->dev, edp_release_aux, edp);
	if (ret)
		return ret;

	pm_runtime_set_autosuspend_delay(edp->dev, edp_idle_ms(edp));
	pm_runtime_use_autosuspend(edp->dev);
	ret = devm_pm_runtime_enable(edp->dev);
	if (ret)
		return ret;

	ret = panels_lcd_take_over(&edp->lcd, &running);
	if (ret)
		return ret;

	ret = edp_first_power(edp, running);
	if (ret)
		panels_edp_unprepare(&edp->lcd.panel.base);

	return ret;
}

// SPDX-License-Identifier: GPL-2.0-only
/* What the driver asks an eDP panel over AUX, once. */

#include "edp.h"

#define EDP_BACKLIGHT_TRIES	3
#define EDP_HPD_GLANCE_US	1000

static int edp_aux_find_backlight(struct edp *edp, bool running)
{
	struct drm_panel *panel = &edp->lcd.panel.base;
	int try, ret;
	u8 control;

	for (try = 0; try < EDP_BACKLIGHT_TRIES; try++) {
		ret = drm_panel_dp_aux_backlight(panel, edp->aux);
		if (!ret || ret == -ENOMEM)
			break;
	}
	if (ret || !panel->backlight)
		return ret;

	/* A sink that powers up at level 0 would stay black. */
	if (!panel->backlight->props.brightness)
		panel->backlight->props.brightness = panel->backlight->props.max_brightness;
	panels_record_backlight(&edp->lcd.record, panel->backlight);

	/* The helper switches off only what it has switched on. */
	if (running &&
	    drm_dp_dpcd_readb(edp->aux, DP_EDP_DISPLAY_CONTROL_REGISTER, &control) == 1) {
		drm_dp_dpcd_writeb(edp->aux, DP_EDP_DISPLAY_CONTROL_REGISTER,
				   control & ~DP_EDP_BACKLIGHT_ENABLE);
		panels_seq_mark(&edp->lcd.record.seq, LCD_DARK);
	}

	return 0;
}

/*
 * During probe, with the panel powered. A host may power AUX at no other time
 * before video, and user space looks for backlights once.
 */
int panels_edp_meet_over_aux(struct edp *edp, bool running)
{
	int ret = 0;

	if (!edp_has_aux(edp))
		return 0;

	edp->base_block = drm_edid_read_base_block(edp->ddc);

	if (!edp->lcd.panel.base.backlight)
		ret = edp_aux_find_backlight(edp, running);
	if (ret == -ENOMEM)
		return ret;
	if (ret)
		panels_fail(&edp->lcd.record, ret, "cannot set up the backlight over AUX");

	/* mtk_dp learns of the sink in this call alone, so make it however HPD is sensed. */
	if (edp->aux->wait_hpd_asserted && (edp->no_hpd || edp->hpd || edp->hpd_deferred))
		edp->aux->wait_hpd_asserted(edp->aux, EDP_HPD_GLANCE_US);

	return 0;
}

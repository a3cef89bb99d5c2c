// SPDX-License-Identifier: GPL-2.0-only
/* Everything that needs the DP AUX bus, which a kernel may not have. */

#include <linux/backlight.h>
#include <linux/module.h>

#include "edp.h"

#ifdef HAVE_DP_AUX_BUS

#include <drm/display/drm_dp_aux_bus.h>

#define EDP_BACKLIGHT_TRIES	3
#define EDP_HPD_GLANCE_US	1000

void edp_aux_set_powered(struct edp *edp, bool powered)
{
	if (edp->aux)
		drm_dp_dpcd_set_powered(edp->aux, powered);
}

bool edp_aux_answers(struct edp *edp)
{
	return edp->aux && !drm_dp_dpcd_probe(edp->aux, DP_DPCD_REV);
}

bool edp_aux_has_video(struct edp *edp)
{
	u8 status;

	return edp->aux && drm_dp_dpcd_readb(edp->aux, DP_SINK_STATUS, &status) == 1 &&
	       (status & DP_RECEIVE_PORT_0_STATUS);
}

static int edp_aux_find_backlight(struct edp *edp, bool running)
{
	struct drm_panel *panel = &edp->panel;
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
	panels_record_backlight(&edp->record, panel->backlight);

	/* The helper switches off only what it has switched on. */
	if (running &&
	    drm_dp_dpcd_readb(edp->aux, DP_EDP_DISPLAY_CONTROL_REGISTER, &control) == 1) {
		drm_dp_dpcd_writeb(edp->aux, DP_EDP_DISPLAY_CONTROL_REGISTER,
				   control & ~DP_EDP_BACKLIGHT_ENABLE);
		panels_seq_mark(&edp->record.seq, EDP_DARK);
	}

	return 0;
}

/*
 * During probe, with the panel powered. A host may power AUX at no other time
 * before video, and user space looks for backlights once.
 */
int edp_aux_meet(struct edp *edp, bool running)
{
	int ret = 0;

	if (!edp->aux)
		return 0;

	edp->base_block = drm_edid_read_base_block(edp->ddc);

	if (!edp->panel.backlight)
		ret = edp_aux_find_backlight(edp, running);
	if (ret == -ENOMEM)
		return ret;
	if (ret)
		panels_fail(&edp->record, ret, "cannot set up the backlight over AUX");

	/* mtk_dp learns of the sink in this call alone, so make it however HPD is sensed. */
	if (edp->aux->wait_hpd_asserted && (edp->no_hpd || edp->hpd || edp->hpd_deferred))
		edp->aux->wait_hpd_asserted(edp->aux, EDP_HPD_GLANCE_US);

	return 0;
}

static int edp_aux_probe(struct dp_aux_ep_device *ep)
{
	return edp_probe(&ep->dev, ep->aux);
}

static struct dp_aux_ep_driver edp_aux_driver = {
	.probe = edp_aux_probe,
	.driver = {
		.name = "drm-panels-edp",
		.of_match_table = edp_of_match,
		.pm = pm_ptr(&edp_pm_ops),
		.suppress_bind_attrs = true,
	},
};

int edp_aux_register(void)
{
	return dp_aux_dp_driver_register(&edp_aux_driver);
}

void edp_aux_unregister(void)
{
	dp_aux_dp_driver_unregister(&edp_aux_driver);
}

#endif

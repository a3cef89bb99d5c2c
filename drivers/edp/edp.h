/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PANELS_EDP_H
#define PANELS_EDP_H

#include <linux/mod_devicetable.h>

#include "../common/lcd.h"

enum edp_event {
	EDP_HPD = LCD_EVENTS,
};

enum { EDP_DBC, EDP_BIST };	/* the control pins */

/**
 * struct edp_desc - one panel's datasheet
 * @sheet: its modes, size and power sequence
 * @bpc: bits per colour, unless an EDID says otherwise
 * @t3_us: T3, the longest the panel takes from power to HPD. Link training
 *	fails if it starts before HPD.
 * @t4_us: T4, the longest from HPD to link training, or 0. It bounds how long
 *	the panel may stay powered without video.
 * @t7_us: T7, the longest it takes to show valid video, for a panel with no T8.
 *	The backlight waits for SINK_STATUS or for this, so as not to show noise.
 * @early_aux: AUX may be polled from power-on, which can replace a missing HPD
 * @has_dbc: it has a DBC_EN pin
 */
struct edp_desc {
	struct panels_lcd_datasheet sheet;
	u8 bpc;
	u32 t3_us;
	u32 t4_us;
	u32 t7_us;
	bool early_aux;
	bool has_dbc;
};

enum edp_hpd_status {
	EDP_HPD_UNKNOWN,
	EDP_HPD_HIGH,
	EDP_HPD_TIMEOUT,
	EDP_HPD_UNUSED,
};

enum edp_edid_status {
	EDP_EDID_UNREAD,
	EDP_EDID_USED,
	EDP_EDID_FOREIGN,
	EDP_EDID_ABSENT,
	EDP_EDID_UNUSABLE,
	EDP_EDID_NO_BUS,
};

struct edp {
	struct panels_lcd lcd;
	struct device *dev;
	const struct edp_desc *desc;
	struct drm_dp_aux *aux;		/* NULL on the platform bus */
	struct i2c_adapter *ddc;
	bool no_hpd;
	bool mode_overridden;		/* by a panel-timing node */

	/* lcd.lock protects the members below. */
	struct gpio_desc *hpd;
	bool hpd_deferred;		/* the pin's provider has not probed yet */
	bool backlight_checked;		/* the panel has said whether it has an AUX backlight */
	ktime_t powered_at;
	const struct drm_edid *edid;
	const struct drm_edid *base_block;	/* of the EDID, as read during the probe */
	enum edp_hpd_status hpd_status;
	enum edp_edid_status edid_status;
};

static inline struct edp *to_edp(struct panels_lcd *lcd)
{
	return container_of(lcd, struct edp, lcd);
}

/* The compiler drops what this guards on a kernel without the bus and its helpers. */
static inline bool edp_has_aux(const struct edp *edp)
{
	return HAVE_DP_AUX_BUS && edp->aux;
}

/* edp-panels.c */
extern const struct of_device_id panels_edp_of_match[];

/* edp-modes.c */
int panels_edp_choose_modes(struct edp *edp, struct drm_connector *connector);
int panels_edp_get_modes(struct panels_lcd *lcd, struct drm_connector *connector);

/* edp-power.c */
extern const struct panels_lcd_ops panels_edp_ops;
extern const struct dev_pm_ops panels_edp_pm_ops;
int panels_edp_get_hpd(struct edp *edp);
int devm_panels_edp_enable_pm(struct edp *edp);

#endif

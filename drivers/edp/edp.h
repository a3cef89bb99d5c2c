/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PANELS_EDP_H
#define PANELS_EDP_H

#include <linux/mod_devicetable.h>

#include "../common/lcd.h"

enum { EDP_HPD = LCD_EVENTS };	/* an event of the power sequence */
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
	bool hpd_deferred;		/* the last request for the pin failed */
	bool backlight_checked;		/* the panel has said whether it has an AUX backlight */
	bool backlight_retried;		/* it was found off, and has not been seen on since */
	bool link_lost;			/* the panel has been away since its video started */
	u8 lanes;			/* as the host set them in the panel, at that time */
	ktime_t powered_at;
	const struct drm_edid *edid;
	const struct drm_edid *base_block;	/* of the EDID, as read during the probe */
	bool hpd_timed_out;		/* at the last power-up */
	bool modes_chosen;		/* get_modes() has been called */
	const char *hpd_status;		/* these two are only reported */
	const char *edid_status;
};

static inline struct edp *to_edp(struct panels_lcd *lcd)
{
	return container_of(lcd, struct edp, lcd);
}

/* edp-panels.c */
extern const struct of_device_id panels_edp_of_match[];

/* edp-modes.c */
int panels_edp_get_modes(struct panels_lcd *lcd, struct drm_connector *connector);

#endif

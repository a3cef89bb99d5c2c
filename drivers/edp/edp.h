/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PANELS_EDP_H
#define PANELS_EDP_H

#include <linux/mod_devicetable.h>

#include "../common/panel.h"
#include "../common/timing.h"

enum edp_edge {
	EDP_POWER_ON,
	EDP_HPD,
	EDP_VIDEO,
	EDP_LIGHT,
	EDP_DARK,
	EDP_VIDEO_OFF,
	EDP_POWER_OFF,
};

/**
 * struct edp_desc - one panel's datasheet
 * @modes: built-in modes; the first is preferred, the rest save power
 * @num_modes: length of @modes
 * @limits: what a panel-timing node may ask for
 * @width_mm: active area
 * @height_mm: active area
 * @bpc: bits per colour, unless an EDID says otherwise
 * @sequence: the power sequence
 * @t3_us: T3, the longest the panel takes from power to HPD. Link training
 *	fails if it starts before HPD.
 * @t4_us: T4, the longest from HPD to link training, or 0. It bounds how long
 *	the panel may stay powered without video.
 * @t7_us: T7, the longest it takes to show valid video, for a panel with no T8.
 *	The backlight waits for SINK_STATUS or for this, so as not to show noise.
 * @early_aux: AUX may be polled from power-on, which stands in for a missing HPD
 * @has_dbc: it has a DBC_EN pin
 */
struct edp_desc {
	const struct drm_display_mode *modes;
	unsigned int num_modes;
	struct panels_limits limits;
	u16 width_mm;
	u16 height_mm;
	u8 bpc;
	const struct panels_interval *sequence;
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
	struct drm_panel panel;
	const struct edp_desc *desc;
	struct drm_dp_aux *aux;		/* NULL on the platform bus */
	struct i2c_adapter *ddc;
	struct gpio_desc *enable;
	struct gpio_desc *bist;
	struct gpio_desc *dbc;
	bool no_hpd;
	bool dbc_level;
	bool mode_overridden;
	struct drm_display_mode mode;
	u32 bus_flags;
	enum drm_panel_orientation orientation;
	const struct drm_edid *base_block;	/* of the EDID, as read during probe */
	struct panels_host host;

	struct mutex lock; /* protects the rest, and the power sequence */
	struct panels_record record;
	struct panels_rail vccs;
	struct gpio_desc *hpd;
	bool hpd_deferred;		/* its provider had not probed when we last looked */
	bool bist_level;
	bool in_use;			/* by a host or boot loader, with a runtime PM reference */
	ktime_t powered_at;
	const struct drm_edid *edid;
	enum edp_hpd_status hpd_status;
	enum edp_edid_status edid_status;
};

static inline struct edp *to_edp(struct drm_panel *panel)
{
	return container_of(panel, struct edp, panel);
}

/* edp-panels.c */
extern const struct of_device_id edp_of_match[];

/* edp-drv.c */
extern const struct dev_pm_ops edp_pm_ops;
int edp_probe(struct device *dev, struct drm_dp_aux *aux);

/* edp-modes.c */
int edp_get_modes(struct drm_panel *panel, struct drm_connector *connector);

/* edp-power.c */
int edp_get_hpd(struct edp *edp);
void edp_set_pins(struct edp *edp, bool powered);
int edp_power_on(struct edp *edp);
int edp_suspend(struct device *dev);
int devm_edp_power_init(struct edp *edp);
int edp_prepare(struct drm_panel *panel);
int edp_enable(struct drm_panel *panel);
int edp_disable(struct drm_panel *panel);
int edp_unprepare(struct drm_panel *panel);

/* edp-aux.c */
#ifdef HAVE_DP_AUX_BUS
int edp_aux_register(void);
void edp_aux_unregister(void);
void edp_aux_set_powered(struct edp *edp, bool powered);
bool edp_aux_answers(struct edp *edp);
bool edp_aux_has_video(struct edp *edp);
int edp_aux_meet(struct edp *edp, bool running);
#else
static inline int edp_aux_register(void) { return 0; }
static inline void edp_aux_unregister(void) { }
static inline void edp_aux_set_powered(struct edp *edp, bool powered) { }
static inline bool edp_aux_answers(struct edp *edp) { return false; }
static inline bool edp_aux_has_video(struct edp *edp) { return false; }
static inline int edp_aux_meet(struct edp *edp, bool running) { return 0; }
#endif

#endif

// SPDX-License-Identifier: GPL-2.0-only
/* Which modes an eDP panel offers: the device tree's, else the EDID's, else the datasheet's. */

#include <linux/media-bus-format.h>

#include "edp.h"

static bool same_size(const struct drm_display_mode *a, const struct drm_display_mode *b)
{
	return a->hdisplay == b->hdisplay && a->vdisplay == b->vdisplay;
}

static bool axis_possible(u16 active, u16 sync_start, u16 sync_end, u16 total)
{
	return active && active <= sync_start && sync_start < sync_end && sync_end <= total;
}

static bool mode_possible(const struct drm_display_mode *m)
{
	return axis_possible(m->hdisplay, m->hsync_start, m->hsync_end, m->htotal) &&
	       axis_possible(m->vdisplay, m->vsync_start, m->vsync_end, m->vtotal) &&
	       !(m->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN)) &&
	       drm_mode_vrefresh(m) >= PANELS_MIN_REFRESH &&
	       drm_mode_vrefresh(m) <= PANELS_MAX_REFRESH;
}

/* How likely @mode is to be the native one. Zero for a standard VESA mode such as XGA. */
static int native_rank(const struct edp *edp, const struct drm_display_mode *mode)
{
	if (!mode_possible(mode))
		return 0;
	if (mode->type & DRM_MODE_TYPE_PREFERRED)
		return 3;
	if (same_size(mode, &edp->lcd.panel.mode))
		return 2;

	/* Only a detailed timing carries a size. */
	return mode->width_mm ? 1 : 0;
}

/* Keep the possible modes of @native's size, as the panel has no scaler; none if it is NULL. */
static int keep_modes(struct drm_connector *connector, const struct drm_display_mode *native)
{
	struct drm_display_mode *mode, *next;
	int count = 0;

	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		if (native && same_size(mode, native) && mode_possible(mode)) {
			mode->type &= ~DRM_MODE_TYPE_PREFERRED;
			if (mode == native)
				mode->type |= DRM_MODE_TYPE_PREFERRED;
			count++;
		} else {
			list_del(&mode->head);
			drm_mode_destroy(connector->dev, mode);
		}
	}

	return count;
}

/* Adds all the EDID's modes and returns the native one, if there is one. */
static struct drm_display_mode *add_edid_modes(struct edp *edp, struct drm_connector *connector)
{
	const struct drm_edid *edid = edp->edid ?: edp->base_block;
	struct drm_display_mode *mode, *native = NULL;
	int best = 0;

	drm_edid_connector_update(connector, edid);
	if (!edid)
		return NULL;

	drm_edid_connector_add_modes(connector);

	list_for_each_entry(mode, &connector->probed_modes, head) {
		int rank = native_rank(edp, mode);

		if (rank > best) {
			best = rank;
			native = mode;
		}
	}

	return native;
}

static int add_power_saving_modes(struct edp *edp, struct drm_connector *connector)
{
	const struct drm_display_mode *mode;
	unsigned int i;
	int count = 0;

	for (i = 1; i < edp->desc->sheet.num_modes; i++) {
		const struct drm_display_mode *extra = &edp->desc->sheet.modes[i];
		bool offered = false;

		list_for_each_entry(mode, &connector->probed_modes, head)
			offered |= drm_mode_vrefresh(mode) == drm_mode_vrefresh(extra);
		if (!offered)
			count += panels_add_mode(connector, extra, false);
	}

	return count;
}

/* The panel is powered up for this at most once. Later calls read only if it is on anyway. */
static void read_edid(struct edp *edp, struct drm_connector *connector)
{
	if (edp->edid || !edp->ddc)
		return;

	if (edp->lcd.state == LCD_OFF && !edp->modes_chosen && !edp->hpd_timed_out)
		panels_lcd_set_state(&edp->lcd, LCD_IDLE);
	if (edp->lcd.state != LCD_OFF)
		edp->edid = drm_edid_read_ddc(connector, edp->ddc);
}

/* Returns true if the status has changed, so that each message is logged once. */
static bool set_edid_status(struct edp *edp, const char *status)
{
	return strcmp(xchg(&edp->edid_status, status), status);
}

static void report_edid(struct edp *edp, const struct drm_connector *connector,
			const struct drm_display_mode *native)
{
	const char *fallback = edp->mode_overridden ? "panel-timing" : "the built-in mode";
	const struct drm_display_mode *own = &edp->lcd.panel.mode;

	if (native && same_size(native, own)) {
		set_edid_status(edp, "used");
	} else if (native) {
		if (set_edid_status(edp, "foreign"))
			dev_warn(edp->dev, "the EDID says %ux%u but this panel is %ux%u; using %s\n",
				 native->hdisplay, native->vdisplay, own->hdisplay, own->vdisplay,
				 edp->mode_overridden ? fallback : "the EDID");
	} else if (edp->edid || edp->base_block || connector->edid_corrupt) {
		if (set_edid_status(edp, "unusable"))
			dev_warn(edp->dev, "the EDID is unusable; using %s\n", fallback);
	} else if (set_edid_status(edp, edp->ddc ? "absent" : "no-bus")) {
		dev_info(edp->dev, "no EDID; using %s\n", fallback);
	}
}

int panels_edp_get_modes(struct panels_lcd *lcd, struct drm_connector *connector)
{
	const struct drm_display_info *info = &connector->display_info;
	struct panels_panel *panel = &lcd->panel;
	struct edp *edp = to_edp(lcd);
	struct drm_display_mode *native;
	bool foreign;
	int count;

	read_edid(edp, connector);
	native = add_edid_modes(edp, connector);
	report_edid(edp, connector, native);
	edp->modes_chosen = true;

	panel->bpc = native && info->bpc ? info->bpc : edp->desc->bpc;
	panel->bus_format = panel->bpc == 6 ? MEDIA_BUS_FMT_RGB666_1X18 : MEDIA_BUS_FMT_RGB888_1X24;

	if (edp->mode_overridden)
		native = NULL;
	foreign = native && !same_size(native, &panel->mode);
	panel->width_mm = foreign ? info->width_mm : edp->desc->sheet.width_mm;
	panel->height_mm = foreign ? info->height_mm : edp->desc->sheet.height_mm;

	count = keep_modes(connector, native);
	if (!native)
		count = panels_add_mode(connector, &panel->mode, true);
	if (count && !foreign && !edp->mode_overridden)
		count += add_power_saving_modes(edp, connector);

	return count;
}

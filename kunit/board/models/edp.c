// SPDX-License-Identifier: GPL-2.0-only
/* An eDP panel. Its figures are in edp-sheets.c. */

#include <drm/display/drm_dp_helper.h>

#include "edid.h"
#include "edp-sheets.h"
#include "edp.h"

#define LANE_KBPS	2160000		/* 2.7 Gbit/s, less the line code */
#define EDID_ADDRESS	0x50
#define SEGMENT_ADDRESS	0x30

struct edp_sink {
	struct lcd lcd;
	const struct edp_sheet *sheet;
	bool stuck;		/* HPD will not rise in this power cycle */
	bool hpd_seen;
	ktime_t away_until;	/* its cable is loose */
	u8 segment, offset;
	u8 dpcd[0x800];
};

static const struct panel_type *find_type(const char *name, const struct edp_sheet **found)
{
	const struct edp_sheet *sheet;
	int i;

	for (sheet = edp_sheets; sheet->types[0].name; sheet++) {
		for (i = 0; i < ARRAY_SIZE(sheet->types); i++) {
			if (sysfs_streq(sheet->types[i].name, name)) {
				*found = sheet;
				return &sheet->types[i];
			}
		}
	}

	return NULL;
}

const struct panel_type *edp_model_type(const char *name)
{
	const struct edp_sheet *sheet;

	return find_type(name, &sheet);
}

static void edp_plug(struct slot *slot)
{
	struct edp_sink *sink = slot->model;

	find_type(slot->type->name, &sink->sheet);
	sink->lcd.sheet = &sink->sheet->lcd;
	slot->knobs.hpd_ms = 60;
	slot->knobs.valid_ms = 20;
	edid_build(slot, 8, &sink->sheet->edid, 1);
}

static ktime_t hpd_due(struct slot *slot)
{
	struct edp_sink *sink = slot->model;

	/* In a capture the panel itself says when. */
	if (slot->replay_at)
		return slot->pin[PIN_HPD] ? slot->rose[PIN_HPD] : KTIME_MAX;

	return max(slot_rail_up(slot, PIN_POWER) + MS(slot->knobs.hpd_ms),
		   sink ? sink->away_until : 0);
}

bool edp_model_hpd(struct slot *slot)
{
	ktime_t due = hpd_due(slot);
	struct edp_sink *sink = slot->model;

	if (!sink || !slot->pin[PIN_POWER] || sink->stuck || slot_now(slot) < due)
		return false;

	if (!sink->hpd_seen)
		slot_event_at(slot, due, "hpd", 1);
	sink->hpd_seen = true;

	return true;
}

/* T4 ends with the first link training, or with the power if none comes. */
static void end_t4(struct slot *slot)
{
	struct edp_sink *sink = slot->model;
	const struct limit *t4 = &sink->lcd.sheet->hpd_to_link;

	if (t4->symbol && !sink->lcd.had_link && !sink->stuck && !slot->knobs.rail_shared &&
	    slot_now(slot) >= hpd_due(slot))
		slot_measure(slot, t4->symbol, "HPD to the link", hpd_due(slot), t4->min, t4->max);
}

static void edp_link(struct slot *slot)
{
	struct edp_sink *sink = slot->model;

	if (!slot->link || !slot->pin[PIN_POWER])
		return;

	end_t4(slot);
	sink->lcd.had_link = true;
	sink->dpcd[DP_LANE_COUNT_SET] = sink->sheet->lanes;
	slot->link_lost = false;
}

static bool has_valid_video(struct slot *slot)
{
	return slot->video.on &&
	       slot_now(slot) >= slot->video.since + MS(slot->knobs.valid_ms);
}

static void edp_light(struct slot *slot)
{
	struct edp_sink *sink = slot->model;
	bool on = lcd_pwm_is_on(slot);

	if (slot->knobs.aux_backlight)
		on = (sink->dpcd[DP_EDP_DISPLAY_CONTROL_REGISTER] & DP_EDP_BACKLIGHT_ENABLE) &&
		     sink->dpcd[DP_EDP_BACKLIGHT_BRIGHTNESS_MSB];

	if (on && !slot->lit && slot->video.on && !has_valid_video(slot))
		slot_violate(slot, "light before the end of T7");

	lcd_light(slot, on);
}

static void edp_power_up(struct slot *slot)
{
	struct edp_sink *sink = slot->model;

	sink->stuck = slot->knobs.hpd_misses;
	slot->knobs.hpd_misses -= sink->stuck;

	sink->dpcd[DP_DPCD_REV] = DP_DPCD_REV_12;
	sink->dpcd[DP_MAX_LINK_RATE] = DP_LINK_BW_2_7;
	sink->dpcd[DP_MAX_LANE_COUNT] = sink->sheet->lanes;
	sink->dpcd[DP_EDP_DPCD_REV] = DP_EDP_13;
	if (slot->knobs.aux_backlight) {
		sink->dpcd[DP_EDP_GENERAL_CAP_1] = DP_EDP_TCON_BACKLIGHT_ADJUSTMENT_CAP |
						   DP_EDP_BACKLIGHT_AUX_ENABLE_CAP;
		sink->dpcd[DP_EDP_BACKLIGHT_ADJUSTMENT_CAP] =
			DP_EDP_BACKLIGHT_BRIGHTNESS_AUX_SET_CAP;
		sink->dpcd[DP_EDP_BACKLIGHT_MODE_SET_REGISTER] = DP_EDP_BACKLIGHT_CONTROL_MODE_DPCD;
		memset(&sink->dpcd[DP_EDP_PWMGEN_BIT_COUNT], 8, 3);
	}
}

static void edp_pin(struct slot *slot, unsigned int pin)
{
	struct edp_sink *sink = slot->model;

	lcd_pin(slot, pin);

	/* An enable pin may work a switch in the rail. */
	if (slot->driven[PIN_ENABLE] && !slot->pin[PIN_ENABLE] &&
	    (slot->pin[PIN_BIST] || slot->pin[PIN_DBC]))
		slot_violate(slot, "a pin is high while enable is low");

	if (pin == PIN_BL_EN) {
		edp_light(slot);
	} else if (pin == PIN_HPD && slot->pin[pin] && slot->pin[PIN_POWER] && !sink->hpd_seen) {
		slot_measure(slot, "T3", "power to HPD", slot->rose[PIN_POWER], 0, MS(200));
		sink->hpd_seen = true;
	} else if (pin == PIN_POWER && slot->pin[pin]) {
		edp_power_up(slot);
	} else if (pin == PIN_POWER) {
		end_t4(slot);
		if (sink->hpd_seen)
			slot_event(slot, "hpd", 0);
		sink->hpd_seen = false;
		memset(sink->dpcd, 0, sizeof(sink->dpcd));
		edp_light(slot);
	}
}

static void edp_video(struct slot *slot)
{
	const struct video *video = &slot->video;
	struct edp_sink *sink = slot->model;

	lcd_video(slot);
	if (video->on && !slot->knobs.other_panel &&
	    video->mode.clock * 3 * video->bpc > sink->sheet->lanes * LANE_KBPS)
		slot_violate(slot, "%d kHz at %u bpc is more than the link carries",
			     video->mode.clock, video->bpc);
}

static ssize_t edp_i2c(struct slot *slot, struct drm_dp_aux_msg *msg)
{
	struct edp_sink *sink = slot->model;
	u8 *bytes = msg->buffer;
	size_t i;

	if (!slot->edid_size || (msg->address != EDID_ADDRESS && msg->address != SEGMENT_ADDRESS)) {
		msg->reply = DP_AUX_I2C_REPLY_NACK;
		return 0;
	}

	for (i = 0; i < msg->size; i++) {
		if (msg->request & DP_AUX_I2C_READ)
			bytes[i] = slot->edid[(sink->segment * 256 + sink->offset++) % MAX_EDID];
		else if (msg->address == SEGMENT_ADDRESS)
			sink->segment = bytes[i];
		else
			sink->offset = bytes[i];
	}
	if (!(msg->request & DP_AUX_I2C_MOT))
		sink->segment = 0;

	return msg->size;
}

ssize_t edp_model_aux(struct slot *slot, struct drm_dp_aux_msg *msg)
{
	struct edp_sink *sink = slot->model;

	if (!slot->pin[PIN_POWER])
		slot_violate(slot, "AUX into an unpowered panel");
	else if (!sink->sheet->early_aux && !edp_model_hpd(slot) && !slot->link_lost)
		slot_violate(slot, "AUX before HPD, which this datasheet does not allow");
	if (!edp_model_hpd(slot) || slot->knobs.aux_dead)
		return -ETIMEDOUT;

	msg->reply = DP_AUX_NATIVE_REPLY_ACK;
	if (!(msg->request & DP_AUX_NATIVE_WRITE))
		return edp_i2c(slot, msg);

	if (msg->address + msg->size > sizeof(sink->dpcd)) {
		msg->reply = DP_AUX_NATIVE_REPLY_NACK;
		return 0;
	}

	sink->dpcd[DP_SINK_STATUS] = has_valid_video(slot);
	if (msg->request == DP_AUX_NATIVE_READ)
		memcpy(msg->buffer, &sink->dpcd[msg->address], msg->size);
	else
		memcpy(&sink->dpcd[msg->address], msg->buffer, msg->size);
	edp_light(slot);

	return msg->size;
}

void edp_model_unplug_for(struct slot *slot, unsigned int ms)
{
	struct edp_sink *sink = slot->model;

	spin_lock(&slot->lock);
	sink->away_until = slot_now(slot) + MS(ms);
	sink->dpcd[DP_LANE_COUNT_SET] = 0;
	slot->link_lost = true;
	spin_unlock(&slot->lock);
}
EXPORT_SYMBOL_GPL(edp_model_unplug_for);

/* For a test that acts as the boot loader. */
void edp_model_light_over_aux(struct slot *slot)
{
	struct edp_sink *sink = slot->model;

	spin_lock(&slot->lock);
	sink->dpcd[DP_EDP_BACKLIGHT_BRIGHTNESS_MSB] = 0x80;
	sink->dpcd[DP_EDP_DISPLAY_CONTROL_REGISTER] = DP_EDP_BACKLIGHT_ENABLE;
	edp_light(slot);
	spin_unlock(&slot->lock);
}
EXPORT_SYMBOL_GPL(edp_model_light_over_aux);

static void edp_row(struct slot *slot, unsigned int y, u32 *row)
{
	u32 mask = slot->video.bpc == 6 ? 0xfcfcfc : 0xffffff;
	const u32 *in = lcd_video_row(slot, y);
	unsigned int x;

	for (x = 0; in && !slot->link_lost && x < slot->video.mode.hdisplay; x++)
		row[x] = in[x] & mask;
}

const struct model edp_model = {
	.size = sizeof(struct edp_sink),
	.plug = edp_plug,
	.pin = edp_pin,
	.pwm = edp_light,
	.link = edp_link,
	.video = edp_video,
	.size_in_pixels = lcd_size,
	.row = edp_row,
};

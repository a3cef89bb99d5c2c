// SPDX-License-Identifier: GPL-2.0-only
/* The wires of one connector, and the record of their changes. */

#include <linux/export.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/sched.h>

#include "slot.h"

static const char * const pin_names[PIN_COUNT] = {
	[PIN_POWER] = "power", [PIN_IOVCC] = "iovcc", [PIN_VBAT] = "vbat",
	[PIN_ENABLE] = "enable", [PIN_RESET] = "reset_n", [PIN_BIST] = "bist",
	[PIN_DBC] = "dbc_en", [PIN_SEL68] = "sel68", [PIN_REVERSE] = "reverse",
	[PIN_BL_EN] = "backlight_en", [PIN_BRIDGE_EN] = "bridge_en", [PIN_DC] = "dc",
};

struct slot *board_slots;

void board_sleep_until(ktime_t when)
{
	ktime_t left = when - ktime_get_boottime();

	if (left <= 0)
		return;

	set_current_state(TASK_UNINTERRUPTIBLE);
	schedule_hrtimeout(&left, HRTIMER_MODE_REL);
}
EXPORT_SYMBOL_GPL(board_sleep_until);

/* The models' clock. */
ktime_t slot_now(const struct slot *slot)
{
	return slot->replay_at ?: ktime_get_boottime();
}

void slot_event_at(struct slot *slot, ktime_t at, const char *signal, int value)
{
	if (slot->event_count < MAX_EVENTS)
		slot->events[slot->event_count++] = (struct event){ at, signal, value };
}

void slot_event(struct slot *slot, const char *signal, int value)
{
	slot_event_at(slot, slot_now(slot), signal, value);
}

/* Each different one is kept, with the time at which it first happened. */
static void note_fault(struct slot *slot, const char *text)
{
	struct broken_rule *fault;

	for (fault = slot->faults; fault < slot->faults + MAX_FAULTS; fault++) {
		if (!fault->text[0]) {
			fault->at = slot_now(slot);
			strscpy(fault->text, text, sizeof(fault->text));
		}
		if (!strcmp(fault->text, text))
			return;
	}
}

/* A rule other than an interval has been broken. */
void slot_violate(struct slot *slot, const char *fmt, ...)
{
	char text[sizeof(slot->faults->text)];
	va_list args;

	va_start(args, fmt);
	vscnprintf(text, sizeof(text), fmt, args);
	va_end(args);

	note_fault(slot, text);
	if (!slot->violations++)
		strscpy(slot->violation, text, sizeof(slot->violation));
}

/* Also counted separately, because a host still sends video after prepare() has failed. */
void slot_unpowered_video(struct slot *slot)
{
	slot->unpowered_video++;
	slot_violate(slot, "video into an unpowered panel");
}

/* An interval has ended just now. Returns whether the panel goes on as if it was legal. */
bool slot_measure(struct slot *slot, const char *symbol, const char *meaning, ktime_t from,
		  s64 min, s64 max)
{
	struct interval *row = slot->intervals;
	ktime_t now = slot_now(slot);
	s64 took = now - from;

	/* It began before the capture did. */
	if (slot->replay_at && from < REPLAY_START)
		return true;

	while (row->symbol && strcmp(row->symbol, symbol))
		row++;
	if (!row->count++)
		*row = (struct interval){ symbol, meaning, min, max, took, took, took, now, 1 };

	row->last = took;
	row->ended = now;
	row->least = min(row->least, took);
	row->most = max(row->most, took);
	if (took >= min && took <= max)
		return true;

	row->broken++;
	if (!slot->violations++)
		snprintf(slot->violation, sizeof(slot->violation), "%s (%s) took %lld us", symbol,
			 meaning, div_s64(took, NSEC_PER_USEC));

	/* So that the rest of a capture is judged too. */
	return slot->replay_at;
}

const struct interval *slot_interval(struct slot *slot, const char *symbol)
{
	const struct interval *row;

	for (row = slot->intervals; row->symbol; row++)
		if (!strcmp(row->symbol, symbol))
			return row;

	return NULL;
}
EXPORT_SYMBOL_GPL(slot_interval);

ktime_t slot_rail_up(struct slot *slot, unsigned int pin)
{
	return ktime_add_us(slot->rose[pin], slot->knobs.ramp_us);
}

bool slot_rail_is_up(struct slot *slot, unsigned int pin)
{
	return slot->pin[pin] && slot_now(slot) >= slot_rail_up(slot, pin);
}

void slot_light(struct slot *slot, bool lit)
{
	slot->lit = lit;
	slot_event(slot, "light", lit);
	if (lit)
		slot->stats.lit_at = slot_now(slot);
	else
		slot->stats.dark_at = slot_now(slot);
}

void slot_set_pin(struct slot *slot, unsigned int pin, bool level)
{
	spin_lock(&slot->lock);
	slot->driven[pin] = true;
	if (slot->pin[pin] != level) {
		ktime_t now = slot_now(slot);

		slot->pin[pin] = level;
		(level ? slot->rose : slot->fell)[pin] = now;
		if (pin_names[pin])
			slot_event_at(slot, now, pin_names[pin], level);
		if (pin == PIN_POWER && level)
			slot->stats.power_ups++;
		if (slot->type)
			slot->panel->pin(slot, pin);
	}
	spin_unlock(&slot->lock);
}
EXPORT_SYMBOL_GPL(slot_set_pin);

void slot_set_pwm(struct slot *slot, u64 period, u64 duty)
{
	spin_lock(&slot->lock);
	slot->pwm_period = period;
	slot->pwm_duty = duty;
	if (slot->type && slot->panel->pwm)
		slot->panel->pwm(slot);
	spin_unlock(&slot->lock);
}
EXPORT_SYMBOL_GPL(slot_set_pwm);

static void set_link(struct slot *slot, bool on)
{
	if (slot->link == on)
		return;

	slot->link = on;
	if (slot->type && slot->panel->link)
		slot->panel->link(slot);
}

void slot_set_link(struct slot *slot, bool on)
{
	spin_lock(&slot->lock);
	set_link(slot, on);
	spin_unlock(&slot->lock);
}

/* Start or stop the video that slot->video describes. If it runs already, it continues. */
void slot_run_video(struct slot *slot, bool on)
{
	spin_lock(&slot->lock);
	if (on != slot->video.on) {
		set_link(slot, on);
		slot->video.on = on;
		slot->video.since = slot_now(slot);
		slot_event(slot, "video", on);
		if (slot->type)
			slot->panel->video(slot);
	}
	spin_unlock(&slot->lock);
}

/* For a test that acts as the boot loader. */
void slot_start_video(struct slot *slot, const struct drm_display_mode *mode)
{
	slot->video.mode = *mode;
	slot_run_video(slot, true);
}
EXPORT_SYMBOL_GPL(slot_start_video);

void slot_size(struct slot *slot, unsigned int *width, unsigned int *height)
{
	spin_lock(&slot->lock);
	slot->panel->size_in_pixels(slot, width, height);
	spin_unlock(&slot->lock);
}
EXPORT_SYMBOL_GPL(slot_size);

/* What is visible of row @y: its colours, or black if no light comes out. */
void slot_read_row(struct slot *slot, unsigned int y, u32 *row)
{
	unsigned int width, height;

	spin_lock(&slot->lock);
	slot->panel->size_in_pixels(slot, &width, &height);
	memset32(row, 0, width);
	if (slot->lit)
		slot->panel->row(slot, y, row);
	spin_unlock(&slot->lock);
}
EXPORT_SYMBOL_GPL(slot_read_row);

// SPDX-License-Identifier: GPL-2.0-only
/* The CO5300's power sequence and commands, from the TOQ206XVT-01 datasheet and public drivers. */

#include <linux/export.h>
#include <linux/media-bus-format.h>

#include "../gpio.h"
#include "co5300-chip.h"
#include "co5300.h"

static bool iovcc_is_up(struct slot *slot)
{
	return slot_rail_is_up(slot, slot->knobs.one_rail ? PIN_POWER : PIN_IOVCC);
}

static unsigned int level(const struct chip *chip)
{
	if (!chip->reg.awake || !chip->reg.display_on || !(chip->reg.control & 0x20))
		return 0;

	return chip->reg.hbm ? chip->reg.hbm_brightness : chip->reg.brightness;
}

static void update_light(struct slot *slot)
{
	bool lit = level(slot->model) && (slot->pin[PIN_VBAT] || slot->knobs.few_wires);

	if (lit == slot->lit)
		return;

	slot_light(slot, lit);
	if (lit && !slot->knobs.other_panel && !chip_has_picture(slot))
		slot_violate(slot, "stale memory is shown");
}

static void set_awake(struct slot *slot, bool awake)
{
	struct chip *chip = slot->model;

	if (chip->reg.awake != awake)
		slot_event(slot, "awake", awake);
	chip->reg.awake = awake;
}

static void set_display(struct slot *slot, bool on)
{
	struct chip *chip = slot->model;

	if (chip->reg.display_on != on)
		slot_event(slot, "display_on", on);
	chip->reg.display_on = on;
}

static void reset_registers(struct slot *slot)
{
	struct chip *chip = slot->model;

	set_display(slot, false);
	set_awake(slot, false);
	chip->reg = (struct chip_registers){ .format = 0x77, .lanes = 1,
					     .window = { 0, 0, 454, 454 } };
	chip->writing = false;
	chip->silent = false;
	chip_forget_picture(chip);
	update_light(slot);
}

static enum hrtimer_restart te_pulse(struct hrtimer *timer)
{
	struct chip *chip = container_of(timer, struct chip, te);
	u32 misses = chip->slot->knobs.te_misses;
	s32 blank = chip_blank_ns(chip->slot);

	if (!chip->reg.awake)
		return HRTIMER_NORESTART;

	chip->te_high = !chip->te_high;
	if (chip->reg.te_on && !chip->slot->knobs.te_dead &&
	    (!misses || ++chip->slot->te_edges / 2 % misses))
		board_te_edge(chip->slot, chip->te_high);
	hrtimer_add_expires_ns(timer, chip->te_high ? blank : chip_frame_ns(chip->slot) - blank);

	return HRTIMER_RESTART;
}

static void co5300_plug(struct slot *slot)
{
	struct chip *chip = slot->model;

	chip->slot = slot;
	hrtimer_setup(&chip->te, te_pulse, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);
	reset_registers(slot);
}

static void co5300_unplug(struct slot *slot)
{
	hrtimer_cancel(&((struct chip *)slot->model)->te);
}

static void begin_reset(struct slot *slot)
{
	struct chip *chip = slot->model;

	if (chip->reg.awake)
		chip->reset_awake_at = slot_now(slot);
	if (chip->sleep_in_at)
		slot_measure(slot, "T6", "sleep-in to reset low", chip->sleep_in_at, MS(83),
			     NO_MAX);
	chip->sleep_in_at = 0;
	slot->stats.resets++;
	reset_registers(slot);
}

/* When the reset pin was released. A pin that is tied high still needs T2. */
static ktime_t reset_ended(struct slot *slot)
{
	struct chip *chip = slot->model;

	return slot->knobs.reset_tied ? chip->vci_up + MS(10) : slot->rose[PIN_RESET];
}

static void reset_pin(struct slot *slot)
{
	struct chip *chip = slot->model;

	if (!slot->pin[PIN_RESET]) {
		begin_reset(slot);
		return;
	}

	chip->heard = false;
	if (!chip->vci)
		slot_violate(slot, "reset released without VCI");
	else
		slot_measure(slot, "T2", "rails up to reset high", chip->vci_up, MS(10), NO_MAX);

	if (slot_measure(slot, "tRESETW", "reset low", slot->fell[PIN_RESET],
			 chip->standby ? MS(3) : 10 * NSEC_PER_USEC, NO_MAX))
		chip->standby = false;
}

static void vci_edge(struct slot *slot)
{
	struct chip *chip = slot->model;
	ktime_t now = slot_now(slot);

	if (chip->vci) {
		chip->vci_up = max(now, slot_rail_up(slot, PIN_POWER));
		if (slot->knobs.one_rail)
			return;
		if (slot->pin[PIN_IOVCC])
			slot_measure(slot, "Ton1", "IOVCC to VCI", slot_rail_up(slot, PIN_IOVCC), 1,
				     NO_MAX);
		else
			slot_violate(slot, "VCI before IOVCC");
		return;
	}

	chip->vci_off = now;
	chip->standby = false;
	chip->soft_reset_at = 0;
	if (slot->knobs.reset_tied) {
		if (chip->reg.awake)
			slot_violate(slot, "VCI cut while awake");
		if (chip->sleep_in_at)
			slot_measure(slot, "T6", "sleep-in to VCI off", chip->sleep_in_at, MS(83),
				     NO_MAX);
		chip->sleep_in_at = 0;
		chip->heard = false;
	}
	if (slot->pin[PIN_RESET])
		slot_violate(slot, "VCI cut with reset high");
	else if (slot->rose[PIN_RESET] > chip->vci_up)
		slot_measure(slot, "T8", "reset low to VCI off", slot->fell[PIN_RESET], 0, NO_MAX);
	if (chip->reset_awake_at)
		slot_measure(slot, "blanking", "reset while awake to VCI off", chip->reset_awake_at,
			     MS(120), NO_MAX);
	chip->reset_awake_at = 0;
	reset_registers(slot);
}

static void co5300_pin(struct slot *slot, unsigned int pin)
{
	bool vci = slot->pin[PIN_POWER] &&
		   (slot->pin[PIN_ENABLE] || slot->knobs.few_wires || slot->knobs.enable_not_vci);
	struct chip *chip = slot->model;

	if (!iovcc_is_up(slot) &&
	    (slot->pin[PIN_RESET] || slot->pin[PIN_DC] || slot->pin[PIN_ENABLE]))
		slot_violate(slot, "a signal feeds the panel without IOVCC");

	if (vci != chip->vci) {
		chip->vci = vci;
		vci_edge(slot);
	}

	if (pin == PIN_RESET) {
		reset_pin(slot);
	} else if (pin == PIN_IOVCC && !slot->pin[pin]) {
		if (slot->select_has_states && !slot->select_parked)
			slot_violate(slot, "chip select feeds the panel without IOVCC");
		if (vci)
			slot_violate(slot, "IOVCC cut before VCI");
		else if (chip->vci_off > slot->rose[pin])
			slot_measure(slot, "Toff1", "VCI off to IOVCC off", chip->vci_off, 1,
				     NO_MAX);
	} else if (pin == PIN_VBAT) {
		update_light(slot);
	}
}

/* What a host sends to find out whether the panel is lit. It changes nothing. */
static bool is_question(u8 command)
{
	return command == 0x00 || command == 0x0a || command == 0xfe;
}

/* A command that comes too early is lost. */
static bool chip_listens(struct slot *slot, u8 command)
{
	struct chip *chip = slot->model;

	if (slot->select_parked)
		slot_violate(slot, "a command while chip select is held low");
	if (chip->standby && slot->pin[PIN_RESET] && is_question(command))
		return false;

	if (!chip->vci || !(slot->pin[PIN_RESET] || slot->knobs.reset_tied) || chip->standby) {
		slot_violate(slot, "a command without power, in reset or in standby");
		return false;
	}

	if (!chip->heard &&
	    !slot_measure(slot, "T3", "reset high to first command", reset_ended(slot), MS(10),
			  NO_MAX))
		return false;
	chip->heard = true;

	if (chip->busy_since && !slot_measure(slot, "settle", "sleep-in or -out to a command",
					      chip->busy_since, MS(5), NO_MAX))
		return false;
	chip->busy_since = 0;

	/* T4 binds only display-on. The chip takes pixels sooner, as it does in video mode. */
	if (command == 0x2c || command == 0x3c)
		return true;

	if (chip->silent)
		slot_measure(slot, "silence", "sleep-out to next command", chip->sleep_out_at,
			     MS(60), NO_MAX);
	chip->silent = false;

	return true;
}

/* From the start of the blanking until TE rises. */
static s64 te_offset(struct slot *slot)
{
	struct chip *chip = slot->model;
	s64 scan = chip_frame_ns(slot) - chip_blank_ns(slot);
	int row = chip->reg.te_row;

	return row ? chip_blank_ns(slot) + div_s64(scan * row, chip_visible_area(slot).y2) : 0;
}

static void sleep_out(struct slot *slot)
{
	struct chip *chip = slot->model;
	ktime_t reset_at = max(reset_ended(slot), chip->soft_reset_at);

	if (slot->knobs.reset_tied && !chip->soft_reset_at)
		slot_violate(slot, "sleep-out with no reset of any kind");
	if (!slot_measure(slot, "tRESET", "reset high to sleep-out", reset_at, MS(120), NO_MAX) ||
	    chip->reg.awake)
		return;

	if (chip->sleep_in_at &&
	    !slot_measure(slot, "rest", "sleep-in to sleep-out", chip->sleep_in_at, MS(120),
			  NO_MAX))
		return;

	set_awake(slot, true);
	chip->silent = true;
	chip->te_high = false;
	chip->sleep_in_at = 0;
	chip->sleep_out_at = slot_now(slot);
	chip->busy_since = chip->sleep_out_at;
	if (slot->type->strap && !slot->replay_at)
		hrtimer_start(&chip->te, chip->sleep_out_at + te_offset(slot) + chip_frame_ns(slot),
			      HRTIMER_MODE_ABS);
}

static void sleep_in(struct slot *slot)
{
	struct chip *chip = slot->model;

	if (!chip->reg.awake ||
	    !slot_measure(slot, "awake", "sleep-out to sleep-in", chip->sleep_out_at, MS(120),
			  NO_MAX))
		return;

	if (chip->reg.display_on)
		slot_violate(slot, "sleep-in with the display on");
	else if (chip->display_off_at > chip->sleep_out_at)
		slot_measure(slot, "T5", "display-off to sleep-in", chip->display_off_at, 1,
			     NO_MAX);

	if (slot->knobs.forgets_asleep)
		chip_forget_picture(chip);
	set_awake(slot, false);
	chip->sleep_in_at = slot_now(slot);
	chip->busy_since = chip->sleep_in_at;
}

static void set_bounds(struct slot *slot, const u8 *p, int *from, int *to)
{
	*from = p[0] << 8 | p[1];
	*to = (p[2] << 8 | p[3]) + 1;
	if (*from >= *to || *to > RAM_SIDE) {
		slot_violate(slot, "a window from %d to %d", *from, *to);
		*from = 0;
		*to = 2;
	}
}

static unsigned int params_of(u8 command)
{
	switch (command) {
	case 0x2a: case 0x2b:
		return 4;
	case 0x44:
		return 2;
	case 0x35: case 0x36: case 0x3a: case 0x4f: case 0x51: case 0x53: case 0x63: case 0x66:
	case 0xc4:
		return 1;
	default:
		return 0;
	}
}

static void user_command(struct slot *slot, u8 command, const u8 *p, size_t count)
{
	struct chip *chip = slot->model;
	struct chip_registers *reg = &chip->reg;

	if (params_of(command) && count != params_of(command)) {
		slot_violate(slot, "command %02x with %zu parameters", command, count);
		return;
	}

	switch (command) {
	case 0x01:
		begin_reset(slot);
		chip->soft_reset_at = slot_now(slot);
		chip->busy_since = chip->soft_reset_at;
		break;
	case 0x10:
		sleep_in(slot);
		break;
	case 0x11:
		sleep_out(slot);
		break;
	case 0x28:
		set_display(slot, false);
		chip->display_off_at = slot_now(slot);
		break;
	case 0x29:
		if (reg->awake && slot_measure(slot, "T4", "sleep-out to display-on",
					       chip->sleep_out_at, MS(60), NO_MAX)) {
			set_display(slot, true);
			slot->stats.display_on_at = slot_now(slot);
		}
		break;
	case 0x2a:
		set_bounds(slot, p, &reg->window.x1, &reg->window.x2);
		chip->writing = false;
		break;
	case 0x2b:
		set_bounds(slot, p, &reg->window.y1, &reg->window.y2);
		chip->writing = false;
		break;
	case 0x34: case 0x35:
		reg->te_on = command == 0x35;
		break;
	case 0x36:
		if (p[0] & 0xf0)
			slot_violate(slot, "address mode %02x moves the windows", p[0]);
		reg->address_mode = p[0];
		break;
	case 0x38: case 0x39:
		reg->idle = command == 0x39;
		break;
	case 0x3a:
		reg->format = p[0];
		break;
	case 0x44:
		reg->te_row = p[0] << 8 | p[1];
		break;
	case 0x4f:
		if (slot->knobs.reset_tied)
			slot_violate(slot, "deep standby with no reset line to end it");
		if (reg->awake)
			slot_violate(slot, "deep standby while awake");
		else if (!chip->sleep_in_at ||
			 slot_measure(slot, "standby", "sleep-in to deep standby",
				      chip->sleep_in_at, MS(120), NO_MAX))
			chip->standby = p[0] & 1;
		break;
	case 0x51:
		reg->brightness = p[0];
		break;
	case 0x53:
		reg->control = p[0];
		break;
	case 0x63:
		reg->hbm_brightness = p[0];
		break;
	case 0x66:
		reg->hbm = p[0] & 2;
		break;
	case 0xc4:
		reg->spi_ram = p[0] & 0x80;
		break;
	}
}

static void log_command(struct slot *slot, u8 command, const u8 *params, size_t count)
{
	size_t used = strlen(slot->commands);

	scnprintf(slot->commands + used, sizeof(slot->commands) - used, "%s%02x%s%*ph",
		  used ? ", " : "", command, count ? " " : "",
		  (int)min_t(size_t, count, 32), params);
	if (command != 0x2a && command != 0x2b)
		slot_event(slot, "command", command);
}

void co5300_model_command(struct slot *slot, u8 command, const u8 *params, size_t count)
{
	struct chip *chip = slot->model;
	struct chip_registers *reg = &chip->reg;

	if (!chip_listens(slot, command) || !command)
		return;

	log_command(slot, command, params, count);
	chip->interrupted = chip->writing;

	if (command == 0xfe && count == 1)
		reg->page = params[0];
	else if (reg->page == 0x00)
		user_command(slot, command, params, count);
	else if (reg->page == 0x40 && !slot->knobs.power_page)
		slot_violate(slot, "command %02x on the power page", command);
	else if (reg->page == 0x20 && command == 0xf4 && count == 1)
		reg->key1 = params[0] == 0x5a;
	else if (reg->page == 0x20 && command == 0xf5 && count == 1)
		reg->key2 = params[0] == 0x59;
	else if (reg->page == 0x80 && command == 0x03 && count == 1 && reg->key1 && reg->key2)
		reg->lanes = params[0] + 1;

	update_light(slot);
}

void chip_take_pixels(struct slot *slot, u8 command, const u8 *bytes, size_t size, ktime_t start,
		      u32 byte_ps)
{
	if (chip_listens(slot, command) && !slot->replay_at)
		chip_write_pixels(slot, command, bytes, size, start, byte_ps);
}

/* A DCS packet. Only pixels may come at high speed. */
void co5300_model_dsi_write(struct slot *slot, const u8 *bytes, size_t size, bool low_power)
{
	if (bytes[0] == 0x2c || bytes[0] == 0x3c)
		chip_take_pixels(slot, bytes[0], bytes + 1, size - 1, slot_now(slot), 0);
	else if (low_power)
		co5300_model_command(slot, bytes[0], bytes + 1, size - 1);
	else
		slot_violate(slot, "command %02x is not in low-power mode", bytes[0]);
}

u8 co5300_model_read(struct slot *slot, u8 command)
{
	struct chip *chip = slot->model;

	if (!chip_listens(slot, command) || slot->knobs.sdo_open)
		return 0xff;

	chip->interrupted = chip->writing;
	if (command != 0x0a || chip->reg.page)
		return 0;

	return (chip->reg.awake ? 0x90 : 0) | (chip->reg.idle ? 0x40 : 0x08) |
	       (chip->reg.display_on ? 0x04 : 0);
}

static void co5300_video(struct slot *slot)
{
	const struct video *video = &slot->video;
	int bpp = video->bus_format == MEDIA_BUS_FMT_RGB565_1X16 ? 16 : 24, kbps;
	struct chip *chip = slot->model;

	if (!video->on)
		return;

	if (!chip->vci)
		slot_unpowered_video(slot);

	kbps = video->mode.clock * bpp / video->lanes;
	/* Rockchip's host asks the most: the clock in whole MHz, and a quarter more. */
	if (kbps >= 80000)
		kbps = roundup(video->mode.clock, 1000) * bpp / video->lanes * 5 / 4;
	if (kbps < 80000 || kbps >= 500000)
		slot_violate(slot, "%d kbit/s on a lane", kbps);
}

static void co5300_size(struct slot *slot, unsigned int *width, unsigned int *height)
{
	struct drm_rect area = chip_visible_area(slot);

	*width = drm_rect_width(&area);
	*height = drm_rect_height(&area);
}

const struct model co5300_model = {
	.size = sizeof(struct chip),
	.plug = co5300_plug,
	.unplug = co5300_unplug,
	.pin = co5300_pin,
	.video = co5300_video,
	.size_in_pixels = co5300_size,
	.row = chip_row,
};

struct co5300_model_state co5300_model_state(struct slot *slot)
{
	const struct chip *chip = slot->model;

	return (struct co5300_model_state){
		level(chip), chip->reg.hbm, chip->reg.idle, chip->standby
	};
}
EXPORT_SYMBOL_GPL(co5300_model_state);

/* A static discharge: the chip resets itself, and does not report that. */
void co5300_model_discharge(struct slot *slot)
{
	spin_lock(&slot->lock);
	reset_registers(slot);
	spin_unlock(&slot->lock);
}
EXPORT_SYMBOL_GPL(co5300_model_discharge);

/* The driver core selects the default state before any probe, so that does not count. */
void co5300_model_park_select(struct slot *slot, bool parked)
{
	spin_lock(&slot->lock);
	if (slot->select_parked && !parked && !iovcc_is_up(slot))
		slot_violate(slot, "chip select feeds the panel without IOVCC");
	slot->select_has_states = true;
	slot->select_parked = parked;
	spin_unlock(&slot->lock);
}

/* For a test that acts as the boot loader. */
void co5300_model_draw_logo(struct slot *slot)
{
	spin_lock(&slot->lock);
	memset32(((struct chip *)slot->model)->ram[0], 0xffffff, RAM_SIDE * RAM_SIDE);
	spin_unlock(&slot->lock);
}
EXPORT_SYMBOL_GPL(co5300_model_draw_logo);

/* A command and its parameters, from a test that acts as the driver. */
void co5300_model_send(struct slot *slot, const u8 *bytes, size_t size)
{
	spin_lock(&slot->lock);
	co5300_model_command(slot, bytes[0], bytes + 1, size - 1);
	spin_unlock(&slot->lock);
}
EXPORT_SYMBOL_GPL(co5300_model_send);

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Steps that are played into a model in place of a driver. Those of a logic
 * analyser's capture have times, and no pixels. Those of an emulator's trace
 * have every byte, and no times.
 */

#include <linux/sizes.h>

#include "models/co5300-chip.h"
#include "models/co5300-spi.h"
#include "models/co5300.h"
#include "replay.h"

/* After each untimed pin or message. No interval is longer, so only their order is judged. */
#define UNTIMED_PAUSE	MS(150)
#define UNTIMED_HZ	10000000

enum { REPLAY_PIN, REPLAY_VIDEO, REPLAY_WRITE, REPLAY_READ, REPLAY_BYTES, REPLAY_DESELECT };

/* As scripts/dev/waveforms/replay.py packs it. */
struct step {
	s64 at;		/* 0 if untimed; a capture's own time is added to REPLAY_START */
	u32 hz;		/* the slowest that the SPI clock can have been */
	u8 kind;
	u8 id;		/* the pin, the command, or the number of data lines */
	u8 count;
	u8 data[49];	/* the level, the parameters, or the bytes */
};

/* The untimed bytes since chip select fell. A quad write has a second burst. */
static struct {
	struct spi_burst bursts[2];
	unsigned int count;
	size_t size;
	u8 bytes[SZ_64K];
} message;

/* Do not judge what a capture does not hold: pixels, modes, ramps and the PWM. */
static void begin(struct slot *slot)
{
	slot->knobs = (struct knobs){ .other_panel = 1, .te_dead = 1 };
	memset(slot->fell, 0, sizeof(slot->fell));
	slot_set_pwm(slot, 100000, 50000);
}

static void play_command(struct slot *slot, const struct step *step)
{
	spin_lock(&slot->lock);
	co5300_model_spi_clock(slot, step->hz, step->kind == REPLAY_READ);
	if (step->kind == REPLAY_READ)
		co5300_model_read(slot, step->id);
	else if (step->id == 0x2c || step->id == 0x3c)
		chip_take_pixels(slot, step->id, NULL, 0, step->at, 0);
	else
		co5300_model_command(slot, step->id, step->data, step->count);
	spin_unlock(&slot->lock);
}

static int play_timed(struct slot *slot, const struct step *step)
{
	bool first = !slot->replay_at;

	slot->replay_at = step->at;
	if (first)
		begin(slot);

	if (step->kind == REPLAY_PIN && step->id < PIN_COUNT)
		slot_set_pin(slot, step->id, step->data[0]);
	else if (step->kind == REPLAY_VIDEO)
		slot_run_video(slot, step->data[0]);
	else if ((step->kind == REPLAY_WRITE || step->kind == REPLAY_READ) && slot->type->strap)
		play_command(slot, step);
	else
		return -EINVAL;

	/* The order in which the first levels were set is not known. */
	if (step->at < REPLAY_START)
		memset(slot->faults, 0, sizeof(slot->faults));

	return 0;
}

static int add_bytes(const struct step *step)
{
	u8 *end = message.bytes + message.size;

	if (!step->id || !step->count || step->count > sizeof(message.bytes) - message.size)
		return -EINVAL;

	if (!message.count || message.bursts[message.count - 1].lines != step->id) {
		if (message.count == ARRAY_SIZE(message.bursts))
			return -EINVAL;

		message.bursts[message.count++] = (struct spi_burst) {
			.start = ktime_get_boottime(),
			.hz = UNTIMED_HZ,
			.lines = step->id,
			.word_bits = 8,
			.tx = end,
		};
	}

	memcpy(end, step->data, step->count);
	message.size += step->count;
	message.bursts[message.count - 1].size += step->count;

	return 0;
}

static void play_message(struct slot *slot)
{
	spin_lock(&slot->lock);
	co5300_model_spi(slot, message.bursts, message.count);
	spin_unlock(&slot->lock);

	message.count = 0;
	message.size = 0;
}

/* These run on the board's own clock, so the model takes them just as it takes a driver's. */
static int play_untimed(struct slot *slot, const struct step *step)
{
	if (step->kind == REPLAY_BYTES)
		return add_bytes(step);

	if (step->kind == REPLAY_PIN && step->id < PIN_COUNT)
		slot_set_pin(slot, step->id, step->data[0]);
	else if (step->kind == REPLAY_DESELECT && message.count && slot->type->strap)
		play_message(slot);
	else
		return -EINVAL;

	board_sleep_until(ktime_get_boottime() + UNTIMED_PAUSE);

	return 0;
}

int board_replay(struct slot *slot, const char *data, size_t size)
{
	const struct step *step = (const void *)data, *end = (const void *)(data + size);
	int ret = 0;

	if (!slot->type || slot->overlay || size % sizeof(*step))
		return -EINVAL;

	for (; step < end && !ret; step++) {
		if (step->at < slot->replay_at || step->count > sizeof(step->data))
			return -EINVAL;

		ret = step->at ? play_timed(slot, step) : play_untimed(slot, step);
	}

	return ret;
}

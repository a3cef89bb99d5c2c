// SPDX-License-Identifier: GPL-2.0-only
/* A logic analyser's capture, played into a model in place of a driver. */

#include "models/co5300-chip.h"
#include "models/co5300-spi.h"
#include "models/co5300.h"
#include "replay.h"

enum { REPLAY_PIN, REPLAY_VIDEO, REPLAY_WRITE, REPLAY_READ };

/* As scripts/dev/waveforms/replay.py packs it. */
struct step {
	s64 at;		/* from 1; the capture's own time is added to REPLAY_START */
	u32 hz;		/* the slowest that the SPI clock can have been */
	u8 kind;
	u8 id;		/* the pin or the command */
	u8 count;
	u8 data[49];	/* the level, or the parameters */
};

/* Do not judge what a capture does not hold: pixels, modes, ramps and the PWM. */
static void begin(struct slot *slot)
{
	slot->knobs = (struct knobs){ .other_glass = 1, .te_dead = 1 };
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

int board_replay(struct slot *slot, const char *data, size_t size)
{
	const struct step *step = (const void *)data, *end = (const void *)(data + size);

	if (!slot->type || slot->overlay || size % sizeof(*step))
		return -EINVAL;

	for (; step < end; step++) {
		bool first = !slot->replay_at;

		if (step->at < max_t(s64, slot->replay_at, 1) || step->count > sizeof(step->data))
			return -EINVAL;

		slot->replay_at = step->at;
		if (first)
			begin(slot);

		if (step->kind == REPLAY_PIN && step->id < PIN_COUNT)
			slot_set_pin(slot, step->id, step->data[0]);
		else if (step->kind == REPLAY_VIDEO)
			slot_run_video(slot, step->data[0]);
		else if (step->kind != REPLAY_PIN && slot->type->strap)
			play_command(slot, step);
		else
			return -EINVAL;

		/* The order in which the first levels were set is not known. */
		if (step->at < REPLAY_START)
			memset(slot->faults, 0, sizeof(slot->faults));
	}

	return 0;
}

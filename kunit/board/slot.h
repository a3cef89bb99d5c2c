/* SPDX-License-Identifier: GPL-2.0-only */
/* A connector of the virtual board: its wires, and a record of what happened on them. */
#ifndef BOARD_SLOT_H
#define BOARD_SLOT_H

#include <linux/ktime.h>
#include <linux/spinlock.h>

#include <drm/drm_modes.h>

#include "dts/pins.h"
#include "knobs.h"

#define MS(ms)		((s64)(ms) * NSEC_PER_MSEC)
#define REPLAY_START	MS(3600000)	/* a capture's first levels are set this long before it */
#define NO_MAX		S64_MAX
#define MAX_EVENTS	8192
#define MAX_INTERVALS	24
#define MAX_FAULTS	64
#define MAX_EDID	512
#define GREEN		0x00ff00

struct event {
	ktime_t at;
	const char *signal;
	int value;
};

/* A datasheet interval, as a model saw it on the wires. */
struct interval {
	const char *symbol;
	const char *meaning;
	s64 min, max;
	s64 last, least, most;
	ktime_t ended;
	unsigned int count, broken;
};

/* What a display controller puts on the link. */
struct video {
	bool on;
	ktime_t since;
	struct drm_display_mode mode;
	u32 bus_format;
	unsigned int bpc, lanes;
	const u8 *pixels;	/* XRGB8888 */
	unsigned int pitch;
};

struct stats {
	unsigned int power_ups;
	unsigned int resets;
	unsigned int windows;
	unsigned int seams;		/* windows that left one */
	unsigned int updates;
	unsigned int torn;
	unsigned int dropped;		/* DSI commands */
	unsigned int transfers;		/* on SPI; an spi-mem operation is one */
	unsigned int te_irqs;		/* that reached a driver */
	unsigned int flips;		/* of a display controller's plane */
	u64 pixels;
	ktime_t last_bit;		/* on the SPI bus */
	s64 bus_ns;			/* messages, and the short gaps between them */
	ktime_t lit_at, dark_at, display_on_at, last_te;
};

enum strap { STRAP_NONE, STRAP_QUAD, STRAP_4_WIRE, STRAP_3_WIRE };

struct panel_type {
	const char *name;	/* its overlay is virtual-<name> */
	unsigned int slot;
	enum strap strap;
	bool round;
	bool real_host;		/* mainline's drivers, which do not survive the overlay's removal */
};

/* A connector, and the panel plugged into it. */
struct slot {
	const char *name;
	spinlock_t lock; /* protects all of it, and the model */
	const struct panel_type *type;
	const struct model *panel;
	void *model;
	struct knobs knobs;
	int overlay;
	bool applying;
	struct device *host, *display;

	bool pin[PIN_COUNT], driven[PIN_COUNT];
	ktime_t rose[PIN_COUNT], fell[PIN_COUNT];
	u64 pwm_period, pwm_duty;	/* duty is 0 while the channel is off */
	bool select_has_states;		/* SPI: the pin controller has set chip select */
	bool select_parked;		/* SPI: chip select is held low, and is not the bus's */
	bool link_lost;			/* eDP: the panel was away, and needs link training */
	bool link;			/* LVDS clock or eDP training, which may precede video */
	struct video video;
	u8 edid[MAX_EDID];
	size_t edid_size;

	unsigned int te_edges;
	bool lit;
	struct stats stats;
	struct interval intervals[MAX_INTERVALS];
	struct event events[MAX_EVENTS];
	unsigned int event_count;
	char commands[1024];		/* CO5300: "fe 00, 3a 55, ...", without pixels */
	unsigned int violations;
	unsigned int unpowered_video;	/* of those, the times the host sent video to no power */
	char violation[160];		/* the first */
	struct broken_rule {
		ktime_t at;
		char text[80];
	} faults[MAX_FAULTS];
	ktime_t replay_at;		/* the time of a capture that is being replayed, or 0 */
};

/*
 * A model of a panel. It includes no driver's header.
 * All but @unplug are called with the slot's lock held, after the change.
 */
struct model {
	size_t size;
	void (*plug)(struct slot *slot);
	void (*unplug)(struct slot *slot);
	void (*pin)(struct slot *slot, unsigned int pin);
	void (*pwm)(struct slot *slot);
	void (*link)(struct slot *slot);
	void (*video)(struct slot *slot);
	void (*size_in_pixels)(struct slot *slot, unsigned int *width, unsigned int *height);
	void (*row)(struct slot *slot, unsigned int y, u32 *row);
};

extern struct slot *board_slots;

void board_sleep_until(ktime_t when);
ktime_t slot_now(const struct slot *slot);
void slot_set_link(struct slot *slot, bool on);
void slot_run_video(struct slot *slot, bool on);
void slot_set_pin(struct slot *slot, unsigned int pin, bool level);
void slot_set_pwm(struct slot *slot, u64 period, u64 duty);
void slot_start_video(struct slot *slot, const struct drm_display_mode *mode);
void slot_size(struct slot *slot, unsigned int *width, unsigned int *height);
void slot_read_row(struct slot *slot, unsigned int y, u32 *row);
const struct interval *slot_interval(struct slot *slot, const char *symbol);

/* The caller holds the lock. */
ktime_t slot_rail_up(struct slot *slot, unsigned int pin);
bool slot_rail_is_up(struct slot *slot, unsigned int pin);
void slot_event_at(struct slot *slot, ktime_t at, const char *signal, int value);
void slot_event(struct slot *slot, const char *signal, int value);
void slot_light(struct slot *slot, bool lit);
__printf(2, 3) void slot_violate(struct slot *slot, const char *fmt, ...);
void slot_unpowered_video(struct slot *slot);
bool slot_measure(struct slot *slot, const char *symbol, const char *meaning, ktime_t from,
		  s64 min, s64 max);

#endif

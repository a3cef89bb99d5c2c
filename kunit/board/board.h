/* SPDX-License-Identifier: GPL-2.0-only */
/* The virtual board, as tests and benchmarks see it. */
#ifndef BOARD_H
#define BOARD_H

#include <linux/ktime.h>
#include <linux/spinlock.h>

#include <drm/drm_modes.h>

#include "../unit/edid.h"
#include "dts/pins.h"

#define MS(ms)		((s64)(ms) * NSEC_PER_MSEC)
#define NO_MAX		S64_MAX
#define MAX_EVENTS	8192
#define MAX_INTERVALS	24
#define MAX_FAULTS	64
#define MAX_EDID	512
#define GREEN		0x00ff00

/* How the board and the panel on it behave. Zero is the ordinary case. */
#define BOARD_KNOBS(knob)								\
	knob(ramp_us);		/* a rail's rise */					\
	knob(rail_shared);	/* someone else keeps it on: its maxima do not apply */	\
	knob(video_delay_ms);	/* from the host's enable to its video */		\
	knob(no_link);		/* the host adds no device link to its panel */		\
	knob(no_shutdown);	/* it never calls the panel at shutdown: see below */	\
	knob(restarts_video);	/* it stops the boot loader's video as it binds */	\
	knob(fbdev);		/* it has a /dev/fbN */					\
	knob(floating);		/* a pin that nobody drives reads high */		\
	knob(aux_in_probe);	/* eDP: AUX is off between probe and video */		\
	knob(hpd_ms);		/* eDP: power to HPD */					\
	knob(hpd_misses);	/* eDP: power-ups for which HPD stays low */		\
	knob(valid_ms);		/* eDP: video to SINK_STATUS */				\
	knob(aux_dead);		/* eDP: every transfer times out */			\
	knob(aux_blind);	/* eDP: the channel cannot sense HPD */			\
	knob(aux_backlight);	/* eDP: dimmed through DPCD */				\
	knob(other_glass);	/* not the datasheet's timing or size */		\
	knob(few_wires);	/* CO5300: VCI-EN and VBAT are tied to VCI */		\
	knob(one_rail);		/* CO5300: IOVCC is tied to VCI */			\
	knob(te_dead);		/* CO5300: TE does not pulse */				\
	knob(frame_us);		/* CO5300: its oscillator is not at 60 Hz */		\
	knob(te_us);		/* CO5300: TE is high, and no row is scanned */		\
	knob(seams);		/* CO5300: a narrow window leaves one on its left */	\
	knob(forgets_asleep);	/* CO5300: frame memory works only while awake */	\
	knob(enable_not_vci);	/* CO5300: VCI-EN switches only the OLED supply */	\
	knob(sdo_open);		/* CO5300: reads give ff */				\
	knob(power_page);	/* CO5300: glass that wants page 40 written */		\
	knob(round_glass);	/* CO5300: 466x466 at column 6 */			\
	knob(video_only);	/* DSI: the host refuses command mode */		\
	knob(read_gives_0);	/* DSI: a good read returns 0, not its length */	\
	knob(deaf_in_video);	/* DSI: commands are dropped while video runs */	\
	knob(enable_first);	/* DSI: video starts after the panel's enable() */	\
	knob(max_transfer);	/* SPI: bytes */					\
	knob(pause_us);		/* SPI: before each message */				\
	knob(transfer_us);	/* SPI: before each transfer or spi-mem operation */	\
	knob(polls);		/* SPI: the CPU is busy for the whole transfer */	\
	knob(no_quad);		/* SPI */						\
	knob(nine_bit);		/* SPI: the controller has 9-bit words */		\
	knob(mem_only);		/* SPI: it knows only spi-mem operations */		\
	knob(one_clock);	/* SPI: it ignores a request for a slower clock */	\
	knob(least_hz);		/* SPI: it fails an operation that is slower */		\
	knob(clock_hz)		/* SPI: the fastest that it really runs */

/* Values of no_shutdown. */
enum { SHUTDOWN_STOPS_VIDEO = 1, SHUTDOWN_DOES_NOTHING, SHUTDOWN_CLIENT_COMMITS };

#define KNOB_FIELD(name) u32 name
struct knobs {
	BOARD_KNOBS(KNOB_FIELD);
};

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
	unsigned int updates;
	unsigned int torn;
	unsigned int dropped;		/* DSI commands */
	unsigned int transfers;		/* on SPI; an spi-mem operation is one */
	u64 pixels;
	ktime_t last_bit;		/* on the SPI bus */
	s64 bus_ns;			/* messages, and the short gaps between them */
	ktime_t lit_at, display_on_at, last_te;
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
	bool link;			/* LVDS clock or eDP training, which may precede video */
	struct video video;
	u8 edid[MAX_EDID];
	size_t edid_size;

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

/* A change to an overlay as it is applied. */
struct tweak {
	const char *node;	/* its name, or the end of it after a dash */
	const char *name;
	const char *target;	/* the first cell is this node's phandle */
	const u32 *cells;
	const void *bytes;
	int size;		/* negative drops the property */
};

#define CELLS(...) .cells = (const u32[]){ __VA_ARGS__ }, .size = sizeof((u32[]){ __VA_ARGS__ })
#define SET(node, name, ...)		{ node, name, CELLS(__VA_ARGS__) }
#define REF(node, name, target, ...)	{ node, name, target, CELLS(0, ##__VA_ARGS__) }
#define STR(node, name, text)		{ node, name, .bytes = text, .size = sizeof(text) }
#define FLAG(node, name)		{ node, name, .bytes = "" }
#define DROP(node, name)		{ node, name, .size = -1 }
#define BYTES(node, name, ...) \
	{ node, name, .bytes = (const u8[]){ __VA_ARGS__ }, .size = sizeof((u8[]){ __VA_ARGS__ }) }

/* Operation number @at fails, and the @run - 1 of its kind that follow. */
struct faults {
	unsigned int at, run;
	unsigned int seen;
	unsigned int allocation;	/* of its task, counted from the next operation, fails */
	const char *kind;	/* of what failed, once something has */
};

extern struct faults board_faults;

struct slot *board_plug(const char *name);
int board_apply(struct slot *slot, const void *blob, size_t size, const struct tweak *tweaks);
int board_try_remove(struct slot *slot);
int board_remove(struct slot *slot);
void board_finish_probing(void);
void board_sleep_until(ktime_t when);
bool board_te_is_enabled(struct slot *slot);

void slot_set_pin(struct slot *slot, unsigned int pin, bool level);
void slot_set_pwm(struct slot *slot, u64 period, u64 duty);
void slot_start_video(struct slot *slot, const struct drm_display_mode *mode);
void slot_size(struct slot *slot, unsigned int *width, unsigned int *height);
void slot_read_row(struct slot *slot, unsigned int y, u32 *row);
const struct interval *slot_interval(struct slot *slot, const char *symbol);

void edid_build(struct slot *slot, unsigned int bpc, const struct edid_timing *timings,
		unsigned int count);

void edp_model_light_over_aux(struct slot *slot);

struct co5300_looks {
	unsigned int level;
	bool high_brightness, idle, standby;
};

struct co5300_looks co5300_model_looks(struct slot *slot);
void co5300_model_zap(struct slot *slot);
void co5300_model_send(struct slot *slot, const u8 *bytes, size_t size);

#endif

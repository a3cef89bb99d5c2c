/* SPDX-License-Identifier: GPL-2.0-only */
/* How the board and the panel on it behave. Zero is the ordinary case. */
#ifndef BOARD_KNOBS_H
#define BOARD_KNOBS_H

#include <linux/types.h>

#define BOARD_KNOBS(knob)								\
	knob(ramp_us);		/* a rail's rise */					\
	knob(rail_shared);	/* someone else keeps it on: its maxima do not apply */	\
	knob(video_delay_ms);	/* from the host's enable to its video */		\
	knob(no_link);		/* the host adds no device link to its panel */		\
	knob(no_shutdown);	/* it never calls the panel at shutdown: see below */	\
	knob(restarts_video);	/* it stops the boot loader's video as it binds */	\
	knob(fbdev);		/* it has a /dev/fbN */					\
	knob(paced);		/* its commits end with the frame, as on a real SoC */	\
	knob(floating);		/* a pin that nobody drives reads high */		\
	knob(no_direction);	/* the GPIO driver cannot tell an output from an input */ \
	knob(no_display);	/* the display controller has no driver */		\
	knob(blanks_early);	/* it suspends in its PM prepare(), before the panel's */ \
	knob(off_in_suspend);	/* the board cuts the supply in suspend */		\
	knob(reset_in_suspend);	/* CO5300: the same, but nothing says so */		\
	knob(aux_in_probe);	/* eDP: AUX is off between probe and video */		\
	knob(hpd_ms);		/* eDP: power to HPD */					\
	knob(hpd_misses);	/* eDP: power-ups for which HPD stays low */		\
	knob(valid_ms);		/* eDP: video to SINK_STATUS */				\
	knob(aux_dead);		/* eDP: every transfer times out */			\
	knob(aux_blind);	/* eDP: the channel cannot sense HPD */			\
	knob(aux_backlight);	/* eDP: dimmed through DPCD */				\
	knob(other_panel);	/* not the datasheet's timing or size */		\
	knob(few_wires);	/* CO5300: VCI-EN and VBAT are tied to VCI */		\
	knob(one_rail);		/* CO5300: IOVCC is tied to VCI */			\
	knob(reset_tied);	/* CO5300: RESET is tied to IOVCC */			\
	knob(te_dead);		/* CO5300: TE does not pulse */				\
	knob(te_misses);	/* CO5300: one pulse in this many is not seen */	\
	knob(frame_us);		/* CO5300: its oscillator is not at 60 Hz */		\
	knob(te_us);		/* CO5300: TE is high, and no row is scanned */		\
	knob(right_seams);	/* CO5300: narrow windows leave one there too */	\
	knob(forgets_asleep);	/* CO5300: frame memory works only while awake */	\
	knob(enable_not_vci);	/* CO5300: VCI-EN switches only the OLED supply */	\
	knob(sdo_open);		/* CO5300: reads give ff */				\
	knob(power_page);	/* CO5300: a panel that wants page 40 written */		\
	knob(round_panel);	/* CO5300: 466x466 at column 6 */			\
	knob(whole_updates);	/* CO5300: the glass file hides a half-sent update */	\
	knob(video_only);	/* DSI: the host refuses command mode */		\
	knob(read_gives_0);	/* DSI: a good read returns 0, not its length */	\
	knob(deaf_in_video);	/* DSI: commands are dropped while video runs */	\
	knob(enable_first);	/* DSI: video starts after the panel's enable() */	\
	knob(prepares_early);	/* DSI: a console sets a mode as the panel attaches */	\
	knob(slow_long_writes);	/* DSI: they go in low-power mode */			\
	knob(lines_of_4);	/* DSI: another line length shears the picture */	\
	knob(takes_rates);	/* DSI: it uses hs_rate and lp_rate: see below */	\
	knob(writes_on_one_line); /* SPI: it accepts quad writes all the same */	\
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

/* Values of takes_rates: as MCDE does, and as omapdrm does. */
enum { RATES_EXACT = 1, RATES_ARE_CLOCKS };

#define KNOB_FIELD(name) u32 name
struct knobs {
	BOARD_KNOBS(KNOB_FIELD);
};

#endif

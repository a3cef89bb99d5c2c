/* SPDX-License-Identifier: GPL-2.0-only */
/* The Chipone CO5300 AMOLED controller, on any bus. */
#ifndef CO5300_H
#define CO5300_H

#include <drm/drm_rect.h>

#include "../common/common.h"
#include "regs.h"

#define CO5300_MAX_SIDE		512
#define CO5300_MAX_PARAMS	32
#define CO5300_INIT_DELAY	BIT(7)	/* in a count: a delay in ms follows the parameters */
#define CO5300_REFRESH		60	/* fFR */
#define CO5300_FRAME_NS		DIV_ROUND_UP(NSEC_PER_SEC, CO5300_REFRESH)
#define CO5300_SETTLE_MS	5	/* from sleep-out to video, or sleep-in to a command */
#define CO5300_SLEEP_OUT_MS	60	/* from sleep-out to a command */

/* What has failed is tried again. The pause doubles each time. */
#define CO5300_MIN_RETRY_MS	250
#define CO5300_MAX_RETRY_MS	2000

enum co5300_state {
	CO5300_UNKNOWN,	/* as the boot loader left it */
	CO5300_OFF,
	CO5300_RESET,	/* the supplies are on, and reset is asserted */
	CO5300_STANDBY,	/* deep standby, which only a reset ends */
	CO5300_SLEEP,
	CO5300_AWAKE,	/* it takes video, but the display is off */
	CO5300_ON,
};

enum co5300_event {
	CO5300_IOVCC_ON,
	CO5300_VCI_ON,
	CO5300_RESET_RELEASED,
	CO5300_COMMAND,
	CO5300_SLEEP_OUT,
	CO5300_DISPLAY_ON_SENT,
	CO5300_DISPLAY_OFF_SENT,
	CO5300_SLEEP_IN,
	CO5300_STANDBY_SENT,
	CO5300_RESET_ASSERTED,
	CO5300_RESET_WHILE_AWAKE,
	CO5300_VCI_OFF,
	CO5300_IOVCC_OFF,
};

struct co5300;

/**
 * struct co5300_bus - what the DSI or SPI driver provides; called with the lock held
 * @write: send a command; @params need not be DMA-safe
 * @read: read a one-byte register
 * @setup: send the bus's own part of the init, with co5300_send()
 * @fill_memory: optional; write frame memory, before sleep-out
 * @fill_awake: optional; write it again after sleep-out, without a command
 * @repair: optional; write it again while the display is on, if a write has failed
 * @wait_for_frame: optional; return when a host has written frame memory, after
 *	sleep-out. If @was_reset, the host may have to be asked for a frame. This
 *	one is called from a worker, without the lock.
 * @state_changed: optional; the panel has entered a new state
 * @show: optional; add lines to the status file; called without the lock
 * @properties: the device tree properties that the driver reads
 * @default_cpp: bytes for a pixel on the bus, unless the device tree gives a format
 */
struct co5300_bus {
	int (*write)(struct co5300 *co, u8 command, const u8 *params, size_t count);
	int (*read)(struct co5300 *co, u8 command, u8 *value);
	void (*setup)(struct co5300 *co, int *err);
	int (*fill_memory)(struct co5300 *co);
	int (*fill_awake)(struct co5300 *co);
	int (*repair)(struct co5300 *co);
	int (*wait_for_frame)(struct co5300 *co, bool was_reset);
	void (*state_changed)(struct co5300 *co);
	void (*show)(struct co5300 *co, struct seq_file *s);
	const char * const *properties;
	u8 default_cpp;
};

struct co5300_config {
	u32 width;
	u32 height;
	u32 column;			/* where the panel starts in frame memory */
	u32 row;
	u32 width_mm;
	u32 height_mm;
	const struct drm_display_mode *dsi_mode;	/* if one is known to work */
	u8 cpp;				/* bytes for a pixel on the bus */
	const u8 *init;			/* command, count, parameters, ... */
	unsigned int init_size;
	unsigned int max_params;	/* of any command that will be sent */
	u32 health_ms;
	bool video_mode;		/* DSI: the picture lasts only while the host sends it */
};

struct co5300 {
	struct device *dev;
	const struct co5300_bus *bus;
	struct co5300_config config;
	struct panels_status status;
	struct gpio_desc *reset;
	struct gpio_desc *vci_en;
	struct backlight_device *backlight;
	struct delayed_work work;
	struct notifier_block pm_notifier;

	struct mutex lock; /* protects the members below, and the bus */
	enum co5300_state state;
	enum co5300_state target;
	struct panels_sequence seq;
	unsigned int retry_ms;	/* until the next attempt to light or repair it */
	bool suspending;	/* the system is suspending or resuming */
	bool always_on;		/* the sysfs file */
	bool lit_in_suspend;	/* it stays lit in this suspend; @target is applied after it */
	bool needs_init;	/* it seems lit, but its registers may not be this driver's */
	bool needs_repair;	/* it is lit, but a frame or a control has not reached it */
	bool needs_soft_reset;	/* there is no reset pin */
	bool shut_down;		/* the panel stays off from now on */

	struct panels_supply iovcc;
	struct panels_supply vci;
	struct panels_supply vbat;
	bool vci_was_on;	/* it was on without this driver, so it will probably stay on */

	bool commands_blocked;	/* the DSI host cannot send any now */
	bool has_answered;	/* a read has succeeded at some time */
	bool read_warned;
	struct drm_rect window;	/* as set in the controller, or empty if that is unknown */

	u8 brightness;
	bool high_brightness;
	bool idle;
	bool idle_or_hbm_sent;	/* since the last reset */
};

static inline void co5300_repair_later(struct co5300 *co)
{
	if (!co->needs_repair)
		mod_delayed_work(system_long_wq, &co->work, msecs_to_jiffies(CO5300_MIN_RETRY_MS));
	co->needs_repair = true;
}

/* of.c */
#define CO5300_PROPERTIES								\
	"vci-supply", "iovcc-supply", "vbat-supply", "reset-gpios", "enable-gpios",	\
	"te-gpios", "rotation", "width-mm", "height-mm", "chipone,pixel-format",	\
	"chipone,resolution", "chipone,column-offset", "chipone,row-offset",		\
	"chipone,init-sequence", "chipone,allow-power-page", "chipone,health-check-ms",	\
	"default-brightness", "max-brightness"

extern const struct co5300_config co5300_toq206xvt_01;
int co5300_read_config(struct co5300 *co);

/* command.c */
void co5300_write(struct co5300 *co, int *err, u8 command, const u8 *params, size_t count);
void co5300_set_window(struct co5300 *co, int *err, const struct drm_rect *rect);
void co5300_send_soft_reset(struct co5300 *co, int *err);
void co5300_send_init(struct co5300 *co, int *err);
bool co5300_reads_as_lit(struct co5300 *co);

/* Like the DSI "multi" helpers: does nothing if *err is set, and sets it on an error. */
#define co5300_send(co, err, command, params...) do {				\
	const u8 bytes[] = { command, params };					\
										\
	co5300_write(co, err, bytes[0], bytes + 1, sizeof(bytes) - 1);		\
} while (0)

/* controls.c */
extern const struct attribute_group *co5300_groups[];
int devm_co5300_add_backlight(struct co5300 *co);
void co5300_send_controls(struct co5300 *co, int *err);

/* core.c; the caller does not hold the lock */
extern const struct panels_interval co5300_sequence[];
int devm_co5300_init(struct co5300 *co, struct device *dev, const struct co5300_bus *bus);
int co5300_take_over(struct co5300 *co);
int co5300_set_state(struct co5300 *co, enum co5300_state target);
void co5300_shutdown(struct co5300 *co);
int co5300_runtime_suspend(struct device *dev);

#endif

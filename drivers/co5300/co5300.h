/* SPDX-License-Identifier: GPL-2.0-only */
/* The Chipone CO5300 AMOLED controller, whichever bus it is on. */
#ifndef CO5300_H
#define CO5300_H

#include <linux/device.h>
#include <linux/workqueue.h>

#include <drm/drm_rect.h>

#include "../common/compat.h"
#include "../common/props.h"
#include "../common/rail.h"
#include "regs.h"

#define CO5300_MAX_SIDE		512
#define CO5300_MAX_PARAMS	32
#define CO5300_INIT_DELAY	BIT(7)	/* in a count: a delay in ms follows the parameters */
#define CO5300_REFRESH		60	/* fFR */
#define CO5300_FRAME_NS		DIV_ROUND_UP(NSEC_PER_SEC, CO5300_REFRESH)

struct co5300;

/**
 * struct co5300_bus - what a front end provides
 * @write: send a command; @params need not be fit for DMA
 * @read: read a one-byte register
 * @setup: send the bus's own part of the init, with co5300_send()
 * @repaint: return 0 once frame memory holds the picture again after a reset.
 *	The only one called without &co5300.lock.
 * @properties: those of the device tree that it and the core read
 * @default_cpp: bytes a pixel on the wire, unless the device tree says
 * @always_up: it takes commands and pixels at any time, not just while a host runs
 */
struct co5300_bus {
	int (*write)(struct co5300 *co, u8 command, const u8 *params, size_t count);
	int (*read)(struct co5300 *co, u8 command, u8 *value);
	void (*setup)(struct co5300 *co, int *err);
	int (*repaint)(struct co5300 *co);
	const char * const *properties;
	u8 default_cpp;
	bool always_up;
};

struct co5300_glass {
	u32 width;
	u32 height;
	u32 column;	/* where it starts in frame memory */
	u32 row;
	u32 width_mm;
	u32 height_mm;
	const struct drm_display_mode *dsi_mode;	/* if one is known to work */
};

struct co5300_config {
	struct co5300_glass glass;
	u8 cpp;
	const u8 *init;		/* command, count, parameters, ... */
	unsigned int init_size;
	unsigned int most_params;	/* of any one command */
	u32 health_ms;
};

/* How far the controller is known to have come. */
enum co5300_stage {
	CO5300_RESET,
	CO5300_STANDBY,
	CO5300_ASLEEP,
	CO5300_READY,	/* asleep, and has had its init */
	CO5300_AWAKE,
	CO5300_SHOWING,
};

struct co5300 {
	struct device *dev;
	const struct co5300_bus *bus;
	struct co5300_config config;
	struct gpio_desc *reset;
	struct gpio_desc *vci_en;
	struct backlight_device *backlight;
	struct delayed_work health;
	bool held;		/* a runtime PM reference; belongs to modesets */

	struct mutex lock; /* protects the rest, and the bus: no command may split a pixel write */
	struct panels_record record;
	struct panels_rail iovcc;
	struct panels_rail vci;
	struct panels_rail vbat;
	bool vci_is_shared;	/* it was on without us, so will likely stay on */
	bool rails_differ;	/* one of VCI and IOVCC has been seen on without the other */
	enum co5300_stage stage;
	struct drm_rect window;	/* what the controller is known to hold, or empty */
	bool keep_lit;		/* lit and not blanked since, though a reset may have darkened it */
	bool suspending;
	bool host_is_deaf;	/* it takes no command until its video stops */
	unsigned int resets;
	bool has_answered;	/* a health check, at some time */
	bool warned_mute;
	bool control_failed;
	u8 brightness;
	bool high_brightness;
	bool idle;
	bool modes_sent;	/* either of those two, since the last reset */
};

/* Each of these files calls only those above it. */

/* config.c */
#define CO5300_PROPERTIES								\
	"vci-supply", "iovcc-supply", "vbat-supply", "reset-gpios", "enable-gpios",	\
	"te-gpios", "rotation", "width-mm", "height-mm", "chipone,pixel-format",	\
	"chipone,resolution", "chipone,column-offset", "chipone,row-offset",		\
	"chipone,init-sequence", "chipone,allow-power-page", "chipone,health-check-ms"

extern const struct co5300_glass co5300_toq206xvt_01;
int co5300_read_config(struct co5300 *co);

/* command.c */
void co5300_send_init(struct co5300 *co, int *err);
void co5300_write(struct co5300 *co, int *err, u8 command, const u8 *params, size_t count);
void co5300_set_window(struct co5300 *co, int *err, const struct drm_rect *rect);

/* Like the DSI "multi" helpers: logs a failure, keeps it in *err, and skips what follows. */
#define co5300_send(co, err, command, params...) do {				\
	const u8 bytes[] = { command, params };					\
										\
	co5300_write(co, err, bytes[0], bytes + 1, sizeof(bytes) - 1);		\
} while (0)

/* power.c: the sequence in its order. The caller holds the lock. */
enum co5300_edge {
	CO5300_IOVCC_ON,
	CO5300_VCI_ON,
	CO5300_RESET_HIGH,
	CO5300_COMMAND,
	CO5300_SLEEP_OUT,
	CO5300_DISPLAY_ON_SENT,
	CO5300_DISPLAY_OFF_SENT,
	CO5300_SLEEP_IN,
	CO5300_STANDBY_SENT,
	CO5300_RESET_LOW,
	CO5300_RESET_AWAKE,
	CO5300_VCI_OFF,
	CO5300_IOVCC_OFF,
};

#define CO5300_SETTLE_MS	5	/* after sleep-out or sleep-in */

extern const struct panels_interval co5300_sequence[];
int devm_co5300_get_power(struct co5300 *co);
int co5300_power_on(struct co5300 *co);
void co5300_pulse_reset(struct co5300 *co);
int co5300_configure(struct co5300 *co);
int co5300_sleep_out(struct co5300 *co);
int co5300_wake(struct co5300 *co);
void co5300_sleep(struct co5300 *co);
void co5300_deep_standby(struct co5300 *co);
void co5300_power_off(struct co5300 *co);

/* pm.c: the caller does not hold the lock. */
#define CO5300_PM_OPS								\
	.prepare = pm_sleep_ptr(co5300_pm_prepare),				\
	.complete = pm_sleep_ptr(co5300_pm_complete),				\
	.runtime_suspend = co5300_power_down

int devm_co5300_enable_pm(struct co5300 *co);
void co5300_hold(struct co5300 *co);
void co5300_let_go(struct co5300 *co);
int co5300_power_down(struct device *dev);
int co5300_pm_prepare(struct device *dev);
void co5300_pm_complete(struct device *dev);

/* controls.c */
extern const struct attribute_group *co5300_groups[];
int devm_co5300_add_backlight(struct co5300 *co);
int co5300_display_on(struct co5300 *co);

/* health.c */
void co5300_health_work(struct work_struct *work);
int co5300_show(struct co5300 *co);

/* core.c */
int devm_co5300_init(struct co5300 *co, struct device *dev, const struct co5300_bus *bus);
int devm_co5300_register(struct co5300 *co);

#endif

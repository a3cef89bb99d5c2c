/* SPDX-License-Identifier: GPL-2.0-only */
/* What all the drivers share. Each part below names the file that implements it. */
#ifndef PANELS_COMMON_H
#define PANELS_COMMON_H

#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>
#include <linux/seq_file.h>

#include "../quirks/common/quirks.h"

/*
 * sequence.c: a power sequence as data. A driver numbers its events (supply on,
 * video, ...) and lists the datasheet's intervals between them. It waits before it
 * causes an event and marks the event after, so it sleeps only for the time left.
 */
#define PANELS_MAX_INTERVALS	16
#define PANELS_NO_MAX		U32_MAX
#define PANELS_MS(ms)		((ms) * 1000)

struct panels_interval {
	const char *symbol;	/* the datasheet's name for it; NULL ends a table */
	u8 from;		/* the event that starts it */
	u8 to;			/* the event that ends it */
	u32 min_us;		/* is waited for */
	u32 max_us;		/* is only reported */
	const char *meaning;	/* a few words for the user */
};

/* The driver's lock protects this. debugfs reads only took_us, without that lock. */
struct panels_sequence {
	const struct panels_interval *table;
	struct panels_span {
		ktime_t start;
		atomic64_t took_us;	/* its last length, or negative */
		u32 wait_us;		/* min_us, unless the device tree gives another */
		bool running;
	} rows[PANELS_MAX_INTERVALS];
};

void panels_sleep_until(ktime_t boottime);
void panels_seq_init(struct panels_sequence *seq, const struct panels_interval *table);
void panels_seq_wait(struct panels_sequence *seq, unsigned int event);
void panels_seq_mark(struct panels_sequence *seq, unsigned int event);
void panels_seq_mark_earliest(struct panels_sequence *seq, unsigned int event, ktime_t when);
void panels_seq_cancel(struct panels_sequence *seq, unsigned int event);
int panels_seq_show(struct seq_file *s, void *unused);

/* For an event that the caller does not cause itself, but allows by returning. */
static inline void panels_seq_wait_and_mark(struct panels_sequence *seq, unsigned int event)
{
	panels_seq_wait(seq, event);
	panels_seq_mark(seq, event);
}

/* debugfs.c: error logging, and the files that explain a black screen. No driver reads these. */
enum panels_power { PANELS_OFF, PANELS_POWERED, PANELS_LIT };

struct panels_status {
	struct device *dev;
	struct dentry *dir;
	/* Adds the driver's own "key: value" lines to the file "status". */
	void (*show)(struct panels_status *status, struct seq_file *s);

	struct mutex lock; /* protects the members below */
	enum panels_power power;
	struct backlight_device *backlight;	/* a reference is held */
	char error[128];	/* the first of the last burst; cleared when the panel is lit */
	bool recovered;		/* the operation that failed has since succeeded */
	ktime_t failed_at;
	char logged[512];	/* every error since the panel last worked */
};

int devm_panels_status_init(struct device *dev, struct panels_status *status,
			    struct panels_sequence *seq, const struct panels_interval *table);
void panels_status_set_backlight(struct panels_status *status, struct backlight_device *backlight);
void panels_status_set_power(struct panels_status *status, enum panels_power power);
void panels_status_set_recovered(struct panels_status *status);
__printf(3, 4) int panels_err(struct panels_status *status, int err, const char *fmt, ...);
__printf(3, 4) int panels_err_probe(struct device *dev, int err, const char *fmt, ...);
void panels_clear_probe_error(struct device *dev);

/* supply.c: a panel's supply. Other devices may use the same regulator, and keep it on. */
struct panels_supply {
	struct panels_status *status;	/* where errors go */
	const char *name;		/* the property, without "-supply" */
	struct regulator *regulator;
	bool enabled;			/* by this driver */
	struct panels_supply_quirk quirk;
};

int devm_panels_supply_get(struct panels_status *status, struct panels_supply *supply,
			   const char *name);
int panels_supply_enable(struct panels_supply *supply);
void panels_supply_disable(struct panels_supply *supply);

static inline bool panels_supply_is_on(struct panels_supply *supply)
{
	return regulator_is_enabled(supply->regulator) > 0;
}

/* Take a driver's lock, and keep runtime PM from switching the panel off until the unlock. */
static inline void panels_pm_lock(struct device *dev, struct mutex *lock)
{
	pm_runtime_get_sync(dev);
	mutex_lock(lock);
}

static inline void panels_pm_unlock(struct device *dev, struct mutex *lock)
{
	mutex_unlock(lock);
	pm_runtime_put(dev);
}

/* dt-check.c, of.c: reading the device tree. Each logs one line that names a bad property. */
int panels_check_node(struct device *dev, const char * const *known);
void panels_warn_ignored(struct device *dev, const struct device_node *np, const char *prefix,
			 const char * const *known);
int panels_read_cells(struct device *dev, const char *name, u32 *values, unsigned int count,
		      u32 min, u32 max);
int panels_read_choice(struct device *dev, const char *name, const char * const *choices,
		       unsigned int count, unsigned int fallback);
int panels_get_gpio(struct device *dev, const char *name, enum gpiod_flags flags,
		    struct gpio_desc **gpio);
int panels_set_output(struct device *dev, const char *name, struct gpio_desc *gpio, bool level);

/*
 * Did the boot loader drive this pin to @level? An input may float, so its level does not
 * count. Some GPIO drivers, such as Allwinner's, cannot tell; then only the level counts.
 */
static inline bool panels_is_driven(struct gpio_desc *gpio, bool level)
{
	return gpiod_get_direction(gpio) != GPIO_LINE_DIRECTION_IN &&
	       gpiod_get_value_cansleep(gpio) == level;
}

/* timing.c: the panel-timing node. These rates apply even if a datasheet gives no limit. */
#define PANELS_MIN_REFRESH	20
#define PANELS_MAX_REFRESH	500
#define PANELS_MAX_CLOCK_RANGES	3

/* A mode from its clock in kHz, and active/front porch/sync/back porch on each axis. */
#define PANELS_MODE(khz, w, hfp, hsw, hbp, h, vfp, vsw, vbp) {				\
	.clock = (khz),									\
	.hdisplay = (w), .hsync_start = (w) + (hfp), .hsync_end = (w) + (hfp) + (hsw),	\
	.htotal = (w) + (hfp) + (hsw) + (hbp),						\
	.vdisplay = (h), .vsync_start = (h) + (vfp), .vsync_end = (h) + (vfp) + (vsw),	\
	.vtotal = (h) + (vfp) + (vsw) + (vbp),						\
	.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,				\
}

struct panels_range {
	u32 min;
	u32 max;
};

/* What a panel-timing node may ask for. */
struct panels_limits {
	struct panels_range clock_hz[PANELS_MAX_CLOCK_RANGES];	/* any one; unused are zero */
	struct panels_range htotal;
	struct panels_range vtotal;
};

int panels_read_timing(struct device *dev, const struct panels_limits *limits,
		       struct drm_display_mode *mode, u32 *bus_flags);

/* panel.c: what the drm_panel drivers share, on eDP, LVDS and DSI. */
struct panels_panel {
	struct drm_panel base;
	/* Switches the panel off without the host's help. It then stays off. */
	void (*shutdown)(struct panels_panel *panel);
	bool (*is_off)(struct panels_panel *panel);
	/* Optional; called by @work. Returns true to be called again, with no modeset before. */
	bool (*check)(struct panels_panel *panel);

	/* What the connector reports. */
	struct drm_display_mode mode;
	u16 width_mm;
	u16 height_mm;
	u8 bpc;
	u32 bus_format;
	u32 bus_flags;
	enum drm_panel_orientation orientation;

	bool needs_modeset;	/* the host wants a picture, and there is none */
	unsigned int retry_ms;
	struct delayed_work work;
	struct notifier_block reboot;
	struct panels_display display;
};

int devm_panels_panel_init(struct panels_panel *panel, const struct panels_limits *limits);
void panels_panel_watch(struct panels_panel *panel, bool needs_modeset);
int panels_add_mode(struct drm_connector *connector, const struct drm_display_mode *timing,
		    bool preferred);
void panels_fill_connector(struct panels_panel *panel, struct drm_connector *connector);

static inline enum drm_panel_orientation panels_get_orientation(struct drm_panel *base)
{
	return container_of(base, struct panels_panel, base)->orientation;
}

#endif

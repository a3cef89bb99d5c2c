/* SPDX-License-Identifier: GPL-2.0-only */
/* How the parts of the virtual board reach each other. Models include no driver's header. */
#ifndef BOARD_PARTS_H
#define BOARD_PARTS_H

#include <linux/gpio/driver.h>
#include <linux/mod_devicetable.h>
#include <linux/platform_device.h>

#include "board.h"
#include "compat.h"

struct drm_dp_aux_msg;

/* A panel. All but @unplug are called with the slot's lock held, after the change. */
struct model {
	size_t size;
	void (*plug)(struct slot *slot);
	void (*unplug)(struct slot *slot);
	void (*pin)(struct slot *slot, unsigned int pin);
	void (*pwm)(struct slot *slot);
	void (*link)(struct slot *slot);
	void (*video)(struct slot *slot);
	void (*glass_size)(struct slot *slot, unsigned int *width, unsigned int *height);
	void (*row)(struct slot *slot, unsigned int y, u32 *row);
};

extern const struct model edp_model, leadtek_model, co5300_model;
extern struct slot *board_slots;

/* The output stage of a display controller. */
struct host {
	struct device *dev;
	struct slot *slot;
	int connector_type;
	bool powered;
	int (*bind)(struct host *host, struct drm_device *drm);
	bool (*start)(struct host *host, struct video *video);	/* false: no video after all */
	void (*flush)(struct host *host);
	bool real;		/* mainline's bridges follow, and their registers start the video */
};

/* Defines board_<part>_driver, which binds <part>_probe() to "drm-panels,virtual-<part>". */
#define BOARD_DRIVER(part)							\
	struct platform_driver board_##part##_driver = {			\
		.probe = part##_probe,						\
		.driver.name = "virtual-" #part,				\
		.driver.of_match_table = (const struct of_device_id[]) {	\
			{ .compatible = "drm-panels,virtual-" #part }, { }	\
		},								\
	}

/* faults.c, plug.c */
int board_fault(const char *kind);
void board_unplug(struct slot *slot);

/* replay.c: a capture starts an hour after the levels that it starts with were set */
#define REPLAY_START	MS(3600000)
int board_replay(struct slot *slot, const char *data, size_t size);

/* slot.c */
ktime_t slot_now(const struct slot *slot);
void slot_set_link(struct slot *slot, bool on);
void slot_run_video(struct slot *slot, bool on);

/* slot.c; the caller holds the lock */
ktime_t slot_rail_up(struct slot *slot, unsigned int pin);
bool slot_rail_is_up(struct slot *slot, unsigned int pin);
void slot_event_at(struct slot *slot, ktime_t at, const char *signal, int value);
void slot_event(struct slot *slot, const char *signal, int value);
void slot_light(struct slot *slot, bool lit);
__printf(2, 3) void slot_violate(struct slot *slot, const char *fmt, ...);
void slot_unpowered_video(struct slot *slot);
bool slot_measure(struct slot *slot, const char *symbol, const char *meaning, ktime_t from,
		  s64 min, s64 max);

/* gpio.c, power.c */
int board_gpio_add(struct device *dev, struct gpio_chip *chip);
int devm_board_irqs(struct device *dev, unsigned int count);
void board_te_edge(struct slot *slot, bool rising);
extern struct platform_driver board_gpio_driver, board_pwm_driver, board_regulator_driver;

/* hosts/ */
int devm_display_add(struct host *host);
extern struct platform_driver board_display_driver, board_lvds_driver, board_edp_driver,
	board_dsi_driver, board_spi_driver, board_soc_driver, board_i2c_driver, board_crtc_driver;

/* debugfs.c */
struct dentry *board_debugfs_init(void);

/* models/edp.c */
const struct panel_type *edp_model_type(const char *name);

/* models/edp.c; the caller holds the lock */
bool edp_model_hpd(struct slot *slot);
ssize_t edp_model_aux(struct slot *slot, struct drm_dp_aux_msg *msg);

/* models/co5300*.c; the caller holds the lock */
void co5300_model_command(struct slot *slot, u8 command, const u8 *params, size_t count);
u8 co5300_model_read(struct slot *slot, u8 command);
bool co5300_model_spi_clock(struct slot *slot, u32 hz, bool reading);
void co5300_model_dsi_write(struct slot *slot, const u8 *bytes, size_t size, bool low_power);
void co5300_model_dsi_frame(struct slot *slot, const struct video *video);

/* A stretch of an SPI message, during which the lines and the clock do not change. */
struct spi_burst {
	ktime_t start;
	u32 hz;
	u8 lines;
	u8 word_bits;
	const void *tx;
	u8 *rx;
	size_t size;
};

void co5300_model_spi(struct slot *slot, const struct spi_burst *bursts, unsigned int count);

/* hosts/spi.c; a message is timed as it starts, and delivered as it ends */
ktime_t spi_wire_start(ktime_t now, struct spi_burst *bursts, unsigned int count,
		       unsigned int transfers);
void spi_wire_end(struct slot *slot, const struct spi_burst *bursts, unsigned int count,
		  ktime_t start, ktime_t end);

/* hosts/dsi.c */
s64 dsi_packet_ns(size_t size, bool low_power);

#endif

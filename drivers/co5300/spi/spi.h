/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A CO5300 on SPI, as a DRM device of its own.
 *
 * A commit (kms.c) converts the framebuffer (pack.c) into a copy of frame memory,
 * and notes which windows have changed (frame.c). A thread (flush.c) waits for the
 * panel's scan (vblank.c) to pass those windows, and sends them (bus.c).
 */
#ifndef CO5300_SPI_H
#define CO5300_SPI_H

#include <linux/kthread.h>
#include <linux/sizes.h>

#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_vblank.h>

#include "../../quirks/spi/quirks.h"
#include "../co5300.h"
#include "frame.h"

#define CO5300_TX_BUF_SIZE	SZ_16K

/* Where the panel's scan is, and how fast the bus is. */
struct co5300_scan {
	u32 phase_ns;		/* since TE */
	u32 period_ns;
	u32 rows;
	u32 range_ns;		/* to set a column or row range, as measured */
	u32 start_ns;		/* to start a write, as measured */
	u32 pixel_ps;		/* to send a pixel, as measured */
	u32 min_pixel_ps;	/* the same, by the clock alone */
};

#define co5300_middle_row(rows)	round_down((rows) / 2, 2)

enum co5300_protocol {
	CO5300_QUAD,		/* quad SPI, as plain transfers */
	CO5300_QUAD_MEM,	/* the same, as spi-mem operations */
	CO5300_FOUR_WIRE,	/* the D/C line tells a command from its data */
	CO5300_NINE_BIT,	/* a ninth bit in each word does that */
	CO5300_PACKED,		/* the same, for a controller that has only 8-bit words */
};

struct co5300_spi_bus {
	struct spi_mem mem;		/* the SPI device, in the form that spi-mem takes */
	enum co5300_protocol protocol;
	u32 lines;			/* that carry pixels: 1 or 4 */
	u32 hz;				/* the clock of the next transfer */
	u32 read_hz;			/* the fastest that a read may be */
	int read_error;			/* 0 once it is known that reads are that slow */
	struct co5300_dc *dc;		/* on 4-wire SPI: @own_dc, or one that is shared */
	struct co5300_dc own_dc;
	size_t max_data;		/* the most bytes that one command can carry */
	u32 byte_ps;			/* picoseconds on the wire for a byte of pixels */
	u32 range_ns;			/* to set a column or row range, as measured */
	u32 start_ns;			/* to start a write of pixels */

	/* These buffers are DMA-safe. */
	u8 *params;			/* a command's parameters */
	void *words;			/* a command as it goes on the wire */
	u8 *reply;			/* the byte that is read */
};

enum co5300_te { CO5300_TE_UNKNOWN, CO5300_TE_PULSING, CO5300_TE_SILENT };

struct co5300_vblank {
	int irq;			/* 0 without TE */
	struct hrtimer timer;
	struct work_struct irq_work;
	wait_queue_head_t first_te;

	struct mutex irq_lock; /* protects these two */
	bool awake;			/* the panel sends TE */
	bool irq_enabled;

	spinlock_t lock; /* protects the members below, and starting the timer */
	bool enabled;			/* DRM is counting */
	unsigned int frames_left;	/* until the timer and the interrupt stop; 0 if they have */
	ktime_t started;		/* when they last started */
	ktime_t last_vblank;
	ktime_t flip_ends;		/* when the last flip's event is due */
	enum co5300_te te;		/* silent without the pin, too */
	ktime_t listening_since;	/* for TE; KTIME_MAX while the interrupt is disabled */
	ktime_t last_edge;
	ktime_t last_te;		/* the last edge that was no noise */
	s32 period_ns;			/* of TE; 0 until it has been measured */
};

struct co5300_job {
	struct kthread_work work;
	struct co5300_spi *cs;
	struct co5300_frame frame;
	struct drm_pending_vblank_event *event;
	s32 draw_ns;			/* from the end of the flip before to this commit */
};

struct co5300_spi {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	unsigned int rotation;		/* from the framebuffer to the panel */
	bool slow_bus;			/* a frame takes so long that DRM would time out */
	u8 *bounce_buf;			/* allocated when a commit first needs it */
	struct co5300_gamma gamma;
	bool needs_full_pack;		/* the next commit must ignore its damage clips */
	struct drm_panel *panel;	/* only for the devices that follow it */

	struct co5300 co;
	struct co5300_spi_bus bus;
	struct co5300_vblank vblank;

	/* A commit fills one job's frame while the thread sends the other's. */
	struct kthread_worker worker;
	struct task_struct *thread;
	struct co5300_job jobs[2];
	unsigned int newest;		/* the job that was filled last */

	/* co.lock protects the members below. */
	const struct co5300_frame *shown;	/* what the panel should hold */
	bool needs_full_update;		/* the panel may hold something else */
	struct drm_rect late_rows;		/* they could not be written before display-on */
	u32 pixel_ps;			/* the time to send a pixel, as last measured */
	u8 *tx_buf;			/* for a window's rows that are not contiguous */
	struct co5300_priority priority;
};

static inline struct co5300_spi *co_to_spi(struct co5300 *co)
{
	return container_of(co, struct co5300_spi, co);
}

static inline struct co5300_spi *drm_to_spi(struct drm_device *drm)
{
	return container_of(drm, struct co5300_spi, drm);
}

/* bus.c */
int devm_co5300_spi_bus_init(struct co5300_spi_bus *bus, struct spi_device *spi, size_t min_data);
int co5300_spi_write(struct co5300 *co, u8 command, const u8 *params, size_t count);
int co5300_spi_read_byte(struct co5300_spi_bus *bus, u8 command, u8 *value);
int co5300_spi_write_pixels(struct co5300_spi_bus *bus, u8 command, const u8 *pixels, size_t size);

/* read.c */
int co5300_spi_read(struct co5300 *co, u8 command, u8 *value);

/* gem.c */
struct drm_gem_object *co5300_gem_create_object(struct drm_device *drm, size_t size);
void co5300_gem_sync(struct drm_gem_object *object);

/* vblank.c */
int devm_co5300_vblank_init(struct device *dev, struct co5300_vblank *vblank);
void co5300_vblank_use_te(struct co5300_vblank *vblank, bool awake);
void co5300_vblank_stop(struct co5300_vblank *vblank);
int co5300_enable_vblank(struct drm_crtc *crtc);
void co5300_disable_vblank(struct drm_crtc *crtc);
bool co5300_get_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq);
void co5300_vblank_arm(struct drm_crtc *crtc, struct drm_pending_vblank_event *event, s64 hold_ns);
void co5300_show_te(struct co5300 *co, struct seq_file *s);
void co5300_wait_for_first_te(struct co5300_vblank *vblank);
bool co5300_wait_for_scan(struct co5300_spi *cs, const struct co5300_damage *damage,
			  ktime_t *lower_at);
s32 co5300_tear_free_delay(const struct co5300_scan *scan, const struct drm_rect *windows,
			   unsigned int count, s32 *lower_ns);

/* flush.c */
int drmm_co5300_flush_init(struct co5300_spi *cs);
int co5300_send_windows(struct co5300_spi *cs, const struct drm_rect *windows, unsigned int count);
struct co5300_frame *co5300_begin_frame(struct co5300_spi *cs, const struct co5300_frame **old);
void co5300_queue_frame(struct co5300_spi *cs, struct drm_crtc_state *crtc_state);

/* kms.c */
int co5300_kms_init(struct co5300_spi *cs);
void co5300_kms_stop(struct co5300_spi *cs);

#endif

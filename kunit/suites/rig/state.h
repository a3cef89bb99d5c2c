/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of a rig: a panel on the virtual board, and a DRM client for it. */
#ifndef RIG_STATE_H
#define RIG_STATE_H

#include <kunit/test.h>
#include <linux/kmsg_dump.h>

#include <drm/drm_client.h>
#include <drm/drm_connector.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_rect.h>

#include "../../board/compat.h"
#include "../../unit/unit.h"
#include "tweaks.h"

#define US(us)		((s64)(us) * NSEC_PER_USEC)
#define RIG_CANVASES	4
#define RIG_MAX_CLIPS	256
#define RIG_REST_MS	3000	/* until idle power has gone, and any off time has passed */
#define RIG_RECOVERY_MS	5000	/* from the end of a fault until the picture is back */

struct setup {
	const char *name;		/* of the test case; the panel's if NULL */
	const char *panel;
	const struct tweak *tweaks;
	struct knobs knobs;		/* those that are not zero */
	unsigned int turn;		/* how the picture should be rotated, as "rotation" */
	unsigned int depth;		/* bits that should reach the panel: 16 on SPI, else 24 */
};

struct canvas {
	struct drm_client_buffer *buffer;
	struct drm_framebuffer *fb;
	u8 *pixels;
	unsigned int x, y;		/* of the part that is shown */
	unsigned int turn;		/* the plane's rotation, in degrees */
	int crtc_x, crtc_y;		/* where that is put */
};

struct rig {
	struct kunit *test;
	struct setup setup;
	struct slot *slot;
	struct device *panel;
	struct kmsg_dump_iter log;

	struct drm_client_dev client;	/* open if its dev is set */
	struct drm_connector *connector;
	struct drm_crtc *crtc;
	struct drm_display_mode mode;
	struct canvas canvases[RIG_CANVASES];
	struct canvas *shown;
	const struct drm_color_lut *gamma;	/* what the next commits set */
	unsigned int gamma_size;
	bool active;
	bool no_framebuffer;		/* use none on an LCD, where it is slow to make */
	char text[2048];
};

#ifdef HAVE_PREPARE_PREV_FIRST
#define DSI_HOST_COMES_FIRST	true
#else
#define DSI_HOST_COMES_FIRST	false
#endif

#ifdef HAVE_EDID_BASE_BLOCK
#define READS_EDID_IN_PROBE	true
#else
#define READS_EDID_IN_PROBE	false
#endif

#ifdef HAVE_SPI_MEM_MAX_FREQ
#define SLOWS_ONE_OPERATION	true
#else
#define SLOWS_ONE_OPERATION	false
#endif

/* Newer regulator cores wait up to a quarter longer than a supply takes to rise. */
static inline s64 rig_ramp_slack(struct rig *rig)
{
#ifdef HAVE_REGULATOR_FSLEEP
	return US(rig->slot->knobs.ramp_us) / 4;
#else
	return 0;
#endif
}

static inline void rig_sleep(unsigned int ms)
{
	board_sleep_until(ktime_get_boottime() + MS(ms));
}

static inline bool rig_is_spi(struct rig *rig)
{
	return rig->slot->type->slot >= SLOT_SPI;
}

static inline bool rig_is_co5300(struct rig *rig)
{
	return rig_is_spi(rig) || rig->slot->type->slot == SLOT_DSI;
}

#endif

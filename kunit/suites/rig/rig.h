/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A panel on the virtual board, and a DRM client for it. Tests touch a driver
 * only as users and display drivers do, and judge it by the panel's model.
 */
#ifndef RIG_H
#define RIG_H

#include <kunit/test.h>
#include <linux/kmsg_dump.h>

#include <drm/drm_client.h>
#include <drm/drm_connector.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_rect.h>

#include "../../board/compat.h"
#include "tweaks.h"

#define US(us)		((s64)(us) * NSEC_PER_USEC)
#define RIG_CANVASES	4
#define RIG_MAX_CLIPS	256
#define RIG_REST_MS	3000	/* until idle power has gone, and any off time has passed */

#define RECT(x, y, w, h) { (x), (y), (x) + (w), (y) + (h) }

struct setup {
	const char *name;		/* of the test case; the panel's if NULL */
	const char *panel;
	const struct tweak *tweaks;
	struct knobs knobs;		/* those that are not zero */
	unsigned int turn;		/* where the picture should land, as "rotation" */
	unsigned int depth;		/* bits that should reach the glass: 16 on SPI, else 24 */
};

struct canvas {
	struct drm_client_buffer *buffer;
	struct drm_framebuffer *fb;
	u8 *pixels;
	unsigned int x, y;		/* of the part that is shown */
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
	bool active;
	bool blind;			/* use no framebuffer, as an LCD's is slow to make */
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

/* Here, since Linux 6.1 runs a module's suites before it reads that module's parameters. */
extern struct rig_options {
	u32 seed;
	unsigned int steps;
	char *edids;
	char *without;
} rig_options;

/* Newer regulator cores wait up to a quarter longer than a supply takes to rise. */
static inline s64 rig_ramp_slack(struct rig *rig)
{
#ifdef HAVE_REGULATOR_FSLEEP
	return US(rig->slot->knobs.ramp_us) / 4;
#else
	return 0;
#endif
}

/* Were the drivers built with this option of the kernel? */
static inline bool rig_has(const char *option)
{
	return !strstr(rig_options.without, option);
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

/* rig.c: a rig ends with its test, and must then have broken no rule and left nothing on. */
extern const struct setup rig_panels[11];
struct rig *rig_plug(struct kunit *test, const struct setup *setup);
bool rig_apply(struct rig *rig);
void rig_start(struct rig *rig);
struct rig *rig_new(struct kunit *test, const struct setup *setup);
void rig_skip_without(struct kunit *test, bool present, const char *what);
void rig_remove(struct rig *rig);
void rig_end(struct rig *rig);
void rig_exit(struct kunit *test);
bool rig_is_bound(struct rig *rig);
bool rig_bind(struct rig *rig);
void rig_unbind(struct rig *rig);

/* expect.c */
void rig_expect_legal(struct rig *rig);
void rig_expect_off(struct rig *rig);
void rig_expect_interval(struct rig *rig, const char *symbol, s64 ns);
void rig_forgive_video(struct rig *rig);

#define RIG(test, ...)		rig_new(test, &(struct setup){ .panel = __VA_ARGS__ })
#define RIG_PLUG(test, ...)	rig_plug(test, &(struct setup){ .panel = __VA_ARGS__ })

const void *rig_next_param(const void *prev, char *desc, const void *array, size_t count,
			   size_t size);

/* Parameters from an array of struct setup, or of what starts with one. */
#define RIG_PARAMS(array)							\
static const void *array##_gen(COMPAT_GENERATOR_ARGS)				\
{										\
	return rig_next_param(prev, desc, array, ARRAY_SIZE(array), sizeof(*(array))); \
}

#define RIG_CASE(test, array)	KUNIT_CASE_PARAM(test, array##_gen)

#define RIG_SUITE(suite, description, ...)					\
	static struct kunit_case suite##_cases[] = { __VA_ARGS__, { } };	\
	static struct kunit_suite suite##_suite = {				\
		.name = #suite,							\
		.exit = rig_exit,						\
		.test_cases = suite##_cases,					\
	};									\
	kunit_test_suite(suite##_suite);					\
	MODULE_DESCRIPTION(description);					\
	MODULE_LICENSE("GPL")

/* client.c */
void rig_open(struct rig *rig);
void rig_close(struct rig *rig);
int rig_probe_modes(struct rig *rig);
const struct drm_display_mode *rig_mode(struct rig *rig, unsigned int index);
struct canvas *rig_canvas(struct rig *rig, u32 format, int margin);
int rig_commit(struct rig *rig, bool active, struct canvas *canvas, const struct drm_rect *clips,
	       unsigned int count);
void rig_prepare_picture(struct rig *rig);
void rig_light(struct rig *rig);
void rig_blank(struct rig *rig);
void rig_blank_to_off(struct rig *rig);
void rig_flip(struct rig *rig, struct canvas *canvas, const struct drm_rect *clips,
	      unsigned int count);
int rig_flip_nonblocking(struct rig *rig, struct canvas *canvas);
void rig_await_flip(struct rig *rig);
void rig_settle(struct rig *rig);
void rig_expect_lit(struct rig *rig);

/* canvas.c; a NULL rectangle is all of it */
void canvas_noise(struct canvas *canvas, const struct drm_rect *rect, u32 seed);
void canvas_fill(struct canvas *canvas, const struct drm_rect *rect, u32 pixel);
void canvas_invert(struct canvas *canvas, const struct drm_rect *rect);
void canvas_copy(struct canvas *to, const struct canvas *from);
unsigned int rig_wrong_pixels(struct rig *rig);

/* files.c */
void rig_log_restart(struct rig *rig);
unsigned int rig_logged(struct rig *rig, const char *text);
unsigned int rig_complaints(struct rig *rig);
bool rig_repeats_itself(struct rig *rig);
void *rig_load(const char *path, size_t *size);
const char *rig_debugfs(struct rig *rig, const char *name);
const char *rig_sysfs(struct rig *rig, const char *name);
int rig_store(struct rig *rig, const char *name, const char *text, size_t size);
int rig_switch(struct rig *rig, const char *name, bool on);
int rig_dim(struct rig *rig, unsigned int brightness);
long rig_memory(struct kunit *test);

#define EXPECT_HAS(test, text, part) \
	KUNIT_EXPECT_NOT_NULL_MSG(test, strstr(text, part), "no \"%s\" in: %s", part, text)
#define EXPECT_LOGGED(rig, text, times) \
	KUNIT_EXPECT_EQ_MSG((rig)->test, rig_logged(rig, text), times, "\"%s\"", text)
#define EXPECT_WITHIN(test, value, min, max) do {		\
	s64 within = value;					\
								\
	KUNIT_EXPECT_GE_MSG(test, within, (s64)(min), #value);	\
	KUNIT_EXPECT_LE_MSG(test, within, (s64)(max), #value);	\
} while (0)

#endif

// SPDX-License-Identifier: GPL-2.0-only
/* Making each step of a phase fail in turn, and what must hold after each. */

#include "../../board/faults.h"
#include "canvas.h"
#include "client.h"
#include "expect.h"
#include "faults.h"
#include "files.h"
#include "rig.h"

/*
 * drm_dev_init() itself oopses if its minor's device cannot be allocated. So
 * this many steps take the SPI probe into it, and the rest count from after it.
 */
#define SAFE_DRM_STEPS	16

static void arm(enum fault fault, unsigned int step)
{
	/* More than the drivers' retries, and the 32 of the DP helpers. */
	unsigned int run = fault == SEVERAL_OPERATIONS ? 40 : 1;

	if (fault == ALLOCATION)
		current->fail_nth = step;
	else
		board_faults = (struct faults){ .at = step, .run = run };
}

/* Returns what failed, or NULL if there were not that many steps. */
static const char *disarm(enum fault fault)
{
	const char *kind = fault == ALLOCATION && !current->fail_nth ? "allocation" :
								       board_faults.kind;

	current->fail_nth = 0;
	board_faults = (struct faults){ };

	return kind;
}

/* What a user could do next. The panel must then work again. */
static void expect_recovery(struct rig *rig)
{
	rig_ignore_video_errors(rig);
	rig_light(rig);
	rig_expect_lit(rig);
	rig_blank_to_off(rig);
	rig_expect_legal(rig);
}

static const char *fail_probe(struct rig *rig, enum fault fault, unsigned int step)
{
	const char *kind;
	bool bound;

	rig_close(rig);
	rig_unbind(rig);
	rig_log_restart(rig);

	if (fault == ALLOCATION && rig_is_spi(rig) && step > SAFE_DRM_STEPS)
		board_faults.allocation = step - SAFE_DRM_STEPS;
	else
		arm(fault, step);
	bound = device_attach(rig->panel) > 0;
	kind = disarm(fault);

	if (!bound) {
		rig_expect_off(rig);
		/* After a lack of memory, only the driver core logs a line. */
		EXPECT_WITHIN(rig->test, rig_logged(rig, "error -") +
			      rig_logged(rig, "-supply: cannot switch on"), fault != ALLOCATION, 1);
	}

	KUNIT_ASSERT_TRUE_MSG(rig->test, rig_bind(rig), "step %u", step);
	rig_open(rig);
	expect_recovery(rig);

	return kind;
}

/* From a fresh bind, so that reading the EDID is among the steps. */
static const char *fail_power_up(struct rig *rig, enum fault fault, unsigned int step)
{
	const char *kind;
	int ret = -ENOMEM;

	if (!rig_is_co5300(rig)) {
		rig_close(rig);
		rig_unbind(rig);
		KUNIT_ASSERT_TRUE(rig->test, rig_bind(rig));
		rig_open(rig);
		rig_sleep(RIG_REST_MS);
	} else {
		rig_prepare_picture(rig);
	}
	rig_log_restart(rig);

	arm(fault, step);
	if (rig_probe_modes(rig))
		ret = rig_commit(rig, true, rig->shown, NULL, 0);
	rig_settle(rig);
	kind = disarm(fault);

	if (fault != ALLOCATION)
		KUNIT_EXPECT_EQ(rig->test, ret, 0);

#ifndef HAVE_AUX_BACKLIGHT_ERROR
	rig_skip_without(rig->test, rig->slot->lit || rig_complaints(rig) ||
			 !rig->slot->knobs.aux_backlight, "report of a failed AUX backlight");
#endif

	/* If the panel is dark, the driver or DRM has logged why. */
	if (!ret && !rig->slot->lit)
		KUNIT_EXPECT_GT(rig->test, rig_complaints(rig) ?:
				rig_logged(rig, "failed to enable backlight"), 0);
	KUNIT_EXPECT_FALSE(rig->test, rig_logged_twice(rig));

	/* After the next frame the driver must still not report it as lit. */
	if (!ret && rig_is_spi(rig)) {
		rig_flip(rig, rig->shown, NULL, 0);
		rig_settle(rig);
		KUNIT_EXPECT_EQ(rig->test, !!strstr(rig_debugfs(rig, "status"), "state: lit"),
				rig->slot->lit);
	}

	KUNIT_ASSERT_GT(rig->test, rig_probe_modes(rig), 0);
	rig_blank(rig);
	expect_recovery(rig);

	return kind;
}

static const char *fail_quick_wake(struct rig *rig, enum fault fault, unsigned int step)
{
	rig_light(rig);
	rig_blank(rig);

	return fail_power_up(rig, fault, step);
}

static const char *fail_update(struct rig *rig, enum fault fault, unsigned int step)
{
	static const struct drm_rect clips[] = { RECT(0, 0, 410, 90), RECT(301, 400, 30, 30) };
	bool co5300 = rig_is_co5300(rig);
	const char *kind;

	rig_light(rig);
	if (co5300) {
		canvas_invert(rig->shown, &clips[0]);
		canvas_invert(rig->shown, &clips[1]);
	}
	rig_log_restart(rig);

	arm(fault, step);
	rig_commit(rig, true, rig->shown, clips, ARRAY_SIZE(clips));
	rig_settle(rig);
	rig_dim(rig, 10);
	kind = disarm(fault);

	/* No modeset is needed: the next flip repairs the picture. */
	rig_flip(rig, rig->shown, NULL, 0);
	rig_settle(rig);
	rig_expect_lit(rig);
	if (kind && co5300 && fault != ALLOCATION)
		KUNIT_EXPECT_GT(rig->test, rig_complaints(rig), 0);
	KUNIT_EXPECT_FALSE(rig->test, rig_logged_twice(rig));

	/* A driver does not log again a failure that it has just reported. */
	rig_sleep(1100);

	return kind;
}

static const char *fail_power_down(struct rig *rig, enum fault fault, unsigned int step)
{
	const char *kind;

	rig_light(rig);
	rig_log_restart(rig);

	arm(fault, step);
	rig_commit(rig, false, rig->shown, NULL, 0);
	if (rig_is_co5300(rig))
		rig_sleep(RIG_REST_MS);
	kind = disarm(fault);

	if (kind && !strcmp(kind, "regulator off")) {
		KUNIT_EXPECT_GT(rig->test, rig_logged(rig, "-supply: cannot switch off"), 0);
		KUNIT_EXPECT_FALSE(rig->test, rig_logged_twice(rig));

		/* The rail is stuck on, so the maxima that count from its rise cannot be kept. */
		rig->slot->knobs.rail_shared = 1;
		rig_light(rig);
		rig->slot->knobs.rail_shared = 0;
	} else if (!rig->active) {
		rig_expect_off(rig);
	}

	/* If AUX has failed, only a power-down can switch off a backlight that is set over AUX. */
	if (kind && !strcmp(kind, "aux") && fault == SEVERAL_OPERATIONS) {
		KUNIT_EXPECT_LE(rig->test, rig->slot->violations, 2);
		rig->slot->violations = 0;
	}

	expect_recovery(rig);

	return kind;
}

void rig_fail_each(struct kunit *test, enum phase phase, enum fault fault)
{
	static const char *(* const phases[])(struct rig *, enum fault, unsigned int) = {
		[PROBE] = fail_probe,
		[POWER_UP] = fail_power_up,
		[QUICK_WAKE] = fail_quick_wake,
		[UPDATE] = fail_update,
		[POWER_DOWN] = fail_power_down,
	};
	struct rig *rig = rig_new(test, test->param_value);
	unsigned int failed = 0;

	rig->no_framebuffer = true;
	while (phases[phase](rig, fault, failed + 1) && test->status != KUNIT_FAILURE)
		failed++;

	kunit_info(test, "%u steps were made to fail\n", failed);
	KUNIT_EXPECT_GT(test, failed, 0);
}
EXPORT_SYMBOL_GPL(rig_fail_each);

// SPDX-License-Identifier: GPL-2.0-only
/* The firmware's console, when the display driver comes late or never. Also run with nomodeset. */

#include <drm/drm_drv.h>

#include "rig/boot-loader.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

#define NO_DISPLAY	.no_display = 1

static const struct handover consoles[] = {
	{ { NULL, "kingtech", TWEAKS(BOOT_ON("vdd")), { NO_DISPLAY } }, FULL_HD, 100 },
	{ { "backlight over AUX", "kingtech", TWEAKS(BOOT_ON("vdd"), AUX_BACKLIGHT),
	    { NO_DISPLAY, .aux_backlight = 1 } }, FULL_HD, 100 },
	{ { NULL, "huawei-platform", TWEAKS(BOOT_ON("vdd")), { NO_DISPLAY } }, HUAWEI, 100 },
	{ { NULL, "leadtek", TWEAKS(BOOT_ON("vdd")), { NO_DISPLAY } }, XGA, 20 },
	{ { NULL, "co5300-dsi", TWEAKS(CO5300_BOOT_ON), { NO_DISPLAY } } },
};

RIG_PARAMS(consoles)

static void the_light_stays_or_returns(struct kunit *test)
{
	const struct handover *boot = test->param_value;
	struct rig *rig = rig_plug(test, &boot->setup);
	struct slot *slot = rig->slot;
	ktime_t start;

	boot_loader_shows_logo(rig, boot);
	start = ktime_get_boottime();

	KUNIT_ASSERT_TRUE(test, rig_apply(rig));
	rig_sleep(40000);
	KUNIT_EXPECT_TRUE(test, slot->lit);
	KUNIT_EXPECT_LT(test, slot->stats.lit_at - start, MS(4000));
	EXPECT_HAS(test, rig_debugfs(rig, "status"), "state: powered\n");

	/* pwm-backlight's own probe interrupts the PWM for a moment. */
	if (drm_firmware_drivers_only() || rig_is_co5300(rig))
		KUNIT_EXPECT_LT_MSG(test, slot->stats.lit_at - max(start, slot->stats.dark_at),
				    US(100), "it blinked");

	/* The virtual display driver does not heed nomodeset, and can end the test in order. */
	slot->knobs.no_display = 0;
	KUNIT_ASSERT_TRUE(test, rig_bind(rig));
	rig_open(rig);
	rig->no_framebuffer = true;
	rig_light(rig);
	rig_expect_lit(rig);
}

/* Its video may have stopped, and the light must not be on without it. */
static void a_host_that_has_not_asked_for_modes_counts(struct kunit *test)
{
	struct rig *rig = rig_plug(test, &consoles[3].setup);

	rig_skip_without(test, !drm_firmware_drivers_only(), "display drivers, with nomodeset");
	rig->slot->knobs.no_display = 0;
	rig->slot->knobs.restarts_video = 1;
	boot_loader_lights(rig->slot, &consoles[3]);
	rig_start(rig);
	rig_sleep(10000);
	KUNIT_EXPECT_FALSE(test, rig->slot->lit);

	rig->no_framebuffer = true;
	rig_light(rig);
}

RIG_SUITE(console, "Tests of a panel that shows the firmware's console",
	  RIG_CASE(the_light_stays_or_returns, consoles),
	  KUNIT_CASE(a_host_that_has_not_asked_for_modes_counts));

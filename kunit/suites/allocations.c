// SPDX-License-Identifier: GPL-2.0-only
/* Fail each allocation in turn, those that the kernel makes for a driver too. */

#include "rig/faults.h"
#include "rig/rig.h"

/* Other panels and protocols allocate nothing of their own. */
static const struct setup boards[] = {
	{ NULL, "huawei", TWEAKS(AUX_BACKLIGHT), { QUICK_EDP, .aux_backlight = 1 } },
	{ NULL, "kingtech-platform", TWEAKS(REF("panel", "ddc-i2c-bus", "edp")), { QUICK_EDP } },
	{ .panel = "leadtek" },
	{ .panel = "co5300-dsi" },
	{ .panel = "co5300-qspi" },
};

RIG_PARAMS(boards)

/* Only the SPI driver has a part in an update. */
static const struct setup spi[] = { { .panel = "co5300-qspi" } };

RIG_PARAMS(spi)

FAULT_TEST(probe_survives_allocation_failure, PROBE, ALLOCATION)
FAULT_TEST(power_up_survives_allocation_failure, POWER_UP, ALLOCATION)
FAULT_TEST(update_survives_allocation_failure, UPDATE, ALLOCATION)
FAULT_TEST(power_down_survives_allocation_failure, POWER_DOWN, ALLOCATION)

RIG_SUITE(allocations, "Tests that fail each allocation in turn",
	  RIG_CASE(probe_survives_allocation_failure, boards),
	  RIG_CASE(power_up_survives_allocation_failure, boards),
	  RIG_CASE(update_survives_allocation_failure, spi),
	  RIG_CASE(power_down_survives_allocation_failure, boards));

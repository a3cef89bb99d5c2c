// SPDX-License-Identifier: GPL-2.0-only
/* Fail each regulator, GPIO, AUX, DSI and SPI operation in turn. */

#include "rig/faults.h"
#include "rig/rig.h"

#define CO5300_RAILS	FALLIBLE("iovcc"), FALLIBLE("vci"), FALLIBLE("vbat")

static const struct setup boards[] = {
	{ NULL, "kingtech", TWEAKS(FALLIBLE("vdd")), { QUICK_EDP } },
	{ NULL, "huawei-platform",
	  TWEAKS(FALLIBLE("vdd"), REF("panel", "ddc-i2c-bus", "edp"), ENABLE_PIN), { QUICK_EDP } },
	{ NULL, "leadtek", TWEAKS(FALLIBLE("vdd"), ROTATION(180)) },
	{ "backlight over AUX", "huawei",
	  TWEAKS(FALLIBLE("vdd"), AUX_BACKLIGHT, DROP("panel", "hpd-gpios")),
	  { QUICK_EDP, .aux_backlight = 1 } },
	{ NULL, "co5300-dsi", TWEAKS(CO5300_RAILS, HEALTH(60000)) },
	{ NULL, "co5300-qspi", TWEAKS(CO5300_RAILS, HEALTH(60000)) },
	{ "spi-mem only", "co5300-qspi", TWEAKS(CO5300_RAILS), { .mem_only = 1 } },
	{ NULL, "co5300-spi4", TWEAKS(CO5300_RAILS) },
	{ NULL, "co5300-spi3", TWEAKS(CO5300_RAILS) },
};

RIG_PARAMS(boards)

/* The first three have no bus to fail while they are lit. */
static const void *on_a_bus_gen(COMPAT_GENERATOR_ARGS)
{
	return rig_next_param(prev, desc, boards + 3, ARRAY_SIZE(boards) - 3, sizeof(*boards));
}

static const struct setup sleepers[] = { { .panel = "co5300-dsi" }, { .panel = "co5300-qspi" } };

RIG_PARAMS(sleepers)

FAULT_TEST(probe_survives_one_failure, PROBE, ONE_OPERATION)
FAULT_TEST(power_up_survives_one_failure, POWER_UP, ONE_OPERATION)
FAULT_TEST(quick_wake_survives_repeated_failures, QUICK_WAKE, SEVERAL_OPERATIONS)
FAULT_TEST(update_survives_one_failure, UPDATE, ONE_OPERATION)
FAULT_TEST(power_down_survives_one_failure, POWER_DOWN, ONE_OPERATION)
FAULT_TEST(probe_survives_repeated_failures, PROBE, SEVERAL_OPERATIONS)
FAULT_TEST(power_up_survives_repeated_failures, POWER_UP, SEVERAL_OPERATIONS)
FAULT_TEST(update_survives_repeated_failures, UPDATE, SEVERAL_OPERATIONS)
FAULT_TEST(power_down_survives_repeated_failures, POWER_DOWN, SEVERAL_OPERATIONS)

RIG_SUITE(faults, "Tests that fail each operation of the board in turn",
	  RIG_CASE(probe_survives_one_failure, boards),
	  RIG_CASE(power_up_survives_one_failure, boards),
	  RIG_CASE(quick_wake_survives_repeated_failures, sleepers),
	  RIG_CASE(update_survives_one_failure, on_a_bus),
	  RIG_CASE(power_down_survives_one_failure, boards),
	  RIG_CASE(probe_survives_repeated_failures, boards),
	  RIG_CASE(power_up_survives_repeated_failures, boards),
	  RIG_CASE(update_survives_repeated_failures, on_a_bus),
	  RIG_CASE(power_down_survives_repeated_failures, boards));

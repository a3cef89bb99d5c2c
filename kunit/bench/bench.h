/* SPDX-License-Identifier: GPL-2.0-only */
/* Benchmarks only measure; scripts/dev/bench.sh holds the figures against their targets. */
#ifndef BENCH_H
#define BENCH_H

#include "../suites/rig/rig.h"

#define GENERIC_EDP	TWEAKS(STR("panel", "compatible", "edp-panel"))

extern unsigned int slow_cpu_ns;

/* @who is "ours", "mainline" or "floor"; @value is in millionths of the row's unit. */
static inline void bench_figure(const char *row, const char *panel, const char *who, s64 value)
{
	pr_info("figure %s%s %s %lld\n", row, panel, who, value);
}

/* Mainline's drivers are here for their speed, whatever rules they break. */
static inline void bench_end_mainline(struct rig *rig)
{
	rig_close(rig);
	rig_remove(rig);
	rig->slot = NULL;
}

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Included in the kernel's kernel/stacktrace.c. KASAN saves a stack trace for each
 * allocation, and UML searches the whole stack for it. Without frame pointers that
 * search finds nothing, so skip it. Warnings and oopses still print their traces.
 */

#include <linux/stacktrace.h>

#ifndef CONFIG_FRAME_POINTER
#define save_stack_trace(trace) ((void)(trace))
#endif

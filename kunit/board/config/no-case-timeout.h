/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Included in KUnit's try-catch.c. It gives a case five minutes, but time here is
 * virtual and a long walk takes hours of it. The scripts limit real time instead.
 */

#include <linux/completion.h>

#define wait_for_completion_timeout(done, timeout) (wait_for_completion_interruptible(done), 1)

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Included in the kernel's request_sock.c. In Linux 6.12 a function there, which only
 * TCP calls, needs this one of TCP's. The board has no TCP, as that is slow to build.
 */

#pragma weak __reqsk_free

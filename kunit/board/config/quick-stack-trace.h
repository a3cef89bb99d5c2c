/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Included in the kernel's extable.c. For each allocation KASAN takes a stack trace,
 * and UML then asks of every word on the stack whether it points into a module. Newer
 * kernels take an RCU lock for that, which lockdep makes so slow that the tests take
 * three times as long. Most words can be ruled out by their address alone.
 */

#include <linux/mm.h>
#include <linux/module.h>

static inline bool quick_is_module_text_address(unsigned long address)
{
	return is_vmalloc_addr((void *)address) && is_module_text_address(address);
}

#define is_module_text_address quick_is_module_text_address

/* SPDX-License-Identifier: (GPL-2.0-only OR MIT) */
/* Flags of a PWM specifier, so that overlays build without the kernel's headers. */

#ifndef _DT_BINDINGS_PWM_PWM_H
#define _DT_BINDINGS_PWM_PWM_H

#define PWM_POLARITY_INVERTED	1

#endif

/* SPDX-License-Identifier: (GPL-2.0-only OR MIT) */
/* The shipped overlays' name for it, which needs only dts/ among the include folders. */

#include "dt-bindings/gpio/gpio.h"

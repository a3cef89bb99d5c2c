/* SPDX-License-Identifier: (GPL-2.0-only OR MIT) */
/* The virtual board's wiring: connectors with the same pins, and a PWM channel each. */
#ifndef VIRTUAL_PINS_H
#define VIRTUAL_PINS_H

#define SLOT_EDP	0
#define SLOT_LVDS	1
#define SLOT_DSI	2
#define SLOT_SPI	3
#define SLOT_SPI2	4	/* on the next chip select, with the same D/C line */
#define SLOT_COUNT	5

#define PIN_POWER	0	/* switches VCCS, VDD or VCI */
#define PIN_IOVCC	1
#define PIN_VBAT	2
#define PIN_ENABLE	3
#define PIN_RESET	4
#define PIN_DC		5
#define PIN_TE		6
#define PIN_HPD		7
#define PIN_BIST	8
#define PIN_DBC		9
#define PIN_SEL68	10
#define PIN_REVERSE	11
#define PIN_BL_EN	12
#define PIN_BRIDGE_EN	13	/* of an SN65DSI83 in front of the panel */
#define PIN_COUNT	14

#define LINE(slot, pin)	((slot) * PIN_COUNT + (pin))

/* Every rail of the board rises in this time. */
#define RAMP_US		1000

#endif

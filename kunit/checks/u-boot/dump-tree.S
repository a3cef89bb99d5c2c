/* SPDX-License-Identifier: GPL-2.0-only */
/* Stands in for an ARM kernel: prints the device tree that it is handed, in hex, and ends QEMU. */

	.equ	UART, 0x01c28000		/* of the Allwinner H3 */
	.equ	SEMIHOSTING, 0x123456
	.equ	SYS_EXIT, 0x18

	.arch	armv7-a
	.arm

	/* The header of a zImage: nine words of code, the magic, and where it starts and ends. */
	b	start
	.org	0x24
	.long	0x016f2818, 0, 4096

start:	ldr	r1, =UART
	ldr	r0, [r2, #4]			/* the tree's size, big-endian */
	rev	r0, r0
	adr	r3, digits
	mov	r4, #'<'
	str	r4, [r1]

byte:	ldrb	r4, [r2], #1
	ldrb	r5, [r3, r4, lsr #4]
	str	r5, [r1]
	and	r5, r4, #15
	ldrb	r5, [r3, r5]
	str	r5, [r1]
	subs	r0, r0, #1
	bne	byte

	mov	r4, #'>'
	str	r4, [r1]
	mov	r0, #SYS_EXIT
	svc	#SEMIHOSTING

digits:	.ascii	"0123456789abcdef"

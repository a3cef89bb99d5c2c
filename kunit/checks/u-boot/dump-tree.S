/* SPDX-License-Identifier: GPL-2.0-only */
/* Stands in for an arm64 kernel: prints the device tree that it is handed, in hex, and powers off. */

	.equ	UART, 0x09000000		/* of QEMU's virt machine */
	.equ	PSCI_SYSTEM_OFF, 0x84000008

	/* The header of an Image: code, offset, size, flags, three reserved words and the magic. */
	b	start
	.long	0
	.quad	0, 4096, 0xa, 0, 0, 0
	.ascii	"ARM\x64"
	.long	0

start:	mov	x1, #UART
	ldr	w2, [x0, #4]			/* the tree's size, big-endian */
	rev	w2, w2
	adr	x3, digits
	mov	w4, #'<'
	strb	w4, [x1]

byte:	ldrb	w4, [x0], #1
	lsr	w5, w4, #4
	ldrb	w5, [x3, x5]
	strb	w5, [x1]
	and	w5, w4, #15
	ldrb	w5, [x3, x5]
	strb	w5, [x1]
	subs	w2, w2, #1
	b.ne	byte

	mov	w4, #'>'
	strb	w4, [x1]
	ldr	w0, =PSCI_SYSTEM_OFF
	hvc	#0

digits:	.ascii	"0123456789abcdef"

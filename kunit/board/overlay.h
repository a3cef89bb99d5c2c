/* SPDX-License-Identifier: GPL-2.0-only */
/* Applying and removing a panel's overlay. */
#ifndef BOARD_OVERLAY_H
#define BOARD_OVERLAY_H

#include "slot.h"

/* A change to an overlay as it is applied. */
struct tweak {
	const char *node;	/* its name, or the end of it after a dash */
	const char *name;
	const char *target;	/* the first cell is this node's phandle */
	const u32 *cells;
	const void *bytes;
	int size;		/* negative drops the property */
};

#define CELLS(...) .cells = (const u32[]){ __VA_ARGS__ }, .size = sizeof((u32[]){ __VA_ARGS__ })
#define SET(node, name, ...)		{ node, name, CELLS(__VA_ARGS__) }
#define REF(node, name, target, ...)	{ node, name, target, CELLS(0, ##__VA_ARGS__) }
#define STR(node, name, text)		{ node, name, .bytes = text, .size = sizeof(text) }
#define FLAG(node, name)		{ node, name, .bytes = "" }
#define DROP(node, name)		{ node, name, .size = -1 }
#define BYTES(node, name, ...) \
	{ node, name, .bytes = (const u8[]){ __VA_ARGS__ }, .size = sizeof((u8[]){ __VA_ARGS__ }) }

int board_apply(struct slot *slot, const void *blob, size_t size, const struct tweak *tweaks);
int board_try_remove(struct slot *slot);
int board_remove(struct slot *slot);
void board_finish_probing(void);

#endif

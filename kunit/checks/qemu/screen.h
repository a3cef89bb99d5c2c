/* SPDX-License-Identifier: GPL-2.0-only */
/* A DRM device with one panel, seen from user space. Functions return 0 or a negative errno. */
#ifndef QEMU_SCREEN_H
#define QEMU_SCREEN_H

#include <stdbool.h>

#include <libdrm/drm.h>

struct buffer {
	__u32 id, pitch;
	__u8 *pixels;	/* XRGB8888 */
};

struct screen {
	int fd;
	__u32 connector, crtc, dpms;
	struct drm_mode_modeinfo mode;
	bool takes_damage;	/* else a host scans the framebuffer out */
	struct buffer buffers[2], *shown;
};

int screen_open(struct screen *screen, const char *path);
int screen_light(struct screen *screen);
int screen_flip(struct screen *screen);
int screen_flip_again(struct screen *screen);
int screen_damage(struct screen *screen);
int screen_blank(struct screen *screen);
int screen_wake(struct screen *screen);
int screen_list_modes(struct screen *screen);
int screen_wait_vblank(struct screen *screen);
int screen_save(struct screen *screen, const char *path);

#endif

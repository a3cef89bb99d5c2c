// SPDX-License-Identifier: GPL-2.0-only
/* Noise on a panel, through the calls that any KMS client makes. */

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "screen.h"

#define DAMAGE_CLIPS	3
#define DAMAGE_SIDE	60
#define MAX_ITEMS	32	/* modes or properties of a connector */

static int call(const struct screen *screen, unsigned long request, void *argument)
{
	return ioctl(screen->fd, request, argument) ? -errno : 0;
}

static __u32 *row_of(const struct buffer *buffer, int y)
{
	return (__u32 *)(buffer->pixels + y * buffer->pitch);
}

/* Only colours of RGB565, so that a panel in that format can show them exactly. */
static __u32 colour_of(__u16 bits)
{
	__u32 red = bits >> 11, green = bits >> 5 & 0x3f, blue = bits & 0x1f;

	return (red << 3 | red >> 2) << 16 | (green << 2 | green >> 4) << 8 | blue << 3 | blue >> 2;
}

static void draw_noise(const struct buffer *buffer, struct drm_clip_rect clip)
{
	unsigned int seed = random();
	int x, y;

	for (y = clip.y1; y < clip.y2; y++)
		for (x = clip.x1; x < clip.x2; x++)
			row_of(buffer, y)[x] = colour_of(rand_r(&seed));
}

static struct drm_clip_rect whole(const struct screen *screen)
{
	return (struct drm_clip_rect){ 0, 0, screen->mode.hdisplay, screen->mode.vdisplay };
}

static int create_buffer(struct screen *screen, struct buffer *buffer)
{
	struct drm_mode_create_dumb dumb = { screen->mode.vdisplay, screen->mode.hdisplay, 32 };
	struct drm_mode_fb_cmd fb = { 0, dumb.width, dumb.height, .bpp = 32, .depth = 24 };
	struct drm_mode_map_dumb map = { };
	int ret;

	ret = call(screen, DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
	if (ret)
		return ret;

	map.handle = dumb.handle;
	fb.handle = dumb.handle;
	fb.pitch = dumb.pitch;
	ret = call(screen, DRM_IOCTL_MODE_MAP_DUMB, &map) ?:
	      call(screen, DRM_IOCTL_MODE_ADDFB, &fb);
	if (ret)
		return ret;

	buffer->id = fb.fb_id;
	buffer->pitch = fb.pitch;
	buffer->pixels = mmap(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, screen->fd,
			      map.offset);

	return buffer->pixels == MAP_FAILED ? -errno : 0;
}

/* With no room for modes, the kernel asks the panel for them again. */
int screen_list_modes(struct screen *screen)
{
	struct drm_mode_get_connector connector = { .connector_id = screen->connector };

	return call(screen, DRM_IOCTL_MODE_GETCONNECTOR, &connector) ?:
	       connector.count_modes ? 0 : -ENOENT;
}

static int read_connector(struct screen *screen)
{
	struct drm_mode_modeinfo modes[MAX_ITEMS];
	__u64 values[MAX_ITEMS];
	__u32 ids[MAX_ITEMS], i;
	struct drm_mode_get_connector connector = {
		.connector_id = screen->connector,
		.count_modes = MAX_ITEMS,
		.modes_ptr = (uintptr_t)modes,
		.count_props = MAX_ITEMS,
		.props_ptr = (uintptr_t)ids,
		.prop_values_ptr = (uintptr_t)values,
	};
	int ret = call(screen, DRM_IOCTL_MODE_GETCONNECTOR, &connector);

	if (ret || connector.count_modes > MAX_ITEMS || connector.count_props > MAX_ITEMS)
		return ret ?: -E2BIG;

	screen->mode = modes[0];
	screen->takes_damage = connector.connector_type == DRM_MODE_CONNECTOR_SPI;
	for (i = 0; i < connector.count_props && !ret; i++) {
		struct drm_mode_get_property property = { .prop_id = ids[i] };

		ret = call(screen, DRM_IOCTL_MODE_GETPROPERTY, &property);
		if (!strcmp(property.name, "DPMS"))
			screen->dpms = ids[i];
	}

	return ret;
}

int screen_open(struct screen *screen, const char *path)
{
	struct drm_mode_card_res resources = {
		.count_crtcs = 1,
		.crtc_id_ptr = (uintptr_t)&screen->crtc,
		.count_connectors = 1,
		.connector_id_ptr = (uintptr_t)&screen->connector,
	};

	screen->shown = screen->buffers;
	screen->fd = open(path, O_RDWR);
	if (screen->fd < 0)
		return -errno;

	return call(screen, DRM_IOCTL_MODE_GETRESOURCES, &resources) ?:
	       screen_list_modes(screen) ?:
	       read_connector(screen) ?:
	       create_buffer(screen, &screen->buffers[0]) ?:
	       create_buffer(screen, &screen->buffers[1]);
}

int screen_light(struct screen *screen)
{
	struct drm_mode_crtc crtc = {
		.crtc_id = screen->crtc,
		.fb_id = screen->shown->id,
		.count_connectors = 1,
		.set_connectors_ptr = (uintptr_t)&screen->connector,
		.mode_valid = 1,
		.mode = screen->mode,
	};

	draw_noise(screen->shown, whole(screen));

	return call(screen, DRM_IOCTL_MODE_SETCRTC, &crtc);
}

/* Flip to the buffer that is shown already, and wait for the event. */
int screen_flip_again(struct screen *screen)
{
	struct drm_mode_crtc_page_flip flip = {
		screen->crtc, screen->shown->id, DRM_MODE_PAGE_FLIP_EVENT
	};
	struct drm_event_vblank event;

	return call(screen, DRM_IOCTL_MODE_PAGE_FLIP, &flip) ?:
	       read(screen->fd, &event, sizeof(event)) == sizeof(event) ? 0 : -EIO;
}

int screen_flip(struct screen *screen)
{
	screen->shown = &screen->buffers[screen->shown == screen->buffers];
	draw_noise(screen->shown, whole(screen));

	return screen_flip_again(screen);
}

static int mark_dirty(struct screen *screen, struct drm_clip_rect *clips, unsigned int count)
{
	struct drm_mode_fb_dirty_cmd dirty = {
		.fb_id = screen->shown->id,
		.num_clips = count,
		.clips_ptr = (uintptr_t)clips,
	};

	return screen->takes_damage ? call(screen, DRM_IOCTL_MODE_DIRTYFB, &dirty) : 0;
}

/* Rectangles of any size and place, so also odd ones. */
int screen_damage(struct screen *screen)
{
	struct drm_clip_rect clips[DAMAGE_CLIPS], *clip;

	for (clip = clips; clip < clips + DAMAGE_CLIPS; clip++) {
		clip->x1 = random() % (screen->mode.hdisplay - DAMAGE_SIDE);
		clip->y1 = random() % (screen->mode.vdisplay - DAMAGE_SIDE);
		clip->x2 = clip->x1 + 1 + random() % DAMAGE_SIDE;
		clip->y2 = clip->y1 + 1 + random() % DAMAGE_SIDE;
		draw_noise(screen->shown, *clip);
	}

	return mark_dirty(screen, clips, DAMAGE_CLIPS);
}

static int set_dpms(struct screen *screen, int value)
{
	struct drm_mode_connector_set_property dpms = { value, screen->dpms, screen->connector };

	return call(screen, DRM_IOCTL_MODE_SETPROPERTY, &dpms);
}

int screen_blank(struct screen *screen)
{
	return set_dpms(screen, DRM_MODE_DPMS_OFF);
}

int screen_wake(struct screen *screen)
{
	return set_dpms(screen, DRM_MODE_DPMS_ON);
}

int screen_wait_vblank(struct screen *screen)
{
	union drm_wait_vblank vblank = { .request = { _DRM_VBLANK_RELATIVE, 1 } };

	return call(screen, DRM_IOCTL_WAIT_VBLANK, &vblank);
}

/* Write what the panel must show now, as a PPM like the model's. */
int screen_save(struct screen *screen, const char *path)
{
	struct drm_clip_rect corner = { 0, 0, 1, 1 };
	FILE *file = fopen(path, "w");
	int x, y, shift;

	if (!file)
		return -errno;

	fprintf(file, "P6 %u %u 255\n", screen->mode.hdisplay, screen->mode.vdisplay);
	for (y = 0; y < screen->mode.vdisplay; y++)
		for (x = 0; x < screen->mode.hdisplay; x++)
			for (shift = 16; shift >= 0; shift -= 8)
				putc_unlocked(row_of(screen->shown, y)[x] >> shift, file);
	if (fclose(file))
		return -errno;

	/* On SPI, a frame is sure to have been sent only when the next commit has ended. */
	return mark_dirty(screen, &corner, 1);
}

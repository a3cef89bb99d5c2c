/* SPDX-License-Identifier: GPL-2.0-only */
/* EDIDs made to order, for the unit tests and the virtual board. */
#ifndef UNIT_EDID_H
#define UNIT_EDID_H

#include <linux/kernel.h>
#include <linux/string.h>

#include <drm/drm_edid.h>

struct edid_timing {
	u32 khz;
	u16 width, hfront, hsync, hback;
	u16 height, vfront, vsync, vback;
};

static inline void edid_seal(u8 *block)
{
	u8 sum = 0;
	int i;

	for (i = 0; i < EDID_LENGTH - 1; i++)
		sum += block[i];
	block[EDID_LENGTH - 1] = -sum;
}

static inline void edid_put_timing(struct detailed_timing *to, const struct edid_timing *t)
{
	struct detailed_pixel_timing *p = &to->data.pixel_data;
	unsigned int hblank = t->hfront + t->hsync + t->hback;
	unsigned int vblank = t->vfront + t->vsync + t->vback;

	to->pixel_clock = cpu_to_le16(t->khz / 10);
	p->hactive_lo = t->width;
	p->hblank_lo = hblank;
	p->hactive_hblank_hi = t->width >> 8 << 4 | hblank >> 8;
	p->vactive_lo = t->height;
	p->vblank_lo = vblank;
	p->vactive_vblank_hi = t->height >> 8 << 4 | vblank >> 8;
	p->hsync_offset_lo = t->hfront;
	p->hsync_pulse_width_lo = t->hsync;
	p->vsync_offset_pulse_width_lo = t->vfront << 4 | (t->vsync & 0xf);
	p->hsync_vsync_offset_pulse_width_hi = t->hfront >> 8 << 6 | t->hsync >> 8 << 4 |
					       t->vfront >> 4 << 2 | t->vsync >> 4;
	p->width_mm_lo = 250;
	p->height_mm_lo = 150;
	p->misc = DRM_EDID_PT_SEPARATE_SYNC;
}

/* An EDID 1.4 for a panel of 25 by 15 cm, with up to four timings. */
static inline void edid_fill(u8 *block, unsigned int bpc, const struct edid_timing *timings,
			     unsigned int count)
{
	struct edid *edid = (struct edid *)block;
	unsigned int i;

	memset(block, 0, EDID_LENGTH);
	memset(edid->header + 1, 0xff, sizeof(edid->header) - 2);
	edid->mfg_id[0] = 0x5a;		/* VRT */
	edid->mfg_id[1] = 0x54;
	edid->version = 1;
	edid->revision = 4;
	edid->input = DRM_EDID_INPUT_DIGITAL | DRM_EDID_DIGITAL_TYPE_DP |
		      (bpc ? (bpc / 2 - 2) << 4 : 0);
	edid->width_cm = 25;
	edid->height_cm = 15;
	edid->features = DRM_EDID_FEATURE_PREFERRED_TIMING;
	memset(edid->standard_timings, 1, sizeof(edid->standard_timings));

	for (i = 0; i < count; i++)
		edid_put_timing(&edid->detailed_timings[i], &timings[i]);

	edid_seal(block);
}

#endif

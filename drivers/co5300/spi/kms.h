/* SPDX-License-Identifier: GPL-2.0-only */
/* A CO5300 on SPI, as a display device of its own. */
#ifndef CO5300_SPI_KMS_H
#define CO5300_SPI_KMS_H

#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>

#include "sender.h"

struct co5300_kms {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	unsigned int rotation;		/* that turns the picture onto the glass */

	struct co5300 co;
	struct co5300_spi_bus bus;
	struct co5300_vblank vblank;
	struct co5300_sender sender;
	bool running;
	bool slow_bus;
	bool can_read;
};

/* plane.c */
int co5300_plane_init(struct co5300_kms *kms);
void co5300_plane_pack(struct co5300_kms *kms, struct drm_atomic_state *state,
		       struct co5300_frame *frame, const struct co5300_frame *old);

/* fbdev.c */
void co5300_fbdev_setup(struct co5300_kms *kms);

/* kms.c */
int co5300_kms_init_pipe(struct co5300_kms *kms);
void co5300_kms_stop(struct co5300_kms *kms);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Kernel differences that only the virtual board meets. */
#ifndef BOARD_COMPAT_H
#define BOARD_COMPAT_H

#include <linux/device.h>
#include <linux/fs.h>
#include <linux/fs_struct.h>
#include <linux/of.h>
#include <linux/pwm.h>

#include <drm/drm_fourcc.h>

#include "../../drivers/compat/compat.h"

#ifndef HAVE_CLIENT_CREATE_DUMB
#define drm_client_buffer_create_dumb	drm_client_framebuffer_create
#define drm_client_buffer_delete	drm_client_framebuffer_delete
#endif

/* What a bridge's atomic hooks are given. */
#ifdef HAVE_BRIDGE_STATE_HOOKS
#define compat_bridge_commit drm_bridge_state
#else
#define compat_bridge_commit drm_atomic_state
#endif

#ifdef HAVE_BRIDGE_CREATE_STATE
#define COMPAT_BRIDGE_CREATE_STATE .atomic_create_state = drm_atomic_helper_bridge_create_state
#else
#define COMPAT_BRIDGE_CREATE_STATE .atomic_reset = drm_atomic_helper_bridge_reset
#endif

/* Returns a bridge that is ready to be attached, or an error pointer. */
static inline struct drm_bridge *compat_bridge_add(struct device *dev,
						   const struct drm_bridge_funcs *funcs)
{
	struct output {
		struct drm_bridge bridge;
	} *output;

#ifdef HAVE_BRIDGE_ALLOC
	output = devm_drm_bridge_alloc(dev, struct output, bridge, funcs);
	if (IS_ERR(output))
		return ERR_CAST(output);
#else
	output = devm_kzalloc(dev, sizeof(*output), GFP_KERNEL);
	if (!output)
		return ERR_PTR(-ENOMEM);
	output->bridge.funcs = funcs;
#endif

	return ERR_PTR(devm_drm_bridge_add(dev, &output->bridge)) ?: &output->bridge;
}

/* The panel of @np, without a reference. */
static inline struct drm_panel *compat_find_panel(struct device_node *np)
{
	struct drm_panel *panel = of_drm_find_panel(np);

#ifdef HAVE_FIND_PANEL_GETS
	if (!IS_ERR(panel))
		drm_panel_put(panel);
#endif

	return panel;
}

static inline struct drm_framebuffer *compat_fb_create(struct drm_device *drm,
						       struct drm_file *file,
						       const struct drm_mode_fb_cmd2 *cmd)
{
#ifdef HAVE_FB_CREATE_INFO
	return drm->mode_config.funcs->fb_create(drm, file, drm_format_info(cmd->pixel_format),
						 cmd);
#else
	return drm->mode_config.funcs->fb_create(drm, file, cmd);
#endif
}

/* Kernel threads, which run the cases, have no root directory of their own in newer kernels. */
static inline struct file *compat_open(const char *path, int flags)
{
#ifdef scoped_with_init_fs
	scoped_with_init_fs()
#endif
		return filp_open(path, flags, 0);
}

/* What device_find_child() passes on. */
#ifdef HAVE_CONST_FIND_CHILD
#define compat_match_data const void
#else
#define compat_match_data void
#endif

/* The parameters of a KUnit case's generator. */
#ifdef HAVE_PARAMS_TAKE_TEST
#define COMPAT_GENERATOR_ARGS struct kunit *test, const void *prev, char *desc
#else
#define COMPAT_GENERATOR_ARGS const void *prev, char *desc
#endif

#ifdef HAVE_UNQUOTED_NS
#define DMA_BUF_NAMESPACE DMA_BUF
#else
#define DMA_BUF_NAMESPACE "DMA_BUF"
#endif

#ifdef HAVE_MAP_ATTACHMENT_UNLOCKED
#define compat_map_attachment	dma_buf_map_attachment_unlocked
#define compat_unmap_attachment	dma_buf_unmap_attachment_unlocked
#else
#define compat_map_attachment	dma_buf_map_attachment
#define compat_unmap_attachment	dma_buf_unmap_attachment
#endif

#ifndef HAVE_PWMCHIP_ALLOC
static inline struct pwm_chip *devm_pwmchip_alloc(struct device *dev, unsigned int npwm,
						  size_t size)
{
	struct pwm_chip *chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->dev = dev;
	chip->npwm = npwm;

	return chip;
}
#endif

static inline int compat_overlay_apply(const void *blob, u32 size, int *id)
{
#if !defined(CONFIG_OF_OVERLAY)
	return -EOPNOTSUPP;
#elif defined(HAVE_OVERLAY_BASE)
	return of_overlay_fdt_apply(blob, size, id, NULL);
#else
	return of_overlay_fdt_apply(blob, size, id);
#endif
}

#endif

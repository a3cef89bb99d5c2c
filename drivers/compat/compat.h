/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every difference between the supported kernels. The drivers are written for
 * the newest. features.mk defines the HAVE_* symbols that are not defined here.
 */
#ifndef PANELS_COMPAT_H
#define PANELS_COMPAT_H

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/spi/spi-mem.h>
#include <linux/suspend.h>

#ifdef HAVE_LINUX_UNALIGNED_H
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

#include <drm/display/drm_dp_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_connector.h>
#include <drm/drm_edid.h>
#include <drm/drm_mipi_dsi.h>
#include <drm/drm_of.h>
#include <drm/drm_panel.h>

#ifdef HAVE_FBDEV_HELPER_H
#include <drm/clients/drm_fbdev_helper.h>
#else
#include <drm/drm_fb_helper.h>
#endif

/* The option for the bus has had two names, and neither selects the DPCD helpers. */
#define HAVE_DP_AUX_BUS (IS_REACHABLE(CONFIG_DRM_DISPLAY_DP_HELPER) && \
	(IS_REACHABLE(CONFIG_DRM_DISPLAY_DP_AUX_BUS) || IS_REACHABLE(CONFIG_DRM_DP_AUX_BUS)))

/* The namespace of the exports, which used to be given without quotes. */
#ifndef HAVE_UNQUOTED_NS
#define DRM_PANELS "DRM_PANELS"
#endif

/* Early releases of Linux 6.1 have no guard(). The drivers use it only for mutexes. */
#ifndef guard
static inline void compat_mutex_unlock(struct mutex **lock)
{
	mutex_unlock(*lock);
}

#define guard(type) compat_guard_##type
#define compat_guard_mutex(lock) struct mutex *guarded \
	__attribute__((__cleanup__(compat_mutex_unlock))) = (mutex_lock(lock), lock)
#endif

#ifndef for_each_property_of_node
#define for_each_property_of_node(np, prop) for (prop = NULL; prop;)	/* without CONFIG_OF */
#endif

/* The old name is used: a macro for the new one would rename drm_atomic_commit() too. */
#ifdef HAVE_ATOMIC_COMMIT
#define drm_atomic_state	drm_atomic_commit
#define drm_atomic_state_alloc	drm_atomic_commit_alloc
#define drm_atomic_state_clear	drm_atomic_commit_clear
#define drm_atomic_state_put	drm_atomic_commit_put
#endif

#ifdef HAVE_CRTC_CREATE_STATE
#define COMPAT_CRTC_CREATE_STATE .atomic_create_state = drm_atomic_helper_crtc_create_state
#else
#define COMPAT_CRTC_CREATE_STATE .reset = drm_atomic_helper_crtc_reset
#endif

#ifdef HAVE_CONNECTOR_CREATE_STATE
#define COMPAT_CONNECTOR_CREATE_STATE \
	.atomic_create_state = drm_atomic_helper_connector_create_state
#else
#define COMPAT_CONNECTOR_CREATE_STATE .reset = drm_atomic_helper_connector_reset
#endif

#ifndef HAVE_DRM_OF_ORIENTATION
#define drm_of_get_panel_orientation of_drm_get_panel_orientation
#endif

#ifndef HAVE_PANEL_ALLOC
static inline void *compat_panel_alloc(struct device *dev, size_t size, size_t offset,
				       const struct drm_panel_funcs *funcs, int connector_type)
{
	void *container = devm_kzalloc(dev, size, GFP_KERNEL);

	if (!container)
		return ERR_PTR(-ENOMEM);

	drm_panel_init(container + offset, dev, funcs, connector_type);

	return container;
}

#define devm_drm_panel_alloc(dev, type, member, funcs, connector_type) \
	((type *)compat_panel_alloc(dev, sizeof(type), offsetof(type, member), funcs, \
				    connector_type))
#endif

#ifdef HAVE_PANEL_FOLLOWERS
#define COMPAT_HAS_FOLLOWERS IS_ENABLED(CONFIG_DRM_PANEL)
#else
#define COMPAT_HAS_FOLLOWERS false
#endif

#ifndef CONFIG_SUSPEND
#undef pm_suspend_target_state
#define pm_suspend_target_state PM_SUSPEND_ON
#endif

/* Ask for the DSI host to be up before prepare(). Returns false if the kernel cannot do that. */
static inline bool compat_prepare_host_first(struct drm_panel *panel)
{
#ifdef HAVE_PREPARE_PREV_FIRST
	panel->prepare_prev_first = true;
	return true;
#else
	return false;
#endif
}

/* Has a host made a bridge for @panel? With @attached, it must be part of a DRM device too. */
static inline bool compat_has_bridge(struct drm_panel *panel, bool attached)
{
#if defined(HAVE_PANEL_EMBEDS_BRIDGE)
	return READ_ONCE(panel->bridge.dev);
#elif defined(HAVE_FIND_AND_GET_BRIDGE)
	struct drm_bridge *bridge = of_drm_find_and_get_bridge(panel->dev->of_node);
	bool found = bridge && (!attached || READ_ONCE(bridge->dev));

	drm_bridge_put(bridge);
	return found;
#else
	struct drm_bridge *bridge = of_drm_find_bridge(panel->dev->of_node);

	return bridge && (!attached || READ_ONCE(bridge->dev));
#endif
}

static inline bool compat_dsi_is_attached(const struct mipi_dsi_device *dsi)
{
#ifdef HAVE_DSI_ATTACHED
	return dsi->attached;
#else
	return true;
#endif
}

#ifndef HAVE_EDID_ADD_MODES
/* Here drm_edid_connector_update() has added the modes already. */
static inline int drm_edid_connector_add_modes(struct drm_connector *connector)
{
	return 0;
}
#endif

#ifndef HAVE_EDID_BASE_BLOCK
static inline const struct drm_edid *drm_edid_read_base_block(struct i2c_adapter *adapter)
{
	return NULL;
}
#endif

#ifndef HAVE_DPCD_SET_POWERED
static inline void drm_dp_dpcd_set_powered(struct drm_dp_aux *aux, bool powered)
{
}
#endif

#ifndef HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#ifndef HAVE_DISABLE_WORK
#define disable_work_sync		cancel_work_sync
#define disable_delayed_work_sync	cancel_delayed_work_sync
#define enable_work(work)		((void)0)
#endif

/* Before this field, an operation always ran at its device's clock. */
static inline void compat_spi_mem_set_freq(struct spi_mem_op *op, u32 hz)
{
#ifdef HAVE_SPI_MEM_MAX_FREQ
	op->max_freq = hz;
#endif
}

/* The backlight operation that says whether the backlight follows a display's blanking. */
#ifdef HAVE_CONTROLS_DEVICE
#define compat_display		device
#else
#define compat_display		fb_info
#define controls_device		check_fb
#endif

#ifdef HAVE_INT_CHECK_FB
#define compat_controls_bool	int
#else
#define compat_controls_bool	bool
#endif

#ifdef HAVE_DRIVER_DATE
#define COMPAT_DRIVER_DATE .date = "0",
#else
#define COMPAT_DRIVER_DATE
#endif

/* Buffers come from shmem if the kernel has that helper, and else from the DMA helper. */
#define HAVE_GEM_SHMEM IS_REACHABLE(CONFIG_DRM_GEM_SHMEM_HELPER)

#if defined(HAVE_FBDEV_SHMEM_SETUP) || defined(HAVE_FBDEV_SHMEM_OPS)
#include <drm/drm_fbdev_dma.h>
#include <drm/drm_fbdev_shmem.h>
#endif

#if defined(HAVE_CLIENT_SETUP)
#include <drm/clients/drm_client_setup.h>
#define compat_fbdev_setup(drm) drm_client_setup(drm, NULL)
#elif defined(HAVE_FBDEV_SHMEM_SETUP) && HAVE_GEM_SHMEM
#define compat_fbdev_setup(drm) drm_fbdev_shmem_setup(drm, 32)
#elif defined(HAVE_FBDEV_SHMEM_SETUP)
#define compat_fbdev_setup(drm) drm_fbdev_dma_setup(drm, 32)
#elif defined(HAVE_FBDEV_SHMEM_OPS)
#include <drm/drm_client_setup.h>
#define compat_fbdev_setup(drm) drm_client_setup(drm, NULL)
#else
#ifdef HAVE_FBDEV_GENERIC_H
#include <drm/drm_fbdev_generic.h>
#endif
#define compat_fbdev_setup(drm) drm_fbdev_generic_setup(drm, 32)
#endif

#if defined(HAVE_FBDEV_HELPER_H) || defined(HAVE_FB_HELPER_INFO)
#define compat_fbdev_info(helper) ((helper)->info)
#else
#define compat_fbdev_info(helper) ((helper)->fbdev)
#endif

#define FBDEV_WAITS_FOR_VBLANK __is_defined(HAVE_CLIENT_WAITS_FOR_VBLANK)

/* See quirks/spi/fbdev-pages.c. No header shows that fault, but it is in the kernels with these. */
#if !defined(HAVE_CLIENT_SETUP) && \
	(defined(HAVE_FBDEV_SHMEM_SETUP) || defined(HAVE_FBDEV_SHMEM_OPS))
#define FBDEV_CORRUPTS_SHMEM_PAGES HAVE_GEM_SHMEM
#else
#define FBDEV_CORRUPTS_SHMEM_PAGES false
#endif

#ifndef HAVE_FBDEV_SHMEM_OPS
#undef DRM_FBDEV_DMA_DRIVER_OPS
#define DRM_FBDEV_DMA_DRIVER_OPS .load = NULL
#define DRM_FBDEV_SHMEM_DRIVER_OPS .load = NULL
#endif

#endif

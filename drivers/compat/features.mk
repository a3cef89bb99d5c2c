# SPDX-License-Identifier: GPL-2.0-only
# Feature probes for compat.h. Distributions backport, so a version says little.
#
# The drivers are written for the newest kernel. When a kernel changes an interface, use the new
# one in the driver, add a probe for it here, and put the fallback in compat.h. "make V=1" shows
# which symbols were defined. Only struct drm_atomic_state keeps its old name in the sources: a
# macro for the new name would rename the function drm_atomic_commit() too.

# Define HAVE_$(1) if the kernel's header $(2) has a line that matches $(3).
panels_probe = $(shell grep -qsE '$(3)' $(srctree)/include/$(2) && echo -DHAVE_$(1))

panels_features := \
	$(call panels_probe,PANEL_ALLOC,drm/drm_panel.h,define devm_drm_panel_alloc) \
	$(call panels_probe,PREPARE_PREV_FIRST,drm/drm_panel.h,bool prepare_prev_first;) \
	$(call panels_probe,PANEL_FOLLOWERS,drm/drm_panel.h,^struct drm_panel_follower ) \
	$(call panels_probe,PANEL_EMBEDS_BRIDGE,drm/drm_panel.h,struct drm_bridge bridge;) \
	$(call panels_probe,DRM_OF_ORIENTATION,drm/drm_of.h,drm_of_get_panel_orientation) \
	$(call panels_probe,FIND_AND_GET_BRIDGE,drm/drm_bridge.h,of_drm_find_and_get_bridge) \
	$(call panels_probe,DSI_ATTACHED,drm/drm_mipi_dsi.h,bool attached;) \
	$(call panels_probe,EDID_ADD_MODES,drm/drm_edid.h,^int drm_edid_connector_add_modes) \
	$(call panels_probe,EDID_BASE_BLOCK,drm/drm_edid.h,drm_edid_read_base_block) \
	$(call panels_probe,DPCD_SET_POWERED,drm/display/drm_dp_helper.h,drm_dp_dpcd_set_powered) \
	$(call panels_probe,ATOMIC_COMMIT,drm/drm_atomic.h,^struct drm_atomic_commit ) \
	$(call panels_probe,CRTC_CREATE_STATE,drm/drm_atomic_state_helper.h,helper_crtc_create_state) \
	$(call panels_probe,CONNECTOR_CREATE_STATE,drm/drm_atomic_state_helper.h,connector_create_state) \
	$(call panels_probe,DRIVER_DATE,drm/drm_drv.h,char \*date;) \
	$(call panels_probe,CLIENT_SETUP,drm/clients/drm_client_setup.h,drm_client_setup) \
	$(call panels_probe,FBDEV_SHMEM_SETUP,drm/drm_fbdev_shmem.h,void drm_fbdev_shmem_setup) \
	$(call panels_probe,FBDEV_SHMEM_OPS,drm/drm_fbdev_shmem.h,DRM_FBDEV_SHMEM_DRIVER_OPS) \
	$(call panels_probe,FBDEV_GENERIC_H,drm/drm_fbdev_generic.h,drm_fbdev_generic_setup) \
	$(call panels_probe,FBDEV_HELPER_H,drm/clients/drm_fbdev_helper.h,^struct drm_fb_helper ) \
	$(call panels_probe,FB_HELPER_INFO,drm/drm_fb_helper.h,^.struct fb_info .info;) \
	$(call panels_probe,CLIENT_WAITS_FOR_VBLANK,drm/drm_client.h,modeset_wait_for_vblank) \
	$(call panels_probe,CONTROLS_DEVICE,linux/backlight.h,\*controls_device) \
	$(call panels_probe,INT_CHECK_FB,linux/backlight.h,int ..check_fb) \
	$(call panels_probe,UNQUOTED_NS,linux/module.h,define MODULE_IMPORT_NS.*stringify) \
	$(call panels_probe,HRTIMER_SETUP,linux/hrtimer.h,void hrtimer_setup\b) \
	$(call panels_probe,DISABLE_WORK,linux/workqueue.h,bool disable_work_sync) \
	$(call panels_probe,LINUX_UNALIGNED_H,linux/unaligned.h,get_unaligned) \
	$(call panels_probe,SPI_MEM_MAX_FREQ,linux/spi/spi-mem.h,int max_freq;)

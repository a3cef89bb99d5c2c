# SPDX-License-Identifier: GPL-2.0-only
# Stands in for Buildroot: as much of its variables and order of steps as the package uses.
# O is the output folder, and holds .config.

SHELL := /bin/bash
include $(O)/.config

qstrip = $(strip $(subst ",,$(1)))
MESSAGE = echo $(1)
KCONFIG_ENABLE_OPT = echo $(1)=y >>$(LINUX_DIR)/.config
INSTALL = install
BR_BUILDING = y
BR_PATH = "$(PATH)"
BASE_TARGET_DIR = $(O)/target
TARGET_DIR = $(BASE_TARGET_DIR)
BINARIES_DIR = $(O)/images
LINUX_DIR = $(O)/linux
LINUX_ARCH_PATH = $(LINUX_DIR)/arch/arm
LINUX_DTBS = $(addsuffix .dtb,$(call qstrip,$(BR2_LINUX_KERNEL_INTREE_DTS_NAME)))
DRM_PANELS_DIR = $(O)/drm-panels
DRM_PANELS_PKGDIR = $(BR2_EXTERNAL_DRM_PANELS_PATH)/package/drm-panels

include $(BR2_EXTERNAL_DRM_PANELS_PATH)/external.mk

linux-configure:
	$(DRM_PANELS_LINUX_CONFIG_FIXUPS)

$(O)/drm-panels/installed: linux-configure
	cp -R $(DRM_PANELS_SITE)/{scripts,dts,drivers,Documentation} $(@D)
	$(DRM_PANELS_CONFIGURE_CMDS)
	$(DRM_PANELS_INSTALL_TARGET_CMDS)
	$(DRM_PANELS_INSTALL_INIT_SYSV)

target-finalize: $(O)/drm-panels/installed
	$(foreach hook,$(DRM_PANELS_TARGET_FINALIZE_HOOKS),$($(hook)))
	$(POST_BUILD_SCRIPT)

rootfs-common: target-finalize

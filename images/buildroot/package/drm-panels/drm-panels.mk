################################################################################
#
# drm-panels
#
################################################################################

# SPDX-License-Identifier: GPL-2.0-only

DRM_PANELS_SITE = $(realpath $(BR2_EXTERNAL_DRM_PANELS_PATH)/../..)
DRM_PANELS_SITE_METHOD = local
DRM_PANELS_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = \
	--exclude=/out --exclude='*.o' --exclude='*.ko' --exclude='.*.cmd'
DRM_PANELS_LICENSE = GPL-2.0, GPL-2.0 or MIT (overlays)
DRM_PANELS_LICENSE_FILES = LICENSE
DRM_PANELS_DEPENDENCIES = host-dtc host-python3

ifeq ($(BR2_PACKAGE_DRM_PANELS_TOOLS),y)
define DRM_PANELS_INSTALL_TARGET_CMDS
	$(TARGET_MAKE_ENV) DESTDIR=$(TARGET_DIR) PREFIX=/usr \
		$(@D)/scripts/install.sh --command-only
endef

# "drm-panels doctor" reads the driver's state from debugfs, which only systemd mounts by itself.
define DRM_PANELS_ENABLE_DEBUGFS
	$(call KCONFIG_ENABLE_OPT,CONFIG_DEBUG_FS)
endef
ifneq ($(BR2_INIT_SYSTEMD),y)
define DRM_PANELS_MOUNT_DEBUGFS
	grep -qsw debugfs $(TARGET_DIR)/etc/fstab || \
		echo 'debugfs /sys/kernel/debug debugfs defaults 0 0' >>$(TARGET_DIR)/etc/fstab
endef
DRM_PANELS_TARGET_FINALIZE_HOOKS += DRM_PANELS_MOUNT_DEBUGFS
endif
endif

ifneq ($(call qstrip,$(BR2_PACKAGE_DRM_PANELS_OVERLAY)),)

# Not in /etc: Buildroot's S11modules unloads those at shutdown, while the panel's host still runs.
DRM_PANELS_LOAD_LIST = $(BASE_TARGET_DIR)/usr/lib/modules-load.d/drm-panels.conf
DRM_PANELS_BUILT_IN_LIST = $(DRM_PANELS_DIR)/built-in
DRM_PANELS_TREES = $(foreach dtb,$(LINUX_DTBS),$(LINUX_ARCH_PATH)/boot/dts/$(dtb))

ifeq ($(BR2_PACKAGE_DRM_PANELS_METHOD_RASPBERRYPI),y)
DRM_PANELS_METHOD = raspberrypi
DRM_PANELS_BOOT = $(BINARIES_DIR)/rpi-firmware
ifeq ($(BR2_PACKAGE_RPI_FIRMWARE_INSTALL_DTBS),y)
DRM_PANELS_TREES += $(DRM_PANELS_BOOT)/*.dtb
endif
else ifeq ($(BR2_PACKAGE_DRM_PANELS_METHOD_EXTLINUX),y)
DRM_PANELS_METHOD = extlinux
DRM_PANELS_BOOT = $(BASE_TARGET_DIR)
else
DRM_PANELS_METHOD = merge
DRM_PANELS_BOOT = $(BINARIES_DIR) $(BASE_TARGET_DIR)/boot
endif

DRM_PANELS_SETTING = DRM_PANELS_$(1)='$(subst ','\'',$(call qstrip,$(BR2_PACKAGE_DRM_PANELS_$(1))))'
DRM_PANELS_RUN = PATH=$(BR_PATH) CPATH=$(LINUX_DIR)/include \
	$(foreach name,OVERLAY PARAMETERS TREE,$(call DRM_PANELS_SETTING,$(name))) \
	DRM_PANELS_METHOD=$(DRM_PANELS_METHOD) \
	DRM_PANELS_FORCE=$(if $(BR2_PACKAGE_DRM_PANELS_FORCE),1,0) \
	$(DRM_PANELS_SITE)/scripts/image.sh

# As a dependency in Config.in, mdev or udev would drop the package from a
# defconfig without an error.
ifeq ($(BR_BUILDING),y)
ifeq ($(BR2_ROOTFS_DEVICE_CREATION_DYNAMIC_MDEV)$(BR2_PACKAGE_HAS_UDEV),)
$(error drm-panels needs mdev or udev to load the modules of the panel's host: \
	set BR2_ROOTFS_DEVICE_CREATION_DYNAMIC_MDEV)
endif
DRM_PANELS_ERROR := $(shell $(DRM_PANELS_RUN) modules 2>&1 >/dev/null)
ifneq ($(DRM_PANELS_ERROR),)
$(error drm-panels: $(DRM_PANELS_ERROR))
endif
endif

define DRM_PANELS_ENABLE_OPTIONS
	$(DRM_PANELS_RUN) configure $(LINUX_DIR)/.config
endef

define DRM_PANELS_CONFIGURE_CMDS
	$(DRM_PANELS_RUN) check-config $(LINUX_DIR)/.config
endef

define DRM_PANELS_INSTALL_INIT_SYSV
	$(INSTALL) -D -m 0755 $(DRM_PANELS_PKGDIR)/S11drm-panels \
		$(TARGET_DIR)/etc/init.d/S11drm-panels
endef

# A finalize hook would run before the board's post-build script, which may
# write extlinux.conf.
.PHONY: drm-panels-apply
rootfs-common target-post-image: drm-panels-apply
drm-panels-apply: target-finalize
	@$(call MESSAGE,"Applying the overlay of drm-panels")
	mkdir -p $(dir $(DRM_PANELS_LOAD_LIST))
	$(DRM_PANELS_RUN) modules >$(DRM_PANELS_LOAD_LIST)
	$(DRM_PANELS_RUN) built-in $(LINUX_DIR)/vmlinux >$(DRM_PANELS_BUILT_IN_LIST)
	tree=$$($(DRM_PANELS_RUN) tree $(DRM_PANELS_TREES)) && \
	$(DRM_PANELS_RUN) $(DRM_PANELS_METHOD) "$$tree" $(DRM_PANELS_BOOT) && \
	$(DRM_PANELS_RUN) check "$$tree" $(BASE_TARGET_DIR) $(DRM_PANELS_BUILT_IN_LIST)

endif

define DRM_PANELS_LINUX_CONFIG_FIXUPS
	$(DRM_PANELS_ENABLE_OPTIONS)
	$(DRM_PANELS_ENABLE_DEBUGFS)
endef

$(eval $(kernel-module))
$(eval $(generic-package))

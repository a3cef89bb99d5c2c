# SPDX-License-Identifier: GPL-2.0-only
# Out of tree there is no Kconfig: build each driver that the kernel can carry.

panels_missing = $(strip $(foreach option,$(1),$(if $(CONFIG_$(option)),,CONFIG_$(option))))

# $(1): the driver's symbol, $(2): its module, $(3): the options it needs
define panels_driver
ifeq ($(call panels_missing,$(3)),)
export CONFIG_DRM_PANELS_$(1) := m
else ifneq ($(need-modorder),)
$$(info $(2) is left out: this kernel lacks $(call panels_missing,$(3)))
endif
endef

panels_needs := DRM BACKLIGHT_CLASS_DEVICE
$(eval $(call panels_driver,COMMON,drm-panels-common,$(panels_needs)))
$(eval $(call panels_driver,EDP,drm-panels-edp,$(panels_needs) DRM_PANEL))
$(eval $(call panels_driver,LTK104XGNCT17,drm-panels-ltk104xgnct17,$(panels_needs) DRM_PANEL))
$(eval $(call panels_driver,CO5300,drm-panels-co5300,$(panels_needs)))
$(eval $(call panels_driver,CO5300_DSI,drm-panels-co5300-dsi,\
	$(panels_needs) DRM_PANEL DRM_MIPI_DSI))
$(eval $(call panels_driver,CO5300_SPI,drm-panels-co5300-spi,\
	$(panels_needs) SPI_MEM DRM_KMS_HELPER DRM_GEM_SHMEM_HELPER))

obj-m += drivers/
# The package has no kunit/, and "make clean" would enter a folder in obj- too.
ifeq ($(DRM_PANELS_TESTS),m)
obj-m += kunit/
endif

# SPDX-License-Identifier: GPL-2.0-only
# Out of tree there is no Kconfig: build each module that the kernel can carry.

ifneq ($(filter 2.% 3.% 4.% 5.% 6.0,$(VERSION).$(PATCHLEVEL)),)
$(error drm-panels needs Linux 6.1 or later, and this kernel is $(VERSION).$(PATCHLEVEL))
endif

include $(dir $(lastword $(MAKEFILE_LIST)))drivers/modules.mk

# Each takes a module's name.
panels_symbol = CONFIG_$(shell echo $(1) | tr a-z- A-Z_)
panels_options = $(if $($(1)),$(call panels_options,$(word 4,$($(1)))) $(wordlist 5,99,$($(1))))
panels_has = $(strip $(foreach choice,$(subst |, ,$(1)),$(CONFIG_$(choice))))
panels_missing = $(strip $(foreach option,$(call panels_options,$(1)),\
	$(if $(call panels_has,$(option)),,CONFIG_$(subst |, or CONFIG_,$(option)))))

define panels_module
ifeq ($(call panels_missing,$(1)),)
export $(call panels_symbol,$(1)) := m
else ifneq ($(need-modorder),)
$$(info $(1) is left out: this kernel lacks $(call panels_missing,$(1)))
endif
endef

$(foreach name,$(sort $(filter drm-panels-%,$(.VARIABLES))),$(eval $(call panels_module,$(name))))

ifneq ($(QUIRKS),n)
export CONFIG_DRM_PANELS_QUIRKS := y
subdir-ccflags-y += -DCONFIG_DRM_PANELS_QUIRKS=1
endif

obj-m += drivers/
# The package has no kunit/, and "make clean" would enter a folder in obj- too.
ifeq ($(DRM_PANELS_TESTS),m)
obj-m += kunit/
endif

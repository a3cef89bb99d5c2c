# SPDX-License-Identifier: GPL-2.0-only
include $(BR2_EXTERNAL_DRM_PANELS_PATH)/package/drm-panels/drm-panels.mk

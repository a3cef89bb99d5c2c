# SPDX-License-Identifier: GPL-2.0-only
# The modules. Kbuild includes this table, and scripts read its rows as words.
#
# source     the folder with its of_match table; the .ko is built in the first folder of that path
# buses      as /sys/bus names them, or - for a module that only serves others
# connector  as /sys/class/drm names it
# needs      the module that it builds on, which stands above it
# options    what the kernel must have for it, beyond what that module asks for; A|B is either
#
# module                    source     buses           connector needs             options
drm-panels-common        := common     -               -         -                 DRM BACKLIGHT_CLASS_DEVICE
drm-panels-edp           := edp        dp-aux,platform eDP       drm-panels-common DRM_PANEL
drm-panels-ltk104xgnct17 := lvds       platform        LVDS      drm-panels-common DRM_PANEL
drm-panels-co5300        := co5300     -               -         drm-panels-common
drm-panels-co5300-dsi    := co5300/dsi mipi-dsi        DSI       drm-panels-co5300 DRM_PANEL DRM_MIPI_DSI
drm-panels-co5300-spi    := co5300/spi spi             SPI       drm-panels-co5300 SPI_MASTER DRM_KMS_HELPER DRM_GEM_SHMEM_HELPER|DRM_GEM_DMA_HELPER

# SPDX-License-Identifier: GPL-2.0-only
# Puts the drivers and the overlay into an image, and checks the result.

inherit drm-panels-overlay

IMAGE_INSTALL:append = " drm-panels"

drm_panels_finish_rootfs() {
	if [ "${DRM_PANELS_METHOD}" = extlinux ]; then
		${DRM_PANELS_RUN} extlinux ${DRM_PANELS_BOARD_DIR}/*.dtb ${IMAGE_ROOTFS}
	fi
	${DRM_PANELS_RUN} check ${DRM_PANELS_BOARD_DIR}/*.dtb ${IMAGE_ROOTFS} ${DRM_PANELS_BOARD_DIR}/built-in
}

python () {
    # An initramfs has its own list of packages, and a user may remove ours.
    if 'drm-panels' not in d.getVar('PACKAGE_INSTALL').split():
        return

    # ROOTFS_POSTPROCESS_COMMAND would run before depmod.
    d.appendVarFlag('do_rootfs', 'postfuncs', ' drm_panels_finish_rootfs')
    d.appendVarFlag('do_rootfs', 'depends', ' dtc-native:do_populate_sysroot'
                    ' python3-native:do_populate_sysroot virtual/kernel:do_deploy')
    d.appendVarFlag('do_rootfs', 'file-checksums', ' ${DRM_PANELS_INPUTS}')

    method = d.getVar('DRM_PANELS_METHOD')
    if method == 'raspberrypi':
        # wic reads the first, and rpi-sdimg the second.
        d.appendVar('IMAGE_BOOT_FILES', ' ${DRM_PANELS_NAME}.dtbo;overlays/${DRM_PANELS_NAME}.dtbo')
        d.appendVar('KERNEL_DEVICETREE', ' overlays/${DRM_PANELS_NAME}.dtbo')
    elif method == 'extlinux' and 'extlinux' in (d.getVar('IMAGE_BOOT_FILES') or ''):
        raise bb.parse.SkipRecipe('IMAGE_BOOT_FILES has an extlinux.conf that drm-panels does not '
                                  'edit; set DRM_PANELS_METHOD to merge')
}

# SPDX-License-Identifier: GPL-2.0-only
inherit drm-panels-overlay

drm_panels_enable() {
	boot=${DEPLOYDIR}/${BOOTFILES_DIR_NAME}
	${DRM_PANELS_RUN} raspberrypi ${DRM_PANELS_BOARD_DIR}/*.dtb "$boot"
	# Beside the kernel's overlays, as wic takes no folder from among the boot files.
	mv "$boot/overlays/${DRM_PANELS_NAME}.dtbo" ${DEPLOYDIR}/
	rmdir "$boot/overlays"
}

python () {
    if d.getVar('DRM_PANELS_OVERLAY') and d.getVar('DRM_PANELS_METHOD') == 'raspberrypi':
        d.appendVar('do_deploy', '\tdrm_panels_enable\n')
        d.appendVarFlag('do_deploy', 'depends', ' dtc-native:do_populate_sysroot python3-native:do_populate_sysroot virtual/kernel:do_deploy')
        d.appendVarFlag('do_deploy', 'file-checksums', ' ${DRM_PANELS_INPUTS}')
}

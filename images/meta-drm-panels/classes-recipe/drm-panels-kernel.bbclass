# SPDX-License-Identifier: GPL-2.0-only
# Sets the kernel's options, and merges the overlay into the board's tree.

inherit drm-panels-overlay

DEPENDS:append = " dtc-native python3-native"
KERNEL_DTC_FLAGS:append = " -@"

# Not a fragment in SRC_URI, which only kernel-yocto recipes would merge.
drm_panels_configure() {
	${DRM_PANELS_RUN} configure ${B}/.config
	${KERNEL_CONFIG_COMMAND}
	${DRM_PANELS_RUN} check-config ${B}/.config
}
do_configure[postfuncs] += "drm_panels_configure"
do_configure[file-checksums] += "${DRM_PANELS_INPUTS}"

# In the build folder, from which the package, the deployed copy and a FIT image are all made.
drm_panels_merge() {
	set --
	for dtb in ${KERNEL_DEVICETREE}; do
		set -- "$@" "$(get_real_dtb_path_in_kernel "$(normalize_dtb "$dtb")")"
	done
	tree=$(${DRM_PANELS_RUN} tree "$@")
	rm -rf ${B}/drm-panels
	install -D -m 0644 -t ${B}/drm-panels "$tree"
	${DRM_PANELS_RUN} built-in ${B}/vmlinux >${B}/drm-panels/built-in

	if [ "${DRM_PANELS_METHOD}" = merge ]; then
		${DRM_PANELS_RUN} merge ${B}/drm-panels/*.dtb "$tree"
		# With an old date, the next build makes the tree again and does not merge twice.
		touch -t 200001010000 "$tree"
	fi
}
do_compile[postfuncs] += "drm_panels_merge"

do_deploy:append() {
	install -D -m 0644 -t ${DEPLOYDIR}/drm-panels ${B}/drm-panels/*
}

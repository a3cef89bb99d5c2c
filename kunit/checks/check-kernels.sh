#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The drivers build without a warning for each of Debian's kernels, and inside a kernel tree.
# shellcheck disable=SC2317 # the cases are called through check
set -uo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=scripts/dev/debian-kernel.sh
. "$TOP/scripts/dev/debian-kernel.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

arm64=(ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-)
arm=(ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-)

# build KDIR [MAKE VARIABLES]: as a user would, in $work/copy. What it says goes to $work/said.
build() {
	rm -rf "$work/copy"
	copy_sources "$work/copy" &&
		make -s -j"$JOBS" -C "$work/copy" KDIR="$1" W=1 "${NO_DEBUG_INFO[@]}" "${@:2}" \
			>"$work/said" 2>&1 && return
	cat "$work/said"
	return 1
}

# said [LINE...]: the build printed these and nothing else, so no warning of any tool.
said() {
	diff <(printf '%s\n' "$@" | grep .) "$work/said"
}

# made_all_but [NAME...]: the build made every module but these.
made_all_but() {
	diff <(all_but "$@" | sed 's/.*/drm-panels-&.ko/' | sort) \
		<(find "$work/copy" -name '*.ko' -printf '%f\n' | sort)
}

# builds MACHINE KDIR [MAKE VARIABLES]: every module, for the MACHINE that readelf names.
builds() {
	build "${@:2}" && said && made_all_but &&
		readelf -h "$work/copy/drivers/edp/drm-panels-edp.ko" | grep "Machine: .*$1\$"
}

builds_on_newest() {
	local kdir

	kdir=$(debian_headers backports-arm64 linux-headers-arm64) &&
		builds AArch64 "$kdir" "${arm64[@]}"
}

uses_aux_bus() {
	modinfo -F depends "$work/copy/drivers/edp/drm-panels-edp.ko" | grep drm_dp_aux_bus
}

# The 32-bit builds are there for this, so see that it does stop them.
refuses_long_division() {
	mkdir "$work/division" && echo 'obj-m := division.o' >"$work/division/Kbuild" &&
		printf '%s\n' '#include <linux/module.h>' 'u64 a, b;' 'MODULE_LICENSE("GPL");' \
			'int init_module(void) { return a / b; }' >"$work/division/division.c" || return
	! make -s -C "$1" M="$work/division" "${arm[@]}" modules >"$work/said" 2>&1 &&
		grep '__aeabi_uldivmod.*undefined' "$work/said"
}

# refuses_release KDIR VERSION PATCHLEVEL: as the kernel's Makefile would set these two.
refuses_release() {
	local release=(VERSION="$2" PATCHLEVEL="$3")
	local sentence="drm-panels needs Linux 6.1 or later, and this kernel is $2.$3.  Stop."

	! build "$1" "${release[@]}" && ! make -s -C "$1" M="$work/copy" "${release[@]}" &>>"$work/said" &&
		diff <(printf '%s\n' "$sentence"{,}) <(sed '/^make.* Error 2$/d; s/.*\*\*\* //' "$work/said")
}

# without KDIR OPTIONS SYMBOLS: print a copy of KDIR that lacks what these two patterns match.
without() {
	local kdir=$work/lean/src/${1##*/}

	rm -rf "$work/lean"
	cp -al "${1%/src/*}" "$work/lean" &&
		sed -i -E "/CONFIG_($2)(_MODULE)?[= ]/d" \
			"$kdir"/{.config,include/config/auto.conf,include/generated/autoconf.h} &&
		sed -i -E "\\%\t($3)%d" "$kdir/Module.symvers" && echo "$kdir"
}

builds_without_buses() {
	local kdir

	kdir=$(without "$1" 'DRM_MIPI_DSI|DRM_GEM_(SHMEM|DMA)_HELPER|DRM_DISPLAY_(DP_AUX_BUS|DP_HELPER|HELPER)' \
		'(devm_)?mipi_dsi_|drivers/gpu/drm/display/') &&
		build "$kdir" "${arm64[@]}" && made_all_but co5300-dsi co5300-spi &&
		said "drm-panels-co5300-dsi is left out: this kernel lacks CONFIG_DRM_MIPI_DSI" \
			"drm-panels-co5300-spi is left out: this kernel lacks CONFIG_DRM_GEM_SHMEM_HELPER or CONFIG_DRM_GEM_DMA_HELPER"
}

# Like a vendor's kernel for SPI alone. The symbols are gone too, so nothing may link to them.
builds_without_panels() {
	local kdir

	kdir=$(without "$1" 'DRM_PANEL|SPI_MEM|DRM_GEM_SHMEM_HELPER|DRM_FBDEV_EMULATION' \
		'(devm_|__devm_|of_)?drm_(find_)?panel|spi_mem_|drm_gem_shmem_|drm_fbdev_|drm_fb_helper_') &&
		build "$kdir" "${arm64[@]}" && made_all_but co5300-dsi edp ltk104xgnct17 &&
		said "drm-panels-"{co5300-dsi,edp,ltk104xgnct17}" is left out: this kernel lacks CONFIG_DRM_PANEL"
}

warns_without_kms_helper() {
	local kdir

	kdir=$(without "$1" DRM_KMS_HELPER 'drm_atomic_helper_') &&
		build "$kdir" "${arm64[@]}" && made_all_but co5300-spi &&
		grep -q 'without CONFIG_DRM_KMS_HELPER' "$work/copy/drivers/common/drm-panels-common.ko"
}

# keeps_spi_driver SOURCE DEFCONFIG: with that configuration, unchanged, the SPI driver compiles.
keeps_spi_driver() {
	local objects=$work/defconfig others=(CONFIG_DRM_PANELS_{EDP,LTK104XGNCT17,CO5300_DSI}"=")

	rm -rf "$work/copy"
	copy_sources "$work/copy" &&
		make -s -j"$JOBS" -C "$1" O="$objects" "${arm[@]}" "$2" modules_prepare &&
		make -s -j"$JOBS" -C "$objects" M="$work/copy" "${arm[@]}" "${NO_DEBUG_INFO[@]}" \
			"${others[@]}" KBUILD_MODPOST_WARN=1 modules &>"$work/said" &&
		! grep -E 'co5300-spi is left out|: warning:' "$work/said" &&
		ls "$work/copy/drivers/co5300/drm-panels-co5300-spi.ko" && return
	cat "$work/said"
	return 1
}

# By the steps in Documentation/install.md, on a kernel with nothing else switched on.
builds_in_tree() {
	local option name

	# The files are links to the cached source: sed -i replaces one, >> would write through.
	cp -al "$1" "$tree" && copy_sources "$work/sources" &&
		cp -r "$work/sources/drivers" "$tree/$folder/drm-panels" &&
		sed -i "\$a source \"$folder/drm-panels/Kconfig\"" "$tree/$folder/Kconfig" &&
		sed -i '$a obj-y += drm-panels/' "$tree/$folder/Makefile" || return
	{
		printf 'CONFIG_%s=y\n' DRM DRM_FBDEV_EMULATION BACKLIGHT_CLASS_DEVICE SPI
		echo CONFIG_DRM_PANELS_QUIRKS=y
		all_but | tr a-z- A-Z_ | sed 's/.*/CONFIG_DRM_PANELS_&=y/'
	} >"$work/wanted"
	{
		"${kmake[@]}" KCONFIG_ALLCONFIG="$work/wanted" allnoconfig &&
			"${kmake[@]}" prepare && "${kmake[@]}" W=1 "$folder/drm-panels/"
	} >"$work/said" 2>&1
	said || return

	# Kconfig must bring in all that the table of modules asks for.
	for option in DRM_DISPLAY_DP_{AUX_BUS,HELPER} $("$TOP/scripts/list-panels.sh" | cut -d ' ' -f 5-); do
		grep -qxE "CONFIG_($option)=y" "$work/objects/.config" || { echo "no $option" && return 1; }
	done
	[ "$(grep -c 'select DRM_KMS_HELPER' "$TOP/drivers/Kconfig")" = \
		"$("$TOP/scripts/list-panels.sh" | cut -d ' ' -f 2 | sort -u | wc -l)" ] ||
		{ echo "a driver does not select DRM_KMS_HELPER" && return 1; }
	for name in $(cd "$work/sources/drivers" && find . -name '*.c' -printf '%P\n'); do
		ar t "$work/objects/$folder/drm-panels/built-in.a" | grep "/${name%.c}.o\$" ||
			{ echo "$name is not built in" && return 1; }
	done
}

# From Linux 7.4, DRM_PANEL can be a module. A built-in driver could not link to it then.
follows_modular_drm_panel() {
	sed -i '/^config DRM_PANEL$/,/^$/s/\tbool$/\tdef_tristate m/' "$tree/$folder/Kconfig" &&
		sed -i '/select DRM_PANEL$/d' "$tree/$folder/../bridge/Kconfig" &&
		printf 'CONFIG_%s=y\n' MODULES DRM BACKLIGHT_CLASS_DEVICE SPI DRM_PANELS_CO5300_SPI \
			>"$work/wanted" &&
		"${kmake[@]}" KCONFIG_ALLCONFIG="$work/wanted" allnoconfig &&
		diff <(printf 'CONFIG_DRM_PANEL%s=m\n' '' S_{COMMON,CO5300,CO5300_SPI}) \
			<(grep -E '^CONFIG_DRM_PANEL(S_CO.*)?=' "$work/objects/.config")
}

if [ "$(dpkg --print-architecture)" != amd64 ]; then
	skip "kernels" "needs amd64"
	finish
fi
need_packages gcc-12 gcc-aarch64-linux-gnu gcc-arm-linux-gnueabihf make libc6-dev flex bison bc \
	ccache libelf1 kmod qemu-user libssl-dev
export PATH=/usr/lib/ccache:$PATH CCACHE_DIR=$COMPILED CCACHE_MAXSIZE=$COMPILED_MAX
# In the cache, where hard links reach the kernels, and under one name, as ccache goes by paths.
lock check-kernels
work=$CACHE/check-kernels
rm -rf "$work" && mkdir "$work" || exit
trap 'rm -rf "$work"' EXIT
tree=$work/linux
folder=drivers/gpu/drm/panel
kmake=(make -s -j"$JOBS" -C "$tree" O="$work/objects" "${arm64[@]}")

amd64_old=$(debian_headers amd64 linux-headers-amd64) &&
	amd64_new=$(debian_headers amd64 linux-headers-6.12-amd64) &&
	arm64_new=$(debian_headers arm64 linux-headers-6.12-arm64) &&
	arm_old=$(debian_headers armhf linux-headers-armmp) &&
	arm_new=$(debian_headers armhf linux-headers-6.12-armmp) &&
	source=$(kernel_source 6.12) || exit

check "${amd64_old##*/}" builds X86-64 "$amd64_old"
check "${amd64_new##*/}" builds X86-64 "$amd64_new"
check "${arm64_new##*/}" builds AArch64 "$arm64_new" "${arm64[@]}"
check "the eDP driver uses the AUX bus of 6.12" uses_aux_bus
check "${arm_old##*/}" builds ARM "$arm_old" "${arm[@]}"
check "the eDP driver uses the AUX bus of 6.1" uses_aux_bus
check "${arm_new##*/}" builds ARM "$arm_new" "${arm[@]}"
check "a 64-bit division would fail the arm build" refuses_long_division "$arm_new"
for release in 4.19 5.15 6.0; do
	check "make stops at Linux $release" refuses_release "$amd64_old" "${release%.*}" "${release#*.}"
done
check "without DSI, GEM helpers and the AUX bus: eDP and LVDS" builds_without_buses "$arm64_new"
check "without DRM_PANEL, shmem, spi-mem and fbdev: the SPI driver" builds_without_panels "$arm64_new"
check "without the KMS helper: the panels, with a warning" warns_without_kms_helper "$arm64_new"
for defconfig in {imx_v6_v7,omap2plus,sunxi}_defconfig; do
	check "$defconfig keeps the SPI driver" keeps_spi_driver "$source" "$defconfig"
done
if newest=$(backports_kernel); then
	check "the newest headers, of $newest" builds_on_newest
else
	skip "the newest headers" "Debian's backports cannot be reached"
fi
check "built into a kernel tree through Kconfig" builds_in_tree "$source"
check "with DRM_PANEL as a module, the SPI driver is one too" follows_modular_drm_panel
finish

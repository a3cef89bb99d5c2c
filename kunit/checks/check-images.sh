#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What can be shown of the Yocto layer and the Buildroot tree without either tool, as Debian has none.
# The kernel's Kconfig and the boards' trees are real. The root filesystems are only lists of modules.
# shellcheck disable=SC2317,SC2016 # the cases are called through check; some $ must stay text
set -uo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=kunit/checks/tap.sh
. "$TOP/kunit/checks/tap.sh"

need_packages gcc make libc6-dev flex bison cpp device-tree-compiler python3 python3-kconfiglib
KERNEL=$(KERNEL='' chosen_source) || exit
# shellcheck source=kunit/checks/overlays/trees.sh
. "$TOP/kunit/checks/overlays/trees.sh"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit
LAYER=$TOP/images/meta-drm-panels
MANGO=mangopi-mq-r-toq206xvt-01-qspi EVK=imx8mp-evk-ltk104xgnct17-lvds PI=rpi-toq206xvt-01-spi
PI_DSI=rpi-toq206xvt-01-dsi EDP=imx8mp-evk-dw1562b5z0-sn65dsi86
EXTLINUX='label a\n  kernel /boot/zImage\n  devicetreedir /boot\n'

mkdir trees kernel hosttools 'my overlays'
for board in mangopi-mq-r imx8mp-evk rpi4; do
	compile_tree "${BOARD_SOURCE[$board]}" "trees/$board.dtb" || exit
done
cp trees/mangopi-mq-r.dtb trees/variant.dtb

# All that a task of bitbake can run: a part of its HOSTTOOLS, what the layer adds, and dtc-native.
for tool in awk basename bash cat cmp cp cpp cut diff dirname echo env find flock grep head install ln \
	mkdir mktemp mv printf readlink realpath rm rmdir sed sh sort tail touch tr true uname xargs \
	$(sed -n 's/^HOSTTOOLS += "\(.*\)"/\1/p' "$LAYER/conf/layer.conf") dtc fdt{get,put,overlay}; do
	ln -s "$(type -P "$tool")" hosttools/ || exit
done
ln -s "$(type -P "$PYTHON")" hosttools/python3

# image OVERLAY [SETTING=VALUE...] STEP...
image() {
	local settings=("DRM_PANELS_OVERLAY=$1")

	shift
	while [[ $1 == [A-Z]*=* ]]; do
		settings+=("DRM_PANELS_$1")
		shift
	done
	env -i PATH="$work/hosttools" "${settings[@]}" "$TOP/scripts/image.sh" "$@"
}

# fails TEXT COMMAND...: with one error, which has this text.
fails() {
	! "${@:2}" &>said && cat said && [ "$(grep -c 'error: ' said)" = 1 ] && grep -qF -- "$1" said
}

# own NAME SED-SCRIPT: a user's copy of the MangoPi's overlay.
own() {
	sed "$2" "$TOP/dts/allwinner/$MANGO.dtso" >"my overlays/$1.dtso"
}

# rootfs DIR MODULE...
rootfs() {
	local folder=$1/lib/modules/6.12.0

	rm -rf "$1" && mkdir -p "$folder" && touch "$folder/modules.alias" &&
		printf 'kernel/%s.ko\n' spi-{sun6i,bcm2835} >"$folder/modules.builtin" &&
		printf 'updates/drm-panels-%s.ko.xz: updates/drm-panels-co5300-dsi.ko\n' "${@:2}" >"$folder/modules.dep"
}

# vmlinux FILE PATTERN: a kernel with a driver for each node of the trees, but not for those that
# match. Each compatible is padded as in a struct of_device_id. All of them are in a message too.
vmlinux() {
	local tree all

	all=$(for tree in trees/*.dtb; do dtc -q -O dts "$tree"; done | sed -n 's/^\s*compatible = //p' |
		sed 's/\\0/\n/g; s/", "/\n/g; s/[";]//g' | sort -u)
	{
		grep -vE "$2" <<<"$all" | awk '{ printf "%64s%-128s", "", $0 }'
		xargs printf 'no %s ' <<<"$all"
	} | tr ' ' '\0' >"$1"
}

has_panel() {
	dtc -q -O dts "$1" >decompiled && [ "$(grep -c 'compatible = .*chipone,co5300' decompiled)" = 1 ]
}

# The settings

picks_modules() {
	diff <(printf 'drm-panels-%s\n' co5300-spi co5300-dsi ltk104xgnct17 edp) \
		<(for name in "$PI" "$PI_DSI" "$EVK" "$EDP"; do image "$name" modules; done)
}

dsi_beside_spi() {
	{ cat "$TOP/dts/raspberrypi/$PI_DSI.dtso" && echo '&spi0 { touch { spi-max-frequency = <1>; }; };'; } >both.dtso
	[ "$(image both.dtso modules)" = drm-panels-co5300-dsi ]
}

own mine ''
own other 's/#include "panels.*/compatible = "other,panel";/'
own misfit 's/&pio/\&gpio9/'
own 'a b' ''
check "each overlay needs its own module" picks_modules
check "a DSI panel beside an SPI device needs the DSI module" dsi_beside_spi
own no-speed '/spi-/d; 1i #include <dt-bindings/clock/sun20i-d1-ccu.h>'
check "an SPI panel with no SPI property needs the SPI module" \
	test "$(image 'my overlays/no-speed.dtso' modules)" = drm-panels-co5300-spi
check "an unknown overlay" fails "nor one of: $MANGO" image 'rpi-*' modules
check "a missing file" fails 'there is no file lost.dtso' image lost.dtso modules
check "a compiled overlay" fails "is not an overlay's source" image mine.dtbo modules
check "a name that no boot file can hold" fails 'not "a b"' image 'my overlays/a b.dtso' modules
check "another panel" fails 'describes none of the panels' image 'my overlays/other.dtso' modules
check "an unknown method" fails 'not "uefi"' image "$PI" METHOD=uefi modules
check "parameters without a Pi's firmware" fails 'takes parameters' image "$PI" PARAMETERS=rotation=90 modules

# The kernel's options

kconfig() {
	make -s -C "$KERNEL" O="$work/kernel" ARCH="$1" "$2"
}

# Kbuild, and not the script under test, says whether the driver would be built.
keeps_drivers() {
	local name module

	kconfig "$@" && cp kernel/.config "$2" || return
	for name in "$PI" "$EVK" "$EDP"; do
		cp "$2" kernel/.config && module=$(image "$name" modules) &&
			image "$name" configure kernel/.config && kconfig "$1" olddefconfig &&
			image "$name" check-config kernel/.config &&
			make -s -f kernel/.config -f "$TOP/Kbuild" need-modorder=1 --eval='all:' all >said &&
			! grep "^$module is left out" said &&
			! comm -23 <(grep '=y$' "$2" | sort) <(sort kernel/.config) | grep . || return
	done
	grep -x 'CONFIG_DRM_DISPLAY_DP_AUX_BUS=[ym]' kernel/.config
}

# A driver such as vkms would give the product a second display.
adds_no_device() {
	local option object

	: >said
	option=$(grep -o '^CONFIG_DRM_[A-Z0-9_]*' "$TOP/images/kernel/drm-panels-co5300-spi.cfg") &&
		object=$(grep -rE --include=Makefile "^obj-\\$\\($option\\).*\\.o$" "$KERNEL/drivers/gpu/drm") &&
		grep -c -E 'module_init|module_[a-z_]+_driver' "${object%%/Makefile:*}/$(basename "${object##*[ =]}" .o).c" >said
	[ "$(cat said)" = 0 ]
}

lacks_dependency() {
	kconfig arm allnoconfig && image "$PI" configure kernel/.config && kconfig arm olddefconfig &&
		fails 'drm-panels-co5300-spi needs CONFIG_DRM_SSD130X' image "$PI" check-config kernel/.config
}

for name in {imx_v6_v7,omap2plus,sunxi}_defconfig; do
	check "$name takes each fragment, and loses nothing" keeps_drivers arm "$name"
done
check "arm64's defconfig takes each fragment, and loses nothing" keeps_drivers arm64 defconfig
check "the helpers come from a module that registers no driver" adds_no_device
check "a kernel that drops an option" lacks_dependency
grep -v DRM_MIPI_DSI sunxi_defconfig >no-dsi
check "a kernel with no DSI host" fails 'needs CONFIG_DRM_MIPI_DSI' image "$PI_DSI" check-config no-dsi

# The tree

picks() {
	[ "$(image "${@:2}")" = "trees/$1.dtb" ]
}

check "the tree that the overlay names" picks imx8mp-evk "$EVK" tree trees/*.dtb
check "the tree that the user names" picks variant "$MANGO" TREE=allwinner/variant.dtb tree trees/*.dtb
check "no tree" fails 'builds no device tree' image "$MANGO" tree
check "several trees" fails 'one of: mangopi-mq-r.dtb variant.dtb' image "$MANGO" tree trees/*.dtb
check "another board's tree" fails 'none of these trees is: rpi4.dtb' image "$MANGO" tree trees/rpi4.dtb
check "an unknown tree" fails 'lost is not one of' image "$MANGO" TREE=lost tree trees/*.dtb

# The drivers of the backlight, the PWM and the supplies

# lacks OVERLAY PATTERN: check it on a kernel that has built in all other drivers.
lacks() {
	vmlinux vmlinux "$2" && image "$1" built-in vmlinux >compatibles &&
		image "$1" check trees/imx8mp-evk.dtb root compatibles
}

# as_module OVERLAY PATTERN ALIAS
as_module() {
	echo "alias $3 driver" >root/lib/modules/6.12.0/modules.alias && lacks "$1" "$2"
}

rootfs root ltk104xgnct17
printf '#include "nxp/%s.dtso"\n&backlight_lvds { power-supply = <&reg_buck5>; };\n' "$EVK" >pmic.dtso
check "a kernel with every driver" lacks pmic.dtso '^$'
check "no driver for the backlight" fails 'no driver for backlight' lacks "$EVK" pwm-backlight
check "no driver for the PWM" fails 'no driver for pwm' lacks "$EVK" 'imx.*-pwm'
check "no driver for a fixed supply" fails '(regulator-fixed)' lacks "$EVK" regulator-fixed
check "no driver for a PMIC" fails '(nxp,pca9450c)' lacks pmic.dtso pca9450
check "a PMIC that does not supply the panel" lacks "$EVK" pca9450
check "a PMIC's driver as a module" as_module pmic.dtso pca9450 'of:N*T*Cnxp,pca9450c'
check "a PMIC's module that has only its I2C name" as_module pmic.dtso pca9450 i2c:pca9450c
check "without the list, a known driver is still missed" fails 'no driver for pwm' \
	image "$EVK" check trees/imx8mp-evk.dtb root
check "a compressed kernel" fails 'is not an uncompressed kernel' image "$EVK" built-in <(gzip <vmlinux)

# The Yocto layer's shell functions. A variable of bitbake is written as the shell's is.

# task FILE FUNCTION OVERLAY METHOD [VARIABLE=VALUE...]
task() {
	local script

	script=$(sed -n "/^$2() {/,/^}/p" "$LAYER/$1" | sed '1s/.*/task() {/')
	env -i PATH="$work/hosttools" DRM_PANELS_RUN="$TOP/scripts/image.sh" DRM_PANELS_OVERLAY="$3" \
		DRM_PANELS_METHOD="$4" DRM_PANELS_NAME="$3" DRM_PANELS_BOARD_DIR="$work/deploy/drm-panels" \
		B="$work/build" DEPLOYDIR="$work/deploy" IMAGE_ROOTFS="$work/root" "${@:5}" sh -ec '
			normalize_dtb() { echo "$1"; }
			get_real_dtb_path_in_kernel() { echo "$B/$1"; }
			'"$script"'
			task'
}

# yocto_kernel OVERLAY METHOD TREE
yocto_kernel() {
	local class=classes-recipe/drm-panels-kernel.bbclass

	rm -rf build deploy && cp -R trees build && vmlinux build/vmlinux spi && rootfs root co5300-spi &&
		task "$class" drm_panels_merge "$1" "$2" KERNEL_DEVICETREE="imx8mp-evk.dtb $3.dtb" &&
		task "$class" do_deploy:append "$1" "$2"
}

yocto_rootfs() {
	task classes-recipe/drm-panels-image.bbclass drm_panels_finish_rootfs "$@"
}

yocto_configures() {
	local configure=(task classes-recipe/drm-panels-kernel.bbclass drm_panels_configure "$PI" merge)

	mkdir -p build && cp sunxi_defconfig build/.config && "${configure[@]}" KERNEL_CONFIG_COMMAND=true &&
		grep -x CONFIG_SPI_MEM=y build/.config &&
		fails 'needs CONFIG_SPI_MEM' "${configure[@]}" KERNEL_CONFIG_COMMAND='sed -i /SPI_MEM/d build/.config'
}

yocto_merges() {
	yocto_kernel "$work/my overlays/mine.dtso" merge mangopi-mq-r && has_panel build/mangopi-mq-r.dtb &&
		[ build/mangopi-mq-r.dtb -ot "$TOP/Kbuild" ] && cmp {trees,build}/imx8mp-evk.dtb &&
		cmp {trees,deploy/drm-panels}/mangopi-mq-r.dtb && yocto_rootfs "$work/my overlays/mine.dtso" merge
}

yocto_misses() {
	yocto_kernel "$MANGO" merge mangopi-mq-r && rootfs root edp &&
		fails 'drm-panels-co5300-spi, which was left out' yocto_rootfs "$MANGO" merge &&
		rootfs root co5300-spi && sed -i /sun6i/d root/lib/modules/*/modules.builtin &&
		fails 'has no driver for' yocto_rootfs "$MANGO" merge && yocto_rootfs "$MANGO" merge DRM_PANELS_FORCE=1
}

yocto_extlinux() {
	yocto_kernel "$MANGO" extlinux mangopi-mq-r && cmp {trees,build}/mangopi-mq-r.dtb &&
		fails 'has no /boot/extlinux/extlinux.conf' yocto_rootfs "$MANGO" extlinux &&
		mkdir -p root/boot/extlinux && cp trees/*.dtb root/boot/ &&
		printf 'LABEL a\n\tKERNEL ../zImage\n\tFDT ../rpi4.dtb\n' >root/boot/extlinux/extlinux.conf &&
		fails 'but this board is raspberrypi' yocto_rootfs "$MANGO" extlinux &&
		sed -i s/rpi4/mangopi-mq-r/ root/boot/extlinux/extlinux.conf && yocto_rootfs "$MANGO" extlinux &&
		grep "FDTOVERLAYS $MANGO.dtbo" root/boot/extlinux/extlinux.conf
}

yocto_pi() {
	local settings=("$PI" raspberrypi DRM_PANELS_PARAMETERS='rotation=90 three-wire=off te-gpio=23')

	yocto_kernel "$PI" raspberrypi rpi4 && install -D /dev/null deploy/bootfiles/config.txt &&
		task dynamic-layers/raspberrypi/recipes-bsp/bootfiles/rpi-config_%.bbappend drm_panels_enable \
			"${settings[@]}" BOOTFILES_DIR_NAME=bootfiles &&
		grep -x "dtoverlay=$PI,rotation=90,te-gpio=23" deploy/bootfiles/config.txt &&
		[ "$(ls deploy/bootfiles)" = config.txt ] && has_panel "deploy/$PI.dtbo" && yocto_rootfs "${settings[@]}"
}

# From only the files in its SRC_URI. A Bash script in the package would fail Yocto's checks.
yocto_tools() {
	local recipes=$LAYER/recipes-kernel/drm-panels

	mkdir source && grep -ohP 'file://\K\w+(?=;subdir)' "$recipes"/drm-panels{.inc,-tools.bb} |
		(cd "$TOP" && xargs cp -R -t "$work/source") &&
		grep "md5=$(md5sum <source/LICENSE | cut -c 1-32)" "$recipes/drm-panels.inc" &&
		task recipes-kernel/drm-panels/drm-panels-tools.bb do_install '' '' D="$work/tools" S="$work/source" prefix=/usr &&
		tools/usr/bin/drm-panels --tree trees/rpi4.dtb check "$PI" && ! grep -r '^#!.*bash' tools
}

check "Yocto: the kernel is configured, then checked" yocto_configures
check "Yocto: the user's overlay is merged into one tree" yocto_merges
check "Yocto: an overlay that does not fit" fails 'lacks: gpio9' \
	yocto_kernel "$work/my overlays/misfit.dtso" merge mangopi-mq-r
check "Yocto: an image without the panel's or the host's driver" yocto_misses
check "Yocto: extlinux.conf" yocto_extlinux
check "Yocto: config.txt, with parameters" yocto_pi
check "Yocto: the command's package" yocto_tools

# The Buildroot tree, under a stand-in for Buildroot.

export BR2_EXTERNAL_DRM_PANELS_PATH=$TOP/images/buildroot

# defconfig TREE OVERLAY [LINE...]: an output folder in which the kernel is built and installed.
defconfig() {
	rm -rf out && mkdir -p out/{drm-panels,images/rpi-firmware,linux/arch/arm/boot} &&
		rootfs out/target co5300-{dsi,spi} && cp sunxi_defconfig out/linux/.config &&
		vmlinux out/linux/vmlinux spi &&
		cp -R trees out/linux/arch/arm/boot/dts && cp "trees/$1.dtb" out/images/ &&
		install -D -t out/target/boot "trees/$1.dtb" && touch out/images/rpi-firmware/config.txt || return
	printf 'BR2_%s\n' {LINUX_KERNEL,LINUX_KERNEL_DTS_SUPPORT,PACKAGE_DRM_PANELS}=y \
		ROOTFS_DEVICE_CREATION_DYNAMIC_MDEV=y "LINUX_KERNEL_INTREE_DTS_NAME=\"$1\"" \
		"PACKAGE_DRM_PANELS_OVERLAY=\"$2\"" "${@:3}" >out/.config
	CONFIG_='' KCONFIG_CONFIG=out/.config KCONFIG_WARN_UNDEF=y KCONFIG_WARN_UNDEF_ASSIGN=y \
		"$PYTHON" -m olddefconfig "$TOP/kunit/checks/image-builds/Config.in" 2>said && ! grep . said
}

buildroot() {
	make -s -f "$TOP/kunit/checks/image-builds/buildroot.mk" O="$work/out" "$@" rootfs-common
}

buildroot_merges() {
	cp -R 'my overlays' "it's \`here\`" &&
		defconfig mangopi-mq-r "it's \`here\`/mine.dtso" PACKAGE_DRM_PANELS_TOOLS=y && buildroot && buildroot &&
		has_panel out/images/mangopi-mq-r.dtb && cmp out/{images,target/boot}/mangopi-mq-r.dtb &&
		grep -x BR2_LINUX_KERNEL_DTB_OVERLAY_SUPPORT=y out/.config && ! grep '^BR2_PACKAGE_DTC' out/.config &&
		grep -x CONFIG_SPI_MEM=y out/linux/.config && out/target/usr/bin/drm-panels list --all | grep "$MANGO"
}

# With a modprobe that only prints its arguments.
buildroot_loads() {
	install -D /dev/stdin bin/modprobe <<<$'#!/bin/sh\necho "modprobe $*"' &&
		sed 's|/usr/lib/|out/target&|' out/target/etc/init.d/S11drm-panels >init &&
		PATH=$work/bin:$PATH sh init start | grep 'modprobe -a drm-panels-co5300-spi$' &&
		[ ! -e out/target/etc/modules-load.d ]
}

buildroot_for_doctor() {
	local fstab=out/target/etc/fstab

	defconfig rpi4 '' PACKAGE_DRM_PANELS_TOOLS=y PACKAGE_PYTHON3=y &&
		grep -x BR2_PACKAGE_DTC_PROGRAMS=y out/.config && sed -i /DEBUG_FS/d out/linux/.config &&
		install -D /dev/stdin "$fstab" <<<'sysfs /sys sysfs defaults 0 0' && buildroot && buildroot &&
		grep -x CONFIG_DEBUG_FS=y out/linux/.config &&
		diff <(printf '%s\n' /sys /sys/kernel/debug) <(cut -d ' ' -f 2 "$fstab")
}

buildroot_extlinux() {
	local folder=out/target/boot/extlinux

	defconfig mangopi-mq-r "$MANGO" PACKAGE_DRM_PANELS_METHOD_EXTLINUX=y &&
		buildroot POST_BUILD_SCRIPT="mkdir $folder && printf '$EXTLINUX' >$folder/extlinux.conf" &&
		diff <(printf %b "$EXTLINUX  fdtoverlays $MANGO.dtbo\n") "$folder/extlinux.conf" &&
		has_panel "$folder/$MANGO.dtbo" && ! find out/target -name '*.bak' | grep . &&
		cmp {trees,out/target/boot}/mangopi-mq-r.dtb
}

buildroot_pi() {
	local boot=out/images/rpi-firmware

	defconfig rpi4 "$PI" PACKAGE_RPI_FIRMWARE=y 'PACKAGE_DRM_PANELS_PARAMETERS="rotation=90"' && buildroot &&
		diff <(echo "dtoverlay=$PI,rotation=90") "$boot/config.txt" && has_panel "$boot/overlays/$PI.dtbo" &&
		buildroot BR2_PACKAGE_DRM_PANELS_PARAMETERS= && diff <(echo "dtoverlay=$PI") "$boot/config.txt" &&
		[ "$(find "$boot" -type f | wc -l)" = 2 ] &&
		fails 'rotation takes 0|90|180|270' buildroot BR2_PACKAGE_DRM_PANELS_PARAMETERS=rotation=45
}

buildroot_misses() {
	defconfig mangopi-mq-r "$MANGO" && vmlinux out/linux/vmlinux regulator-fixed &&
		! buildroot &>said && grep -F 'has no driver for' said | grep -F '(regulator-fixed)'
}

# stops TEXT VARIABLE=VALUE: before any step runs.
stops() {
	defconfig rpi4 "$PI" && ! buildroot -n "$2" &>said && grep -F "$1" said
}

drivers_only() {
	defconfig rpi4 '' && buildroot && cmp {trees,out/images}/rpi4.dtb && cmp sunxi_defconfig out/linux/.config &&
		[ ! -e out/target/etc/fstab ]
}

check "Buildroot: the user's overlay is merged, once in two builds" buildroot_merges
check "Buildroot: the init script loads the driver, and none unloads it" buildroot_loads
check "Buildroot: the command brings debugfs, and with Python dtc" buildroot_for_doctor
check "Buildroot: extlinux.conf, after the board's script" buildroot_extlinux
check "Buildroot: config.txt, with parameters" buildroot_pi
check "Buildroot: an image without the supply's driver" buildroot_misses
check "Buildroot: an unknown overlay" stops '"lost" is neither' BR2_PACKAGE_DRM_PANELS_OVERLAY=lost
check "Buildroot: no mdev or udev" stops 'needs mdev or udev' BR2_ROOTFS_DEVICE_CREATION_DYNAMIC_MDEV=
check "Buildroot: no overlay changes neither kernel nor tree" drivers_only
finish

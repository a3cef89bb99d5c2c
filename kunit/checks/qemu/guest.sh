# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Building a guest around Debian's stock kernel, and booting it. Its files go into $OUT.
# Source lib.sh, debian-kernel.sh and board.sh first.

HERE=$TOP/kunit/checks/qemu
# For a boot that hangs. One that works takes a tenth of this on an idle machine.
BOOT_TIMEOUT_S=900

# choose_guest arm64|armhf: set the variables that the other functions use.
choose_guest() {
	arch=$1
	case $arch in
	arm64) kernel_arch=arm64 triplet=aarch64-linux-gnu flavour=arm64 qemu=qemu-system-aarch64 ;;
	armhf) kernel_arch=arm triplet=arm-linux-gnueabihf flavour=armmp qemu=qemu-system-arm ;;
	esac

	kdir=$(debian_headers "$arch" "linux-headers-6.12-$flavour") || return
	release=${kdir##*/linux-headers-}
	# Only some architectures have a signed kernel too.
	image=$(debian_unpack "$arch" "linux-image-$release$([ "$arch" = armhf ] || echo -unsigned)") || return
	stock=$image/lib/modules/$release
	build=$OUT/$release/build
	root=$OUT/$release/root
	modules=$root/lib/modules/$release
}

# add_modules NAME...: put them into the guest, with the modules that they depend on.
add_modules() {
	local name file needs

	for name; do
		file=$(find "$build" "$stock" -name "${name//[-_]/[-_]}.ko*" -print -quit)
		if [ -z "$file" ]; then
			grep "/${name//[-_]/[-_]}.ko$" "$stock/modules.builtin" >/dev/null && continue
			die "$release has no module $name"
		fi
		name=$(basename "${file%.xz}")
		[ ! -e "$modules/$name" ] || continue
		xz -dcf "$file" >"$modules/$name" || return
		IFS=, read -ra needs < <(modinfo -F depends "$modules/$name")
		add_modules "${needs[@]}" || return
	done
}

# build_modules MAKE-VARIABLE...
build_modules() {
	say "Building the modules for $release"
	link_sources "$build" Kbuild drivers dts kunit &&
		make -s -j"$JOBS" -C "$kdir" M="$build" ARCH="$kernel_arch" CROSS_COMPILE="$triplet-" \
			QUIRKS=y "${NO_DEBUG_INFO[@]}" "$@" modules >&2
}

build_client() {
	local headers

	headers=$(debian_unpack "$arch" libdrm-dev)/usr/include &&
		"$triplet-gcc" -O2 -Wall -Werror -D_FILE_OFFSET_BITS=64 -I"$headers" -pthread \
			-o "$root/bin/client" "$HERE"/*.c
}

# build_initramfs MODULE...
build_initramfs() {
	local package dir

	rm -rf "$root"
	mkdir -p "$modules" && add_modules "$@" &&
		cp "$stock"/modules.{order,builtin,builtin.modinfo} "$modules" &&
		depmod -b "$root" "$release" || return
	for package in busybox-static bash-static libc6 libdrm2 libdrm-tests; do
		dir=$(debian_unpack "$arch" "$package") &&
			tar -C "$dir" -c --exclude={share,gconv} . | tar -C "$root" -x || return
	done
	build_client &&
		cp "$TOP"/{kunit/board/guest/{lib,edit-overlay,qemu-*}.sh,drivers/modules.mk} "$root" &&
		install "$root/qemu-init.sh" "$root/init" &&
		(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$root.cpio"
}

# boot NAME KERNEL-ARGUMENTS QEMU-ARGUMENT...: with the tree $OUT/NAME.dtb. Sets log.
boot() {
	local start=$SECONDS

	log=$OUT/$1.log
	say "Booting $1; its console goes to $log"
	timeout --foreground -k 5 "$BOOT_TIMEOUT_S" "$qemu" -nodefaults -display none -no-reboot \
		"${@:3}" -dtb "$OUT/$1.dtb" -kernel "$image/boot/vmlinuz-$release" -initrd "$root.cpio" \
		-append "printk.time=0 printk.devkmsg=on oops=panic panic=-1 cryptomgr.notests $2" </dev/null 2>&1 |
		stdbuf -oL tr -d '\r' >"$log"
	say "It took $((SECONDS - start)) s"
}

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# drm-panels doctor on a kernel that loads only modules signed with its own key.
# shellcheck disable=SC2317 # the cases are called through check
# shellcheck source=kunit/suites/shell/doctor.sh
. "$TOP/kunit/suites/shell/doctor.sh"

LVDS=drm-panels-ltk104xgnct17
KERNEL_BUILD=$(dirname "$(readlink -f "$BOARD/linux")")
KERNEL_KEY=("$KERNEL_BUILD"/certs/signing_key.{pem,x509})

# sign KEY CERTIFICATE MODULE...: a signed copy of each goes into $MODULES.
sign() {
	local module

	for module in "${@:3}"; do
		"$KERNEL_BUILD/scripts/sign-file" sha256 "$1" "$2" "$module" "$MODULES/${module##*/}" || return
	done
}

unsigned() {
	! modprobe "$LVDS" && finds "signature rejected" 'is unsigned' 'unsigned module is rejected' mokutil
}

foreign_key() {
	openssl req -x509 -newkey rsa:2048 -nodes -subj '/CN=Foreign key' -outform DER \
		-keyout "$TMPDIR/key" -out "$TMPDIR/certificate" 2>/dev/null &&
		sign "$TMPDIR/key" "$TMPDIR/certificate" "${drivers[@]}" && ! modprobe "$LVDS" &&
		finds "signature rejected" 'signed by "Foreign key"' 'unavailable key is rejected'
}

# The log still holds the unsigned module's rejection, which says nothing of this one.
kernel_key() {
	sign "${KERNEL_KEY[@]}" "${drivers[@]}" && finds "module not loaded" && follow_advice &&
		[ -d /sys/kernel/debug/drm-panels/lvds-panel ]
}

# The board's own modules have to get in too.
mapfile -t board < <(modprobe -D drm-panels-board | awk '$1 == "insmod" { print $2 }')
drivers=("$BOARD/lib/modules/$RELEASE"/{drm-panels-common,$LVDS}.ko)
install_modules "$RELEASE" common ltk104xgnct17
sign "${KERNEL_KEY[@]}" "${board[@]}"
for module in "${board[@]}"; do
	insmod "$MODULES/${module##*/}"
done
wire leadtek

check "signature rejected: a key that the kernel does not trust" foreign_key
cp "${drivers[@]}" "$MODULES/"
dmesg --clear
check "signature rejected: unsigned" unsigned
check "signed with the kernel's key, it loads" kernel_key
finish

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Why a driver's module is not loaded.

# Print the files that modprobe would load for module $1, its own last.
# Unlike modinfo, modprobe honours MODPROBE_OPTIONS.
module_files() {
	modprobe -D "$1" 2>/dev/null | awk '$1 == "insmod" { print $2 }'
}

# Print a row like those of PANELS for each alias of the installed modules. They may know a panel
# that this command was installed without, while PANELS still names a module that is not built.
installed_panels() {
	{ say "$PANELS" && modprobe -c 2>/dev/null; } | awk '
		$2 ~ /^drm-panels-/ { name = $2; gsub(/-/, "_", name); $1 = ""; row[name] = $0 }
		$1 == "alias" && ($3 in row) && sub(/^of:N\*T\*C/, "", $2) && $2 !~ /\*/ {
			print $2 row[$3]
		}'
}

report_not_built() {
	if [ -n "$(module_files drm-panels-common)" ]; then
		cause "module not built" "kernel $RELEASE has drm-panels-common but no $1" \
			"The build leaves it out unless the kernel has $(about_module "$1" 5- | sed 's/|/ or /' | commas); its output names the one missing." \
			"Enable that in the kernel, then build and install the modules again."
		return
	fi
	if [ "$(uname -m)" = aarch64 ] && [ "$(getconf LONG_BIT 2>/dev/null)" = 32 ]; then
		cause "module not built" "kernel $RELEASE is 64-bit, but the system is 32-bit and cannot build modules for it" \
			"On a Raspberry Pi up to the 4, put arm_64bit=0 in config.txt and reboot." \
			"On a Pi 5 or another board, install the 64-bit system."
		return
	fi
	set -- "module not built" "there is no $1 for kernel $RELEASE"
	[ -e "/lib/modules/$RELEASE/build" ] ||
		set -- "$@" "Install this kernel's headers (Debian: apt install linux-headers-$RELEASE)."
	cause "$@" "With DKMS, run \"dkms autoinstall\"; a failed build leaves /var/lib/dkms/drm-panels/*/build/make.log." \
		"Without it, run \"make && make install\" in the source."
}

signatures_enforced() {
	grep -qsE '^Y$|\[(integrity|confidentiality)\]' /sys/module/module/parameters/sig_enforce \
		/sys/kernel/security/lockdown
}

# Report if the kernel will not take file $1 for its signature; fail if it would.
examine_signature() {
	local line signer kind detail

	signer=$(modinfo -F signer "$1" 2>/dev/null) || true
	# These lines do not name the module, so take only one that fits it.
	[ -n "$signer" ] && kind='module with [a-z ]*' || kind='unsigned module'
	line=$(logged oading "Loading of $kind is rejected|unsigned module loading is restricted")
	if [ -z "$signer" ] && { [ -n "$line" ] || signatures_enforced; }; then
		detail="$1 is unsigned, and this kernel loads only signed modules"
	elif [ -n "$line" ]; then
		detail="$1 is signed by \"$signer\", whose key this kernel seems not to trust"
	else
		return 1
	fi
	cause "signature rejected" "$detail${line:+
$line}" \
		"With DKMS and Secure Boot: mokutil --import /var/lib/dkms/mok.pub, reboot and confirm." \
		"Otherwise sign the modules with the kernel's own key (scripts/sign-file), or boot without enforcement."
}

# Print module name $1 as the kernel spells it.
kernel_name() {
	local name=${1##*/}

	while [ "$name" != "${name#*-}" ]; do
		name=${name%%-*}_${name#*-}
	done
	say "${name%%.ko*}"
}

# Report if the kernel will not take file $1; fail if there is no known reason.
examine_module_file() {
	local built line

	built=$(modinfo -F vermagic "$1" 2>/dev/null) || true
	line=$(logged "$(kernel_name "$1"): " 'version magic|disagrees about version|Unknown symbol|section size must match')
	if [ -n "$line" ] || { [ -n "$built" ] && [ "${built%% *}" != "$RELEASE" ]; }; then
		cause "module built for another kernel" "$1 is for ${built%% *}, and does not match the running $RELEASE${line:+
$line}" "Build it again against this kernel's headers: \"dkms install --force\" after \"dkms build --force\", or \"make clean && make && make install\"."
	else
		examine_signature "$1"
	fi
}

# examine_module MODULE BUS
examine_module() {
	local files file

	if [ -d "/sys/module/$(kernel_name "$1")" ]; then
		cause "module lacks this bus" "$1 is loaded, but has no driver on the $2 bus" \
			"Build it again against this kernel's headers, or move the panel to a bus that it serves."
		return
	fi
	if ! command -v modprobe >/dev/null; then
		cause "module not loaded" "$1 is not loaded, and there is no modprobe" "Install kmod."
		return
	fi
	files=$(module_files "$1")
	if [ -z "$files" ]; then
		report_not_built "$1"
		return
	fi
	for file in $files; do
		[ ! -d "/sys/module/$(kernel_name "$file")" ] || continue
		if [ ! -e "$file" ]; then
			cause "module not built" "$file is listed, but gone" "Install the modules again."
			return
		fi
		examine_module_file "$file" && return
	done
	if modprobe -c 2>/dev/null | grep -qx "blacklist $(kernel_name "$1")"; then
		cause "module blacklisted" "$1 is not loaded by its alias" \
			"Remove its blacklist entry from /etc/modprobe.d or the kernel's command line."
	else
		cause "module not loaded" "$1 is installed, but nothing loaded it" "Run: modprobe $1" \
			"udev does that at boot; on a system without it, list the module in /etc/modules."
	fi
}

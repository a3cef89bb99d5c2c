# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Where Armbian's boot script finds things. DietPi's and Orange Pi's do the same.

loader_tree() {
	local name file

	name=$(setting fdtfile)
	if [ -z "$name" ]; then
		say "$BOOT_FOLDER/dtb"
		return
	fi
	# Some families' scripts add the vendor's folder, and some take it off.
	for file in "$BOOT_FOLDER/dtb/$name" "$BOOT_FOLDER"/dtb/*/"$name" "$BOOT_FOLDER/dtb/${name##*/}" \
		"$BOOT_FOLDER/dtb/$name"; do
		[ ! -f "$file" ] || break
	done
	say "$file"
}

loader_home() {
	say "$BOOT_FOLDER/overlay-user"
}

loader_overlays() {
	local name prefix file

	# Some families' scripts try several prefixes, or none.
	for name in $(setting overlays); do
		for prefix in $(setting overlay_prefix) ''; do
			for file in "$BOOT_FOLDER"/dtb/*/overlay/"${prefix:+$prefix-}$name.dtbo" \
				"$BOOT_FOLDER/dtb/overlay/${prefix:+$prefix-}$name.dtbo"; do
				[ ! -f "$file" ] || { say "$file" && break 2; }
			done
		done
	done
	for name in $(setting overlay); do
		say "$(loader_home)/$name.dtbo"
	done
}

# U-Boot runs boot.scr; boot.cmd is only its source.
loader_prepare() {
	local script word

	for script in "$BOOT_FOLDER/boot.scr" "$BOOT_FOLDER/boot.cmd"; do
		[ -f "$script" ] || continue
		for word in user_overlays "${BOOT_FILE##*/}"; do
			file_holds "$script" "$word" ||
				die "$script does not read $word, so it would not load the overlay; use \"drm-panels merge\" instead"
		done
		return
	done
	case ${BOOT_FILE##*/} in
	armbianEnv.txt | dietpiEnv.txt | orangepiEnv.txt)
		warn "there is no boot.scr beside $BOOT_FILE, so nothing shows that the boot loader reads it"
		;;
	*) die "there is no boot.scr that reads $BOOT_FILE; use \"drm-panels merge\" instead" ;;
	esac
}

loader_doubts() {
	:
}

loader_knows_generator() {
	false
}

loader_advice() {
	:
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# A connector that the kernel's command line has switched off, or given another mode.

# Print the video= word of the kernel's command line that applies to connector $1.
video_word() {
	tr ' ' '\n' </proc/cmdline | awk -v name="${1##*/card}" '
		BEGIN { sub(/^[0-9]+-/, "", name) }
		index($0, "video=" name ":") == 1 { own = $0 }
		/^video=[0-9][^:]*$/ { any = $0 }
		END { print own != "" ? own : any }'
}

# Print the size of the mode that connector $1 is sent, and "invented" if DRM has made that mode.
mode_in_use() {
	local card=${1##*/card}

	awk -v name="${card#*-}" '
		/^[a-z]+\[/ { kind = substr($1, 1, index($1, "[") - 1); object = $2 }
		kind == "crtc" && $1 == "mode:" {
			# DRM_MODE_TYPE_USERDEF without DRM_MODE_TYPE_DRIVER
			mode[object] = $5 "x" $9 ($13 ~ /^0x[23].$/ ? " invented" : "")
		}
		kind == "connector" && object == name && sub(/^\tcrtc=/, "") { print mode[$0] }
	' "$DEBUGFS/dri/${card%%-*}/state" 2>/dev/null
}

# Report it if connector $1 is forced off; fail if it is not. A panel is always connected.
examine_forced_off() {
	local card=${1##*/card} word

	grep -qsx off "$DEBUGFS/dri/${card%%-*}/${card#*-}/force" || return 1
	word=$(video_word "$1")
	cause "connector forced off" "${1##*/} is switched off${word:+ by $word on the command line}" \
		${word:+"Take $word out of the kernel's command line, and reboot."} \
		"Until then, run: echo detect >$1/status"
}

examine_mode() {
	local used word

	used=$(mode_in_use "$1")
	read_value "$1/modes"
	[ -n "$used" ] && [ "$used" != 0x0 ] && [ "$used" != "$VALUE" ] || return 0
	word=$(video_word "$1")
	cause "foreign mode" "${1##*/} is sent a ${used% *} mode that is not the panel's own ${VALUE:-mode}${word:+, because of $word}" \
		"Take the size out of any video= on the kernel's command line, or out of the program's settings." \
		"To turn the picture, use the panel's rotation property, or video=CONNECTOR:rotate=N with no size."
}

# An eDP host may fail to train its link, and tell only the log.
examine_training() {
	local line

	line=$(logged '' '[Ll]ink.train.*(fail|timeout)|(fail|unable).* link.train')
	[ -n "$line" ] || return 1
	cause "link training failed" "the host has logged: $line" \
		"Check the cable, the order and polarity of the lanes, and how many lanes the host's node names." \
		"If that line is from before a repair, reboot."
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Changing files on the boot partition: all are written and read back before the first is renamed.

# Wait for any other run that is changing this boot file.
lock_boot_folder() {
	command -v flock >/dev/null || return 0
	exec 9<"${BOOT_FILE%/*}/"
	flock 9
}

begin_changes() {
	STAGED='' STEPS=''
	trap 'drop_staged; rm -rf "$WORK"' EXIT
}

drop_staged() {
	local file

	printf %s "$STAGED" | while read -r file; do
		[ ! -f "$file.drm-panels.new" ] || rm -f "$file.drm-panels.new"
	done
}

in_root() {
	case $1/ in
	"$ROOT"/*) ;;
	*) return 1 ;;
	esac
}

# Print where $1 really is. An image's absolute link must not lead to this system's files.
real_path() {
	local real

	if ! real=$(readlink -f "$1"); then
		[ ! -L "$1" ] || die "$1 is a broken link"
		real=$(real_path "$(dirname "$1")") || exit
		real=$real/${1##*/}
	fi
	if in_root "$1" && ! in_root "$real"; then
		die "$1 leads out of $ROOT, to $real"
	fi
	say "$real"
}

# stage FILE LIKE COMMAND...: write what COMMAND prints beside FILE, with the owner and mode of LIKE.
stage() {
	local file new like=$2 trouble

	file=$(real_path "$1") || exit
	new=$file.drm-panels.new
	shift 2
	[ -z "$DRY_RUN" ] || return 0
	STAGED=$STAGED$file$NEWLINE
	trouble=$(
		exec 2>&1
		mkdir -p "${file%/*}" && true >"$new" && { [ ! -e "$like" ] || cp -p "$like" "$new"; } &&
			"$@" | cat >"$new" && sync "$new" || exit
		"$@" | cmp -s - "$new" || { say ": it reads back wrong; is the disk full?" && exit 1; }
	) || die "cannot write $file (${trouble##*: }); nothing was changed"
}

# Keep a copy of file $1 beside it.
stage_backup() {
	stage "$1.drm-panels.bak" "$1" cat "$1"
	tell "keep the old $1 as ${1##*/}.drm-panels.bak"
}

# stage_copy SOURCE FILE
stage_copy() {
	[ -r "$1" ] || die "cannot read $1"
	! cmp -s "$1" "$2" || return 0
	[ ! -e "$2" ] || stage_backup "$2"
	stage "$2" "$2" cat "$1"
	case $1 in
	"$WORK"/*) tell "write $2" ;;
	*) tell "copy $1 to $2" ;;
	esac
}

# Note a step for the report.
tell() {
	STEPS=$STEPS$*$NEWLINE
}

# From here on signals are ignored, so that the exit status tells whether the boot file is new.
commit_changes() {
	local file

	trap '' HUP INT PIPE TERM
	printf %s "$STAGED" | while read -r file; do
		mv -f "$file.drm-panels.new" "$file" || die "cannot replace $file"
		sync "${file%/*}" || true
	done || exit
}

# report DONE UNCHANGED: a closed pipe does not change the exit status.
report() {
	if [ -z "$STEPS" ]; then
		say "$2; nothing changed."
	elif [ -n "$DRY_RUN" ]; then
		say "${STEPS}This was a dry run; nothing changed."
	else
		say "$STEPS$1"
	fi || true
}

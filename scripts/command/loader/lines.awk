# SPDX-License-Identifier: GPL-2.0-only
# The lines of a boot file, for the script of each kind.
#
# ACTION "query" prints "key value" lines; "overlay NAME" is one that the next
# boot applies. "add" and "remove" print the file with and without overlay NAME.
# A script changes line[], gone[] and after[], and calls finish().

function fail(message) {
	print "drm-panels: error: " message | "cat >&2"
	close("cat >&2")
	exit 2
}

function warn(message) {
	print "drm-panels: warning: " message | "cat >&2"
	close("cat >&2")
}

function trim(text) {
	sub(/^[ \t]+/, "", text)
	sub(/[ \t]+$/, "", text)
	return text
}

function overlay_name(path) {
	sub(/.*\//, "", path)
	sub(/\.dtbo$/, "", path)
	return path
}

# Editors and web pages leave these spaces, which no boot loader takes for one.
function refuse_odd_space(text, where) {
	if (index(text, "\302\240") || index(text, "\342\200\213"))
		fail(where " holds a no-break or zero-width space; type the line again")
}

function place(i) {
	return file ", line " i
}

function start(    text, status) {
	count = 0
	action = ENVIRON["ACTION"]
	name = ENVIRON["NAME"]
	file = ENVIRON["BOOT_FILE"]
	while ((status = (getline text)) > 0) {
		if (!count++ && substr(text, 1, 3) == "\357\273\277") {
			mark = substr(text, 1, 3)
			text = substr(text, 4)
		}
		if (sub(/\r+$/, "", text)) {
			cr[count] = "\r"
			crs++
		}
		if (index(text, "\r"))
			fail(place(count) " holds a lone carriage return; save the file with LF line ends")
		line[count] = text
	}
	if (status < 0)
		fail("cannot read " file)
}

function replace(i, text) {
	if (line[i] != text)
		changed = 1
	line[i] = text
}

function drop(i) {
	gone[i] = changed = 1
}

function insert_after(i, text) {
	after[i] = after[i] text "\n"
	changed = 1
}

# Print the result, or nothing and exit 3 if the file is to stay as it is.
function finish(keep_cr,    i, usual, text) {
	if (crs && !keep_cr && (changed || action == "add")) {
		warn("U-Boot takes CR for part of a name, so " file " gets LF line ends")
		changed = 1
	}
	if (mark != "" && trim(line[1]) !~ /^(#|$)/ && (changed || action == "add")) {
		warn("a byte-order mark would hide the first line of " file " from the boot loader, so it is dropped")
		mark = ""
		changed = 1
	}
	if (!changed)
		exit 3
	usual = keep_cr && crs * 2 >= count && crs ? "\r" : ""
	printf "%s", mark
	for (i = 0; i <= count; i++) {
		if (i && !gone[i])
			print line[i] (!keep_cr ? "" : i == count ? usual : cr[i])
		text = after[i]
		gsub(/\n/, usual "\n", text)
		printf "%s", text
	}
	exit
}

# Return the words of list with overlay "name" left out, or put in once as entry.
function edit_list(list, entry,    words, n, i, result) {
	n = split(list, words, " ")
	for (i = 1; i <= n; i++) {
		if (overlay_name(words[i]) != name) {
			result = result " " words[i]
		} else if (entry != "") {
			result = result " " entry
			entry = ""
		}
	}
	return trim(result " " entry)
}

function lists_overlay(list,    words, n) {
	for (n = split(list, words, " "); n; n--)
		if (overlay_name(words[n]) == name)
			return 1
	return 0
}

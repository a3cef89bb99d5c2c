# SPDX-License-Identifier: GPL-2.0-only
# config.txt, as the Raspberry Pi's firmware reads it.
#
# A "use" is a dtoverlay line for our overlay. Its state is "yes" if the sections
# above let it count on this board, "no" if not, and "maybe" if only the firmware can tell.

BEGIN {
	LONGEST_LINE = 98
	OUR_SECTION = "# Added by drm-panels"
	ARMBIAN_PART = "# Armbian config"
	start()
	find_filters(ENVIRON["BOARD"])
	split(ENVIRON["OVERRIDES"], words, "\n")
	for (i in words)
		override[words[i]] = 1
	model = other = "yes"
	for (i = 1; i <= count; i++)
		parse(line[i], i, place(i))

	if (action == "query") {
		for (key in value)
			print key, value[key]
		if (uses)
			print "params", old_params()
		exit
	}
	if (action == "add")
		add()
	else
		remove()
	finish(1)
}

# Set passes to the model sections that the board reads; empty if the board is unknown.
function find_filters(board) {
	if (board ~ /brcm,bcm2712/)
		passes = " pi5 " (board ~ /pi,5-compute/ ? "cm5 " : board ~ /pi,500/ ? "pi500 " : "")
	else if (board ~ /brcm,bcm2711/)
		passes = " pi4 " (board ~ /pi,4-compute-module-s/ ? "cm4s " : \
				  board ~ /pi,4-compute/ ? "cm4 " : board ~ /pi,400/ ? "pi400 " : "")
	else if (board ~ /pi,model-zero-2/)
		passes = " pi0 pi0w pi02 "
	else if (board ~ /pi,model-zero/)
		passes = " pi0 " (board ~ /zero-w/ ? "pi0w " : "")
	else if (board ~ /pi,3-model/)
		passes = " pi3 " (board ~ /-plus/ ? "pi3+ " : "")
}

function enter_section(filter) {
	filtered = filter != "all"
	if (filter == "all")
		model = other = "yes"
	else if (filter == "none")
		other = "no"
	else if (filter ~ /^(pi|cm)[0-9]/)
		model = passes == "" ? "maybe" : index(passes, " " filter " ") ? "yes" : "no"
	else if (other != "no")
		other = "maybe"
	section = "[" filter "]"
}

function read_included(path,    text, n, folder) {
	folder = file
	sub(/[^\/]*$/, "", folder)
	path = folder path
	if (path == file || path in reading)
		return
	reading[path] = 1
	while ((getline text < path) > 0) {
		sub(/\r+$/, "", text)
		if (!n++ && substr(text, 1, 3) == "\357\273\277")
			text = substr(text, 4)
		parse(text, 0, path ", line " n)
	}
	close(path)
	delete reading[path]
}

# i is 0 for a line of an included file.
function parse(text, i, where,    state, key, rest) {
	if (i && text == ARMBIAN_PART && action == "add" && !uses)
		warn("armbian-config writes all from " where " on again when it saves overlays; move " name "'s line above that one")
	sub(/(^|[ \t])#.*/, "", text)
	text = trim(text)
	if (text ~ /\[|dtoverlay/)
		refuse_odd_space(text, where)
	if (text ~ /^\[.*\]/)
		return enter_section(tolower(substr(text, 2, index(text, "]") - 2)))
	state = model == "no" || other == "no" ? "no" : model other == "yesyes" ? "yes" : "maybe"
	if (text ~ /^include[ \t]/ && state != "no")
		return read_included(trim(substr(text, 8)))
	key = trim(substr(text, 1, index(text, "=") - 1))
	rest = trim(substr(text, index(text, "=") + 1))

	if (key == "dtoverlay" || key == "device_tree_overlay")
		parse_overlay(rest, i, where, state)
	else if (key == "dtparam" || key == "device_tree_param")
		parse_params(rest, i, state)
	else if (key ~ /^(os_prefix|overlay_prefix|device_tree|upstream_kernel|kernel|boot_ramdisk)$/ && state == "yes")
		value[key] = rest
	else if (key == "os_prefix" && state == "maybe")
		value["other_prefix"] = rest
}

function parse_params(text, i, state) {
	if (state == "no")
		return
	if (current && i)
		owner[i] = current
	if (action == "query")
		print "step dtparam", text
}

function parse_overlay(text, i, where, state,    overlay) {
	gsub(/["']/, "", text)
	match(text, /^[^,: \t]*/)
	overlay = substr(text, 1, RLENGTH)
	text = substr(text, RLENGTH + 1)
	overlay = overlay_name(overlay)
	if (action == "query" && overlay != "")
		print (state != "no" ? "overlay" : other != "no" ? "other-board" : "unread"), overlay
	if (state == "no")
		return
	sub(/^[,: \t]+/, "", text)
	if (action == "query")
		print "step dtoverlay=" overlay, text
	current = 0
	if (overlay != name) {
		open_overlay = overlay
		return
	}
	current = ++uses
	use_follows[uses] = open_overlay
	use_line[uses] = i
	use_place[uses] = where
	use_doubt[uses] = state == "maybe" ? section : ""
	use_params[uses] = text
}

# Take the overlay's parameters out of the dtparam lines below use u, and return them.
function take_params(u, keep,    i, n, j, words, key, text, comment, taken, left) {
	for (i = 1; i <= count; i++) {
		if (owner[i] != u)
			continue
		text = line[i]
		comment = match(text, /[ \t]+#.*/) ? substr(text, RSTART) : ""
		sub(/[ \t]+#.*/, "", text)
		n = split(substr(text, index(text, "=") + 1), words, ",")
		left = ""
		for (j = 1; j <= n; j++) {
			key = words[j] = trim(words[j])
			sub(/=.*/, "", key)
			if (key in override) {
				taken = taken "," words[j]
				mixed[i] = 1
			} else {
				left = left "," words[j]
			}
		}
		if (keep || !mixed[i])
			continue
		if (left != "")
			replace(i, "dtparam=" substr(left, 2) comment)
		else
			drop_setting(i)
	}
	return taken
}

# A comment at the end of the line is the user's, and stays.
function drop_setting(i) {
	if (match(line[i], /[ \t]#.*/))
		replace(i, substr(line[i], RSTART + 1))
	else
		drop(i)
}

function remove_use(u) {
	if (!use_line[u])
		fail(use_place[u] " enables " name "; change it there, with --boot-file and --loader raspberrypi")
	take_params(u, 0)
	drop_setting(use_line[u])
}

# Whether a dtparam line below use u is left, which an overlay above it would then be given.
function leaves_params(u,    i) {
	for (i = 1; i <= count; i++)
		if (owner[i] == u && !gone[i] && line[i] !~ /^[ \t]*#/)
			return use_follows[u] != ""
	return 0
}

function remove(    u, i) {
	for (u = 1; u <= uses; u++) {
		remove_use(u)
		if (leaves_params(u))
			insert_after(use_line[u], "dtoverlay=")
	}
	for (i = count; i && gone[i]; i--)
		;
	if (uses && line[i] == "[all]" && line[i - 1] == OUR_SECTION) {
		drop(i)
		drop(i - 1)
	}
}

# Write the overlay below line i. Parameters that do not fit go on dtparam lines.
function write_use(i, params,    text, n, j, words) {
	text = "dtoverlay=" name
	n = split(params, words, ",")
	for (j = 1; j <= n; j++) {
		if ((words[j] = trim(words[j])) == "")
			continue
		if (length(text "," words[j]) <= LONGEST_LINE) {
			text = text "," words[j]
		} else {
			write_line(i, text)
			text = "dtparam=" words[j]
		}
	}
	write_line(i, text)
}

function write_line(i, text) {
	if (length(text) > LONGEST_LINE)
		fail("the firmware reads only " LONGEST_LINE " characters of a line, too few for " text)
	insert_after(i, text)
}

function old_params(    params) {
	params = use_params[1] take_params(1, 1)
	sub(/^,/, "", params)
	return params
}

function add(    u, params, i) {
	params = ENVIRON["PARAMS"]
	for (u = 1; u <= uses; u++)
		if (use_doubt[u] != "")
			fail(use_place[u] " enables " name " under " use_doubt[u] ", which only the firmware can judge; " \
			     "to have it always, disable it first")
	if (!uses) {
		if (filtered)
			insert_after(count, OUR_SECTION "\n[all]")
		return write_use(count, params)
	}

	for (u = 2; u <= uses; u++)
		remove_use(u)
	i = use_line[1]
	if (params == old_params() && (!i || is_sound(line[i])))
		return
	remove_use(1)
	write_use(i, params)
}

# Whether the firmware is sure to read all of a dtoverlay line as it was meant.
function is_sound(text) {
	return length(text) <= LONGEST_LINE && text !~ /[ \t"']|\.dtbo/
}

# SPDX-License-Identifier: GPL-2.0-only
# extlinux.conf, as U-Boot reads it. Only the entry that boots by default gets
# the overlay, which leaves the others as a way back.

BEGIN {
	start()
	for (i = 1; i <= count; i++)
		parse(i)
	if (!entries)
		fail(file " has no \"label\" entry" (included ? "; name the included file with --boot-file and --loader" : ""))
	entry = 1
	for (i = 1; i <= entries; i++)
		if (label[i] == wanted)
			entry = i
	if (included && label[entry] != wanted)
		fail(file " may boot an entry from an included file; name that file with --boot-file and --loader")
	i = at[entry, "fdtoverlays"]

	if (action == "query") {
		print "label", label[entry]
		print "end", end[entry]
		print "kernel", value[at[entry, "kernel"]]
		print "fdt", value[at[entry, "fdt"]]
		print "fdtdir", value[at[entry, "fdtdir"]]
		n = split(value[i], words, " ")
		for (i = 1; i <= n; i++)
			print "path", words[i] "\noverlay", overlay_name(words[i])
		exit
	}
	if (action == "add" && line[default_line] ~ /[ \t]$/ && entry > 1) {
		warn(place(default_line) " ends in a space, so U-Boot would boot the first entry; the space is dropped")
		text = line[default_line]
		sub(/[ \t]+$/, "", text)
		replace(default_line, text)
	}
	if (action == "remove") {
		for (i = 1; i <= count; i++)
			if (keyword[i] == "fdtoverlays" && lists_overlay(value[i]))
				set_list(i, edit_list(value[i], ""))
	} else if (i) {
		set_list(i, edit_list(value[i], ENVIRON["ENTRY"]))
	} else {
		# Not at the entry's end, which an older U-Boot may not reach.
		i = at[entry, "fdt"] ? at[entry, "fdt"] : at[entry, "fdtdir"]
		match(line[i], /^[ \t]*/)
		indent = substr(line[i], 1, RLENGTH)
		insert_after(i, indent (line[i] ~ /^[ \t]*[A-Z]/ ? "FDTOVERLAYS " : "fdtoverlays ") ENVIRON["ENTRY"])
	}
	finish(0)
}

function parse(i,    text, key) {
	text = trim(line[i])
	if (text ~ /^(#|$)/)
		return
	match(text, /^[^ \t]+/)
	key = tolower(substr(text, 1, RLENGTH))
	refuse_odd_space(key, place(i))
	value[i] = trim(substr(text, length(key) + 1))
	sub(/^linux$/, "kernel", key)
	sub(/^devicetree-overlay$/, "fdtoverlays", key)
	sub(/^devicetree/, "fdt", key)
	keyword[i] = key

	# An entry ends at the first word that U-Boot does not know in one. The rest is ignored.
	if (entries && end[entries] == "" &&
	    key !~ /^(label|menu|kernel|append|initrd|fdt|fdtdir|fdtoverlays|localboot|ipappend|kaslrseed)$/)
		end[entries] = "\"" key "\" on line " i

	if (key == "label")
		label[++entries] = value[i]
	else if (key == "default" || key == "ontimeout")
		wanted = value[default_line = i]
	else if (key == "include" || key == "menu" && tolower(value[i]) ~ /^include/)
		included = 1
	else if (key == "menu" && tolower(value[i]) == "default" && wanted == "")
		wanted = label[entries]
	else if (entries && end[entries] == "" && !at[entries, key])
		at[entries, key] = i
}

function set_list(i, list,    old) {
	old = value[i]
	gsub(/ +/, " ", old)
	if (list == "") {
		drop(i)
	} else if (list != old) {
		match(line[i], /^[ \t]*[^ \t]+/)
		replace(i, substr(line[i], 1, RLENGTH) " " list)
	}
}

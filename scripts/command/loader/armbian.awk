# SPDX-License-Identifier: GPL-2.0-only
# armbianEnv.txt, as U-Boot's "env import -t" reads it: the last assignment counts.

BEGIN {
	start()
	for (i = 1; i <= count; i++) {
		text = trim(line[i])
		if (text ~ /^#/)
			continue
		if (text ~ /user_overlays/)
			refuse_odd_space(text, place(i))
		if (text !~ /^(user_overlays|overlays|overlay_prefix|fdtfile)[ \t]*=/)
			continue
		key = substr(text, 1, index(text, "=") - 1)
		list = trim(substr(text, index(text, "=") + 1))
		if (key ~ /^user_overlays/ && text ~ /^[a-z_]*[ \t]|["'#,;]/)
			fail(place(i) ": U-Boot would take \"" text "\" literally; write it as " \
			     "user_overlays=first second, with no quotes, commas, comment or space before =")
		if (key == "user_overlays")
			lists[last = i] = list
		if (key !~ /[ \t]/)
			value[key] = list
	}

	if (action == "query") {
		for (key in value)
			print key, value[key]
		n = split(lists[last], words, " ")
		for (i = 1; i <= n; i++)
			print "overlay", words[i]
		exit
	}
	i = last ? last - 1 : count
	if (action == "add" && line[i] ~ /\\$/)
		fail(place(i) " ends in a backslash, so U-Boot would join user_overlays to it; remove the backslash")
	if (action == "add" && !last)
		insert_after(count, "user_overlays=" name)
	else if (action == "add")
		replace(last, "user_overlays=" edit_list(lists[last], name))
	else
		remove()
	finish(0)
}

function remove(    i, earlier, list) {
	for (i = 1; i <= count; i++) {
		if (!(i in lists))
			continue
		list = edit_list(lists[i], "")
		# Dropping an emptied line would bring an earlier one back to life.
		if (lists_overlay(lists[i]) && list == "" && !earlier)
			drop(i)
		else if (lists_overlay(lists[i]))
			replace(i, "user_overlays=" list)
		earlier = earlier || list != ""
	}
}

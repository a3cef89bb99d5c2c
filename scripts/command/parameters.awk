# SPDX-License-Identifier: GPL-2.0-only
# The parameters of Raspberry Pi overlay NAME. Standard input has a line for each that it has: the
# name and the bytes of its override. TABLE, which is parameters.tsv, has their values and help.
#
# ACTION "help" prints that help. "check" prints the list GIVEN as the firmware should be given it.

function fail(message) {
	print "drm-panels: error: " message | "cat >&2"
	close("cat >&2")
	exit 2
}

# Add a parameter to the help, in the form of the Pi's own overlays/README.
function add_help(key, text, limits,    line, words, n, i) {
	n = split(text, words, " ")
	line = words[1]
	for (i = 2; i <= n; i++) {
		if (length(line " " words[i]) <= 48) {
			line = line " " words[i]
			continue
		}
		help = help sprintf("  %-24s%s\n", key, line)
		key = ""
		line = words[i]
	}
	help = help sprintf("  %-24s%s\n  %-24s[%s]\n", key, line, "", limits)
}

function read_table(    text, kind, row, key, limits) {
	while ((getline text < ENVIRON["TABLE"]) > 0) {
		if (split(text, row, "\t") == 2 && row[1] == ENVIRON["NAME"])
			kind = row[2]
		if (kind == "" || !index("," row[1] ",", "," kind ","))
			continue
		key = row[2]
		limits = values[key] = row[3]
		if (row[4] != "-")
			limits = limits ", default " (usual[key] = row[4])
		if (row[5] != "-")
			limits = limits ", not with " (excludes[key] = row[5])
		add_help(key, row[6], limits)
	}
}

# Returns -1 for anything else: the firmware takes a leading 0 for octal, and "off" for 0.
function number(text,    i, sum) {
	if (text ~ /^(0|[1-9][0-9]*)$/)
		return text + 0
	if (text !~ /^0x[0-9a-fA-F]+$/)
		return -1
	for (i = 3; i <= length(text); i++)
		sum = sum * 16 + index("0123456789abcdef", tolower(substr(text, i, 1))) - 1
	return sum
}

function is_allowed(value, allowed,    words, n) {
	if (allowed ~ /\.\./) {
		split(allowed, words, /\.\.| /)
		n = number(value)
		return n >= words[1] + 0 && n <= words[2] + 0 && !(words[3] == "even" && n % 2)
	}
	for (n = split(allowed, words, "|"); n; n--)
		if (value "" == words[n] "" || (number(value) >= 0 && number(value) == number(words[n])))
			return 1
	return 0
}

# Returns the parameter as it is to be written; nothing for a switch that is off.
function check(param,    key, value) {
	key = param
	sub(/=.*/, "", key)
	value = substr(param, length(key) + 2)
	if (!(key in target))
		fail(ENVIRON["NAME"] ".dtbo has no parameter \"" key "\"; it has: " (names == "" ? "none" : names))
	if (key in seen)
		fail("parameter " key " is given twice")
	seen[key] = 1
	if (key != param && value !~ /^[A-Za-z0-9_.:+\/-]+$/)
		fail("\"" param "\": a value is made of letters, digits and - _ . : + /")

	# Most switches act whatever value they are given.
	if (values[key] == "switch") {
		if (value ~ /^(off|no|false|0)$/)
			return ""
		if (value !~ /^(on|yes|true|1)$/ && key != param)
			fail("\"" param "\": " key " is a switch; give it alone, or leave it out")
		param = key
	} else if (values[key] != "" && !is_allowed(value, values[key])) {
		fail("\"" param "\": " key " takes " values[key] (value ~ /^0[0-9]/ ? ", with no leading 0" : ""))
	} else if (values[key] == "" && key != param && target[key] ~ /^[^={]*[.;:#][0-9]+$/ &&
		   number(value) < 0 && value !~ /^(on|off|yes|no|true|false)$/) {
		fail("\"" param "\": " key " takes a whole number, with no leading 0")
	}
	given[key] = value
	return param
}

function check_together(    key, words, n, unused, pin, taken) {
	for (key in given) {
		for (n = split(excludes[key], words, / or /); n; n--) {
			if (words[n] in given)
				fail(key " cannot be given with " words[n])
			unused[words[n]] = 1
		}
	}
	for (key in values) {
		if (key !~ /-gpio$/ || key in unused)
			continue
		pin = number(key in given ? given[key] : usual[key])
		if (pin >= 0 && pin in taken)
			fail(key " and " taken[pin] " would both be GPIO " pin)
		taken[pin] = key
	}
}

{
	names = names (NR > 1 ? ", " : "") $1
	target[$1] = ""
	for (i = 6; i <= NF && $i != 0; i++)
		target[$1] = target[$1] sprintf("%c", $i + 0)
}

END {
	read_table()
	if (ENVIRON["ACTION"] == "help") {
		printf "%s", help
		exit
	}
	count = split(ENVIRON["GIVEN"], params, ",")
	for (i = 1; i <= count; i++) {
		gsub(/^[ \t]+|[ \t]+$/, "", params[i])
		if (params[i] != "" && (param = check(params[i])) != "")
			result = result (result == "" ? "" : ",") param
	}
	check_together()
	print result
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Who holds a pin that a driver could not get.

# cells NODE PROPERTY: print them on one line.
cells() {
	od -An -v -tu1 "$1/$2" 2>/dev/null | awk '
		{ for (i = 1; i <= NF; i++) { value = value * 256 + $i; if (++n % 4 == 0) { printf "%.0f ", value; value = 0 } } }
		END { print "" }'
}

# Print the name, such as gpiochip0, of the GPIO controller with phandle $1.
gpio_chip() {
	local chip

	for chip in /sys/bus/gpio/devices/*; do
		[ "$(cell "$chip/of_node" phandle)" != "$1" ] || say "${chip##*/}"
	done | head -n 1
}

# pin_holder NODE PROPERTY: print the name under which that GPIO was requested, if it was.
pin_holder() {
	local line

	# shellcheck disable=SC2046 # one word for each cell
	set -- $(cells "$1" "$2")
	[ $# -ge 3 ] || return 0
	# Three cells after the phandle are port, pin and flags.
	line=$(($# == 4 ? $2 * 32 + $3 : $2))
	# Older kernels number the lines of all chips together.
	awk -v chip="$(gpio_chip "$1"):" -v line="$line" '
		/^gpiochip/ { wanted = $1 == chip; first = $2 == "GPIOs" ? $3 + 0 : 0 }
		wanted && $1 == "gpio-" first + line && split($0, parts, /[|)]/) > 2 {
			sub(/ +$/, "", parts[2])
			print parts[2]
		}' "$DEBUGFS/gpio" 2>/dev/null
}

# Print a line that says who holds the pin in property $2 of node $1, or nothing.
about_busy_pin() {
	local holder

	holder=$(pin_holder "$1" "$2")
	if [ -n "$holder" ]; then
		say "the pin in $2 is held by \"$holder\""
	else
		# The pin controller refuses a pin that has another function.
		logged 'already requested by'
	fi
}

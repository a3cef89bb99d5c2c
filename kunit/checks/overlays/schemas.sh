# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# dt-schema, with its results cached by their inputs. Needs KERNEL.

BINDINGS=$TOP/Documentation/devicetree/bindings
KERNEL_BINDINGS=$KERNEL/Documentation/devicetree/bindings
# Mainline's bindings for the other nodes that the overlays add.
BORROWED=(clock/fixed-clock.yaml "display/bridge/ti,sn65dsi83.yaml"
	"display/bridge/ti,sn65dsi86.yaml" display/dsi-controller.yaml
	leds/backlight/pwm-backlight.yaml pinctrl/pinmux-node.yaml regulator/fixed-regulator.yaml)

# Debian 13 does not package it.
has_dt_schema() {
	command -v dt-validate >/dev/null
}

# schema_check NAME COMMAND...: a check that needs dt-schema.
schema_check() {
	if has_dt_schema; then
		check "$@"
	else
		skip "$1" "dt-schema is not installed"
	fi
}

# gather_schema FROM PATH TO: copy a binding, and those of the kernel's that it refers to.
gather_schema() {
	local ref

	[ -f "$1/$2" ] && [ ! -e "$3/$2" ] || return 0
	install -D -m 644 "$1/$2" "$3/$2"
	while read -r ref; do
		[[ $ref == /* ]] || ref=/schemas/${2%/*}/$ref
		ref=$(realpath -ms "$ref")
		gather_schema "$KERNEL_BINDINGS" "${ref#/schemas/}" "$3"
	done < <(sed -nE 's/.*[$]ref: *["'\'']?([^"# ]+[.]yaml).*/\1/p' "$1/$2")
}

# Set SCHEMAS to a folder that holds the bindings as in mainline, and them all as all.json.
prepare_schemas() {
	local key file

	key=$({
		dt-validate --version
		head -5 "$KERNEL/Makefile"
		cat "${BASH_SOURCE[0]}" "$BINDINGS"/display/panel/*.yaml
	} | sha256sum)
	SCHEMAS=$CACHE/dt-schema/${key:0:16}
	[ ! -e "$SCHEMAS/all.json" ] || return 0

	rm -rf "$SCHEMAS"
	for file in "$BINDINGS"/display/panel/*.yaml; do
		gather_schema "$BINDINGS" "${file#"$BINDINGS"/}" "$SCHEMAS/bindings"
	done
	for file in "${BORROWED[@]}"; do
		gather_schema "$KERNEL_BINDINGS" "$file" "$SCHEMAS/bindings"
	done
	silent dt-mk-schema -j -o "$SCHEMAS/all.new" "$SCHEMAS/bindings" &&
		mv "$SCHEMAS/all.new" "$SCHEMAS/all.json"
}

# Succeed if the command does and prints nothing: these tools mostly report by printing.
silent() {
	local output

	output=$("$@" 2>&1) && [ -z "$output" ] && return
	printf '%s\n' "$output"
	return 1
}

# Is binding $1 itself valid? $SCHEMAS is keyed by the bindings, so a pass holds for good.
binding_is_valid() {
	local copy=$SCHEMAS/bindings/${1#"$BINDINGS"/}

	[ ! -e "$copy.valid" ] || return 0
	yamllint --strict -c "$KERNEL_BINDINGS/.yamllint" "$copy" &&
		silent dt-doc-validate -u "$SCHEMAS/bindings" "$copy" && touch "$copy.valid"
}

# Print the path of binding $1's examples, as a tree's source.
examples_of() {
	local source=$SCHEMAS/${1##*/}.dts

	[ -e "$source" ] || { dt-extract-example "$1" >"$source.new" && mv "$source.new" "$source"; } &&
		echo "$source"
}

# Print what dt-validate has against a compiled tree, as "NODE: COMPLAINT" lines.
complaints() {
	local key result

	key=$(sha256sum <"$1") || return
	result=$SCHEMAS/${key:0:32}
	if [ ! -e "$result" ]; then
		dt-validate -s "$SCHEMAS/all.json" "$1" >"$result.new" 2>&1 || {
			cat "$result.new" >&2
			return 1
		}
		sed -i -e '/^[[:space:]]/d' -e 's/^[^:]*\.dtb: *//' "$result.new"
		mv "$result.new" "$result"
	fi
	# The SN65DSI83's binding has these since Linux 6.14; older kernels ignore them.
	sed "/ports:port@2:endpoint: .*'ti,lvds-vod-swing/d" "$result" | sort -u
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash

# Print the path of a copy of the command in folder $1, with its Python compiled as an installed one's
# is. From the checkout, each run would compile it again, which takes most of a test's time.
compiled_command() {
	mkdir -p "$1/scripts" && cp -R "$TOP"/scripts/{drm-panels,drm_panels} "$1/scripts" &&
		ln -s "$TOP"/scripts/{live,list-panels.sh} "$1/scripts" &&
		ln -s "$TOP"/{Documentation,drivers,dts} "$1" &&
		python3 -ISm compileall -q "$1/scripts/drm_panels" && echo "$1/scripts/drm-panels"
}

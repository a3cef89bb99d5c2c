# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "The drm-panels command, which says why a panel is black"

require drm-panels.inc

SRC_URI += "file://dts;subdir=${BP} file://scripts;subdir=${BP} file://Documentation;subdir=${BP}"

DEPENDS = "dtc-native"
INHIBIT_DEFAULT_DEPS = "1"

do_configure[noexec] = "1"
do_compile[noexec] = "1"

do_install() {
	DESTDIR=${D} PREFIX=${prefix} ${S}/scripts/install.sh --command-only
}

FILES:${PN} += "${datadir}/drm-panels"
RDEPENDS:${PN} = "dtc"
# doctor, card and modules work without these.
RRECOMMENDS:${PN} = "python3-core python3-modules"

# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "DRM drivers for eDP, LVDS and AMOLED panels"

require drm-panels.inc

SRC_URI += "file://Kbuild;subdir=${BP} file://Makefile;subdir=${BP}"

inherit module drm-panels-overlay

# A module's package depends only on what it links to, and not on the panel's host or backlight.
RRECOMMENDS:${PN} += "${DRM_PANELS_HOST_MODULES} kernel-module-fixed kernel-module-pwm-bl"
RDEPENDS:${PN} += "${@bb.utils.contains('DISTRO_FEATURES', 'systemd', '', 'modutils-initscripts', d)}"

# While parsing, so that a wrong setting stops the build before anything is compiled.
python () {
    if not d.getVar('DRM_PANELS_OVERLAY'):
        return
    if d.getVar('DRM_PANELS_METHOD') == 'raspberrypi' and 'rpi' not in d.getVar('MACHINEOVERRIDES').split(':'):
        bb.fatal('DRM_PANELS_METHOD: raspberrypi needs a MACHINE of meta-raspberrypi')
    try:
        modules = bb.process.run(d.expand('${DRM_PANELS_RUN} modules'))[0]
    except bb.process.ExecutionError as error:
        bb.fatal(error.stderr.strip())
    d.appendVar('KERNEL_MODULE_AUTOLOAD', ' ' + ' '.join(modules.split()))
    # The result depends on the overlay and on all that it includes.
    d.setVar('BB_DONT_CACHE', '1')
}

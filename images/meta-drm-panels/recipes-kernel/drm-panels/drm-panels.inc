# SPDX-License-Identifier: GPL-2.0-only
SECTION = "kernel"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://LICENSE;md5=b234ee4d69f5fce4486a80fdaf4a4263"

def drm_panels_version(d):
    path = d.getVar('DRM_PANELS_SOURCE') + '/dkms.conf'
    bb.parse.mark_dependency(d, path)
    with open(path) as conf:
        return conf.read().split('PACKAGE_VERSION="')[1].split('"')[0]

PV := "${@drm_panels_version(d)}"

FILESEXTRAPATHS:prepend = "${DRM_PANELS_SOURCE}:"
# With subdir, the files land in the default S, which differs between 5.0 and 6.0.
SRC_URI = "file://LICENSE;subdir=${BP} file://drivers;subdir=${BP}"

# SPDX-License-Identifier: GPL-2.0-only
# Gives a recipe DRM_PANELS_RUN, which is scripts/image.sh with the user's settings.

def drm_panels_overlay(d):
    overlay = d.getVar('DRM_PANELS_OVERLAY').strip()
    if overlay.endswith('.dtso'):
        return bb.utils.which(d.getVar('BBPATH'), overlay) or overlay
    return overlay

def drm_panels_command(d):
    import shlex

    words = ['env', 'DRM_PANELS_OVERLAY=' + drm_panels_overlay(d)]
    words.append('PATH=%s/python3-native:%s' % (d.getVar('STAGING_BINDIR_NATIVE'), d.getVar('PATH')))
    words.append('CPATH=' + d.getVar('STAGING_KERNEL_DIR') + '/include')
    for name in ('METHOD', 'PARAMETERS', 'TREE', 'FORCE'):
        words.append('DRM_PANELS_%s=%s' % (name, d.getVar('DRM_PANELS_' + name).strip()))
    return shlex.join(words + [d.getVar('DRM_PANELS_SOURCE') + '/scripts/image.sh'])

# For file-checksums: a task that uses DRM_PANELS_RUN runs again when one of these changes.
def drm_panels_inputs(d):
    paths = [os.path.join(d.getVar('DRM_PANELS_SOURCE'), path) for path in
             ('dts', 'images/kernel', 'drivers/modules.mk', 'scripts/*.sh', 'scripts/drm-panels',
              'scripts/live', 'scripts/drm_panels', 'Documentation/devicetree')]
    overlay = drm_panels_overlay(d)
    if os.path.isabs(overlay):
        paths += [overlay] + [os.path.join(os.path.dirname(overlay), name) for name in ('*.dtsi', '*.h')]
    return ' '.join(path + ':True' for path in paths)

DRM_PANELS_NAME = "${@os.path.basename(drm_panels_overlay(d)).rsplit('.dtso', 1)[0]}"
DRM_PANELS_NAME[vardepvalue] = "${DRM_PANELS_NAME}"
DRM_PANELS_INPUTS = "${@drm_panels_inputs(d)}"
DRM_PANELS_RUN = "${@drm_panels_command(d)}"
# Without the paths, so that machines can share their sstate.
DRM_PANELS_RUN[vardepvalue] = "${DRM_PANELS_NAME} ${DRM_PANELS_METHOD} ${DRM_PANELS_PARAMETERS} ${DRM_PANELS_TREE} ${DRM_PANELS_FORCE}"

# The kernel deploys the board's tree here, as it is without the overlay, and its built-in compatibles.
DRM_PANELS_BOARD_DIR = "${DEPLOY_DIR_IMAGE}/drm-panels"

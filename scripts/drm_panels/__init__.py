# SPDX-License-Identifier: GPL-2.0-only
"""The subcommands of drm-panels that read and write device trees and boot files."""

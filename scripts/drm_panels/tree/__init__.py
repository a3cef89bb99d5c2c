# SPDX-License-Identifier: GPL-2.0-only
"""Device trees: reading them, applying overlays, and finding who holds which pin."""

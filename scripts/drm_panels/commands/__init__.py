# SPDX-License-Identifier: GPL-2.0-only
"""The subcommands. Each takes the board and the user's words, and returns the exit status."""

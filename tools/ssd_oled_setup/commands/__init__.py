# SPDX-License-Identifier: GPL-2.0-only
"""One file for each command. This is the only code that prints or asks."""

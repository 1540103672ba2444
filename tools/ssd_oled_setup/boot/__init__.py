# SPDX-License-Identifier: GPL-2.0-only
"""One file for each kind of boot file, behind the interface in boot_file.py."""

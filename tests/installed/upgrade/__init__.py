# SPDX-License-Identifier: GPL-2.0-only
"""Upgrades, tried with Debian's own apt, DKMS and initramfs-tools: `make test-upgrade`."""

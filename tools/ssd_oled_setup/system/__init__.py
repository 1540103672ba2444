# SPDX-License-Identifier: GPL-2.0-only
"""The running machine: devices, adapters, the kernel and the framebuffer."""

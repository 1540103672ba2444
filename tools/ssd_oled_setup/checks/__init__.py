# SPDX-License-Identifier: GPL-2.0-only
"""What could go wrong with a request: buses, pins, speeds and the chip's limits."""

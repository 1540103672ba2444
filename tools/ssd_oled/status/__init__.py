# SPDX-License-Identifier: GPL-2.0-only
"""ssd-oled-status: a screen of the machine's state."""

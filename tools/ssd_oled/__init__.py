# SPDX-License-Identifier: GPL-2.0-only
"""Show pictures on a panel of the ssd-oled driver. The manual's page is guide/python.md."""
from .panel import Busy, NoPanel, Panel, PanelError

__version__ = "0.3.0"
__all__ = ["Busy", "NoPanel", "Panel", "PanelError"]

# SPDX-License-Identifier: GPL-2.0-only
"""The table of settings, the record of each panel, and the migration of older records."""

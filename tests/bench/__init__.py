# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark. Documentation/internals/performance.md has its method."""

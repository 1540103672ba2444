# SPDX-License-Identifier: GPL-2.0-only
"""Installation, tried in a whole Debian system: `make test-install`."""

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# hello.sh [LABEL]: show a greeting until Ctrl-C. The label is needed only with several panels.
set -eu
label=${1-}

show() {
	ssd-oled-show ${label:+--panel "$label"} "$@"
}

# This also keeps the console and its cursor off the panel, until --release.
show --text "Hello from $(uname -n)"
trap 'show --release' EXIT
trap 'exit 0' HUP INT TERM

# The picture stays by itself. To change it, call show again in this loop.
while true; do
	sleep 1
done

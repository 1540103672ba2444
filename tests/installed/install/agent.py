# SPDX-License-Identifier: GPL-2.0-only
"""Runs in the guest: one shell command for each line of JSON from the host."""
import json
import subprocess

with open("/dev/virtio-ports/agent", "r+b", buffering=0) as port:
    port.write(b"{}\n")
    for line in port:
        done = subprocess.run(json.loads(line), shell=True, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        reply = json.dumps([done.returncode, done.stdout.decode("latin-1")]).encode() + b"\n"
        while reply:
            reply = reply[port.write(reply):]

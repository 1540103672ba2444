# SPDX-License-Identifier: GPL-2.0-only
"""A status script as people write them. It runs in the guest: status_script.py UPDATES [I2C_BUS]"""
import sys
import time

from luma.core.render import canvas

if sys.argv[2:]:
    from luma.core.interface.serial import i2c
    from luma.oled.device import ssd1306
    device = ssd1306(i2c(port=int(sys.argv[2])))
else:
    from ssd_oled.luma import Device
    device = Device()
device.persist = True

for second in range(int(sys.argv[1])):
    with canvas(device) as draw:
        draw.text((0, 0), "IP: 192.168.1.23", fill=255)
        draw.text((0, 12), f"CPU: {0.2 + second * 7 % 13 / 20:.2f}  {47 + second % 3} C", fill=255)
        draw.text((0, 24), f"Mem: {312 + second // 3}/3794 MB", fill=255)
        draw.text((0, 36), "Disk: 7/29 GB 26%", fill=255)
        draw.text((0, 48), f"Up: 12:07:{second % 60:02}", fill=255)
    time.sleep(1)

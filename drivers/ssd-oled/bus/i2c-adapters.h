/* SPDX-License-Identifier: GPL-2.0-only */
/* What the drivers of some I2C adapters do, but do not declare. */
#ifndef SSD_OLED_I2C_ADAPTERS_H
#define SSD_OLED_I2C_ADAPTERS_H

#include <linux/i2c.h>

/* A USB bridge's report of 64 bytes has room for a message of this length. */
#define SSD_OLED_BRIDGE_MESSAGE	60

struct i2c_adapter *ssd_oled_i2c_controller(struct i2c_adapter *adapter);
unsigned int ssd_oled_i2c_longest_write(struct i2c_adapter *adapter);
bool ssd_oled_i2c_stops_at_a_nak(struct i2c_adapter *adapter);

#endif

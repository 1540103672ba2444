// SPDX-License-Identifier: GPL-2.0-only
/* Each fact is from the source of the adapter's driver, in Linux 6.1, 6.12 and 7.3. */

#include <linux/of.h>
#include <linux/string.h>

#include "i2c-adapters.h"

/* A multiplexer's channels have the clock and the habits of the controller above them. */
struct i2c_adapter *ssd_oled_i2c_controller(struct i2c_adapter *adapter)
{
	/* i2c_root_adapter() would need the multiplexers' module on every board. */
	while (i2c_parent_is_i2c_adapter(adapter))
		adapter = i2c_parent_is_i2c_adapter(adapter);

	return adapter;
}

/* Adapters on USB and PCI have no node, so their names have to tell. */
static bool is_named(struct i2c_adapter *adapter, const char *prefix)
{
	return str_has_prefix(ssd_oled_i2c_controller(adapter)->name, prefix);
}

/*
 * The MCP2221 and the FT260 fail in the middle of a longer message. In 6.1 the FT260 reports
 * success instead, and has sent each part as a message of its own, with no control byte.
 */
unsigned int ssd_oled_i2c_longest_write(struct i2c_adapter *adapter)
{
	u16 declared = adapter->quirks ? adapter->quirks->max_write_len : 0;
	bool is_bridge = is_named(adapter, "MCP2221") || is_named(adapter, "FT260");

	return min_not_zero(declared, (u16)(is_bridge ? SSD_OLED_BRIDGE_MESSAGE : U16_MAX));
}

/* These advertise protocol mangling, but end the message at a missing acknowledge all the same. */
bool ssd_oled_i2c_stops_at_a_nak(struct i2c_adapter *adapter)
{
	static const char * const compatibles[] = {
		"brcm,bcm2711-i2c", "brcm,bcm2835-i2c", "renesas,rmobile-iic", "ti,davinci-i2c",
		"ti,keystone-i2c", "ti,omap2420-i2c", "ti,omap2430-i2c", "ti,omap3-i2c",
		"ti,omap4-i2c", NULL,
	};
	struct device_node *node = ssd_oled_i2c_controller(adapter)->dev.of_node;

	return (node && of_device_compatible_match(node, compatibles)) ||
	       is_named(adapter, "Synopsys DesignWare") || is_named(adapter, "MCHP PCI1xxxx");
}

// SPDX-License-Identifier: GPL-2.0-only
/* The driver's layers below DRM, built into this module, so that it needs no test hooks. */

#define __DISABLE_EXPORTS

#include <linux/module.h>

#include "../../drivers/ssd-oled/chips/common.c"
#include "../../drivers/ssd-oled/chips/sh1106.c"
#include "../../drivers/ssd-oled/chips/ssd1301.c"
#include "../../drivers/ssd-oled/chips/ssd1306.c"
#include "../../drivers/ssd-oled/chips/ssd1309.c"
#include "../../drivers/ssd-oled/chips/ssd1315.c"
#include "../../drivers/ssd-oled/chips/ssd1325.c"
#include "../../drivers/ssd-oled/config.c"
#include "../../drivers/ssd-oled/convert.c"
#include "../../drivers/ssd-oled/cover.c"
#include "../../drivers/ssd-oled/draw.c"
#include "../../drivers/ssd-oled/link.c"
#include "../../drivers/ssd-oled/plan.c"
#include "../../drivers/ssd-oled/ram-nibbles.c"
#include "../../drivers/ssd-oled/ram-pages.c"

MODULE_DESCRIPTION("KUnit tests of ssd-oled and of its panel model");
MODULE_AUTHOR("ssd-oled contributors");
MODULE_LICENSE("GPL");

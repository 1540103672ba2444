/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel's supplies and reset line. */
#ifndef SSD_OLED_POWER_H
#define SSD_OLED_POWER_H

#include "../chips/chip.h"
#include "../config/shared-gpio.h"

struct regulator;

/* Each of them is NULL if the board does not switch it. */
struct ssd_oled_power {
	struct device *dev;
	const struct ssd_oled_chip *chip;
	struct ssd_oled_deadline *deadline;	/* is told how long each step should take */
	bool blind;		/* the bus cannot tell whether the chip listens */
	struct ssd_oled_shared_gpio *reset;
	struct regulator *vdd;
	struct regulator *glass[SSD_OLED_MAX_SUPPLIES];
	unsigned int glass_on;	/* how many of glass[] are on */
	ktime_t vdd_on_at;
	bool vdd_on;
	bool keeps_reset;	/* it counts among the line's keepers */
	bool pulsed;		/* the last step on or off reset the chip */
};

int ssd_oled_power_init(struct ssd_oled_power *power, const struct ssd_oled_chip *chip,
			struct device *dev, const struct ssd_oled_bus *bus);
int ssd_oled_power_check(struct ssd_oled_power *power);
int ssd_oled_power_on(struct ssd_oled_power *power);
void ssd_oled_power_off(struct ssd_oled_power *power, bool display_is_off);
void ssd_oled_power_keep_running(struct ssd_oled_power *power, bool keep);
bool ssd_oled_power_can_reset(const struct ssd_oled_power *power);
bool ssd_oled_power_is_out(const struct ssd_oled_power *power);

/* Whether ssd_oled_power_off() may darken a chip that took no command. */
static inline bool ssd_oled_power_can_darken(const struct ssd_oled_power *power)
{
	return ssd_oled_power_can_reset(power) || power->vdd;
}

#endif

// SPDX-License-Identifier: GPL-2.0-only
/* One regulator for each child of the rig's "regulators" node. */

#include <linux/module.h>
#include <linux/regulator/driver.h>

#include "rig.h"

static int switch_supply(struct regulator_dev *rdev, bool on)
{
	struct rig *rig = rdev_get_drvdata(rdev);
	unsigned long flags = rig_lock(rig);

	assign_bit(rdev_get_id(rdev), &rig->regulators_on, on);
	oled_model_set_supply(&rig->model, rdev_get_id(rdev), on);
	rig_unlock(rig, flags);
	return 0;
}

static int enable(struct regulator_dev *rdev)
{
	return switch_supply(rdev, true);
}

static int disable(struct regulator_dev *rdev)
{
	return switch_supply(rdev, false);
}

static int is_enabled(struct regulator_dev *rdev)
{
	struct rig *rig = rdev_get_drvdata(rdev);

	return test_bit(rdev_get_id(rdev), &rig->regulators_on);
}

static const struct regulator_ops ops = {
	.enable = enable,
	.disable = disable,
	.is_enabled = is_enabled,
};

#define SUPPLY(index, label) {			\
	.id = (index),				\
	.name = #label,				\
	.of_match = #label,			\
	.regulators_node = "regulators",	\
	.type = REGULATOR_VOLTAGE,		\
	.ops = &ops,				\
	.owner = THIS_MODULE,			\
}

static const struct regulator_desc supplies[] = {
	SUPPLY(OLED_VDD, vdd),
	SUPPLY(OLED_VCC, vcc),
	SUPPLY(OLED_VBAT, vbat),
	SUPPLY(OLED_VEE, vee),
};

static int add(struct rig *rig, struct device_node *parent, const struct regulator_desc *desc)
{
	struct regulator_config config = { .dev = rig->dev, .driver_data = rig };
	struct device_node *node = of_get_child_by_name(parent, desc->name);

	if (!node)
		return 0;
	of_node_put(node);
	return PTR_ERR_OR_ZERO(devm_regulator_register(rig->dev, desc, &config));
}

int rig_supplies_register(struct rig *rig)
{
	struct device_node *parent = of_get_child_by_name(rig->dev->of_node, "regulators");
	unsigned int i;
	int err = 0;

	for (i = 0; parent && i < ARRAY_SIZE(supplies) && !err; i++)
		err = add(rig, parent, &supplies[i]);
	of_node_put(parent);
	return err;
}

// SPDX-License-Identifier: GPL-2.0-only
/* Read a panel's properties and check them against its chip. */

#include <linux/device.h>
#include <linux/property.h>
#include <linux/string.h>

#include "chips/chip.h"
#include "override.h"

const char * const ssd_oled_range_names[] = { "none", "quarter", "half", "full" };

const char * const ssd_oled_key_names[SSD_OLED_KEYS] = {
	[SSD_OLED_KEY_DEPTH] = "depth",
	[SSD_OLED_KEY_ROTATE] = "rotate",
	[SSD_OLED_KEY_WIDTH] = "width",
	[SSD_OLED_KEY_HEIGHT] = "height",
	[SSD_OLED_KEY_COL_OFFSET] = "col_offset",
	[SSD_OLED_KEY_COM_OFFSET] = "com_offset",
	[SSD_OLED_KEY_OFFSET] = "offset",
	[SSD_OLED_KEY_BRIGHTNESS] = "brightness",
	[SSD_OLED_KEY_NORMAL] = "normal",
	[SSD_OLED_KEY_INVERTED] = "inverted",
	[SSD_OLED_KEY_SEQUENTIAL] = "sequential",
	[SSD_OLED_KEY_REMAPPED] = "remapped",
	[SSD_OLED_KEY_EXTERNAL_VCC] = "external_vcc",
	[SSD_OLED_KEY_PLAIN] = "plain",
	[SSD_OLED_KEY_SEG_SEQUENTIAL] = "seg_sequential",
	[SSD_OLED_KEY_SEG_REMAPPED] = "seg_remapped",
	[SSD_OLED_KEY_INTERNAL_IREF] = "internal_iref",
	[SSD_OLED_KEY_PRECHARGE_CAP] = "precharge_cap",
	[SSD_OLED_KEY_CONTENT_SCROLL] = "content_scroll",
	[SSD_OLED_KEY_CONVERTER_SWITCH] = "converter_switch",
};

struct chip_property {
	const char *name;
	size_t value;	/* offset in struct ssd_oled_config */
	size_t limit;	/* offset in struct ssd_oled_limits */
	bool flag;
};

#define PROPERTY(_name, _value, _limit, _flag) \
	{ _name, offsetof(struct ssd_oled_config, _value), \
	  offsetof(struct ssd_oled_limits, _limit), _flag }

/* The properties whose limits are the chip's. */
static const struct chip_property chip_properties[] = {
	PROPERTY("height", height, height, false),	/* fbtft's */
	PROPERTY("solomon,height", height, height, false),
	PROPERTY("solomon,com-offset", com_offset, com_offset, false),
	PROPERTY("solomon,page-offset", page_offset, page_offset, false),
	PROPERTY("solomon,com-seq", com_seq, com_seq, true),
	PROPERTY("solomon,com-lrremap", com_lrremap, com_lrremap, true),
	PROPERTY("solomon,com-dual", com_dual, com_dual, true),
	PROPERTY("solomon,seg-seq", seg_seq, seg_seq, true),
	PROPERTY("solomon,seg-lrremap", seg_lrremap, seg_lrremap, true),
	PROPERTY("solomon,seg-dual", seg_dual, seg_dual, true),
	PROPERTY("solomon,external-vsl", external_vsl, external_vsl, true),
	PROPERTY("solomon,precharge-capacitor", precharge_capacitor, precharge_capacitor, true),
	PROPERTY("solomon,content-scroll", content_scroll, content_scroll, true),
	PROPERTY("solomon,external-vcc", external_vcc, external_vcc, true),
	PROPERTY("solomon,converter-switch", converter_switch, converter_switch, true),
	PROPERTY("solomon,internal-iref", internal_iref, internal_iref, true),
	PROPERTY("solomon,vsl-unconnected", vsl_unconnected, vsl_unconnected, true),
	PROPERTY("solomon,prechargep1", phase1, phase1, false),
	PROPERTY("solomon,prechargep2", phase2, phase2, false),
	PROPERTY("solomon,prechargep3", phase3, phase3, false),
	PROPERTY("solomon,dclk-div", dclk_div, dclk_div, false),
	PROPERTY("solomon,dclk-frq", dclk_frq, dclk_frq, false),
	PROPERTY("solomon,row-period", row_period, row_period, false),
	PROPERTY("solomon,vcomh", vcomh, vcomh, false),
	PROPERTY("solomon,precharge-voltage", precharge_voltage, precharge_voltage, false),
	PROPERTY("solomon,precharge-compensation", precharge_compensation, precharge_compensation,
		 false),
	PROPERTY("solomon,draw-time-us", draw_time_us, draw_time_us, false),
	PROPERTY("solomon,frame-divider", initial.frame_divider, frame_divider, false),
	PROPERTY("default-brightness", initial.contrast, contrast, false),
};

static const char * const wiring_properties[] = {
	"solomon,segment-no-remap", "solomon,com-invdir", "solomon,com-seq", "solomon,com-lrremap",
	"solomon,com-offset", "solomon,col-offset", "solomon,com-dual", "solomon,seg-seq",
	"solomon,seg-lrremap", "solomon,seg-dual",
};

/* The SSD1305's. The in-tree drivers take them for any chip, so on others they are only ignored. */
static const char * const colour_properties[] = {
	"solomon,lookup-table", "solomon,area-color-enable", "solomon,low-power",
};

/* Those with the prefix that are in no list above. */
static const char * const other_properties[] = {
	"solomon,width", "solomon,current-range", "solomon,gray-table",
	"solomon,no-hardware-scroll", "solomon,no-acknowledge", "solomon,plain-addressing",
};

bool ssd_oled_config_knows(const struct ssd_oled_chip *chip, const char *name)
{
	unsigned int i;

	if (match_string(colour_properties, ARRAY_SIZE(colour_properties), name) >= 0)
		return chip->limits.lookup_table.max;

	for (i = 0; i < ARRAY_SIZE(chip_properties); i++)
		if (!strcmp(chip_properties[i].name, name))
			return true;

	return match_string(wiring_properties, ARRAY_SIZE(wiring_properties), name) >= 0 ||
	       match_string(other_properties, ARRAY_SIZE(other_properties), name) >= 0;
}

static u32 *value_of(struct ssd_oled_config *config, const struct chip_property *property)
{
	return (void *)config + property->value;
}

static const struct ssd_oled_limit *limit_of(const struct ssd_oled_chip *chip,
					     const struct chip_property *property)
{
	return (const void *)&chip->limits + property->limit;
}

/* The chip's reset values, and the whole of its RAM as glass. */
void ssd_oled_config_defaults(struct ssd_oled_config *config, const struct ssd_oled_chip *chip)
{
	unsigned int i;

	*config = (struct ssd_oled_config){ .chip = chip, .width = chip->width };
	for (i = 0; i < ARRAY_SIZE(chip_properties); i++) {
		const struct chip_property *property = &chip_properties[i];

		*value_of(config, property) = limit_of(chip, property)->initial;
	}

	config->initial.current_range = chip->limits.current_range.initial;
	ssd_oled_gray_linear(chip, config->initial.gray);
	memset(config->lookup_table, chip->limits.lookup_table.max, sizeof(config->lookup_table));
	config->lookup_table[0] = chip->limits.lookup_table.initial;
}

static int refuse_setting(struct device *dev, const struct ssd_oled_chip *chip, const char *name)
{
	return dev_err_probe(dev, -EINVAL, "%s is set, but the %s has no such setting\n", name,
			     chip->name);
}

static int check_number(struct device *dev, const struct ssd_oled_chip *chip, const char *name,
			u32 value, const struct ssd_oled_limit *limit)
{
	DECLARE_BITMAP(among, 64);

	if (ssd_oled_limit_allows(limit, value))
		return 0;

	if (!limit->among && limit->max)
		return dev_err_probe(dev, -EINVAL, "%s is %u, but the %s allows %u to %u\n", name,
				     value, chip->name, limit->min, limit->max);

	bitmap_from_u64(among, limit->among ?: 1);

	return dev_err_probe(dev, -EINVAL, "%s is %u, but the %s allows only %*pbl\n", name, value,
			     chip->name, 64, among);
}

/* *@value stays as it is if the property is absent. */
static int read_cell(struct device *dev, const char *name, u32 *value)
{
	if (!device_property_present(dev, name))
		return 0;

	if (device_property_count_u32(dev, name) != 1 || device_property_read_u32(dev, name, value))
		return dev_err_probe(dev, -EINVAL, "%s must be one 32-bit number\n", name);

	return 0;
}

static int read_number(struct device *dev, const struct ssd_oled_chip *chip, const char *name,
		       u32 *value, const struct ssd_oled_limit *limit)
{
	if (!device_property_present(dev, name))
		return 0;

	return read_cell(dev, name, value) ?: check_number(dev, chip, name, *value, limit);
}

static int read_chip_property(struct ssd_oled_config *config, struct device *dev,
			      const struct chip_property *property)
{
	const struct ssd_oled_limit *limit = limit_of(config->chip, property);
	u32 *value = value_of(config, property);

	if (!property->flag)
		return read_number(dev, config->chip, property->name, value, limit);

	*value = device_property_present(dev, property->name);

	return *value > limit->max ? refuse_setting(dev, config->chip, property->name) : 0;
}

static struct ssd_oled_limit widths_of(const struct ssd_oled_config *config)
{
	return (struct ssd_oled_limit){ SSD_OLED_NARROWEST_GLASS,
					config->chip->width >> config->seg_dual };
}

static struct ssd_oled_limit offsets_of(const struct ssd_oled_config *config)
{
	return (struct ssd_oled_limit){ 0, config->chip->width - ssd_oled_segments(config) };
}

static int read_columns(struct ssd_oled_config *config, struct device *dev)
{
	const struct ssd_oled_chip *chip = config->chip;
	struct ssd_oled_limit limit = widths_of(config);
	int ret;

	ret = read_number(dev, chip, "width", &config->width, &limit) ?:
	      read_number(dev, chip, "solomon,width", &config->width, &limit);
	if (ret)
		return ret;

	limit = offsets_of(config);

	return read_number(dev, chip, "solomon,col-offset", &config->col_offset, &limit);
}

static int read_rotation(struct ssd_oled_config *config, struct device *dev)
{
	/* "rotate" is fbtft's. */
	const char *name = device_property_present(dev, "rotation") ? "rotation" : "rotate";
	int ret = read_cell(dev, name, &config->rotation);

	if (!ret && (config->rotation % 90 || config->rotation > 270))
		return dev_err_probe(dev, -EINVAL, "%s is %u, but must be 0, 90, 180 or 270\n",
				     name, config->rotation);

	return ret;
}

static int read_current_range(struct ssd_oled_config *config, struct device *dev)
{
	const struct ssd_oled_limit *limit = &config->chip->limits.current_range;
	const char *name = "solomon,current-range", *text = "not a string";
	int range;

	if (!device_property_present(dev, name))
		return 0;
	if (!limit->max)
		return refuse_setting(dev, config->chip, name);

	device_property_read_string(dev, name, &text);
	range = match_string(ssd_oled_range_names, ARRAY_SIZE(ssd_oled_range_names), text);
	if (!ssd_oled_limit_allows(limit, range))
		return dev_err_probe(dev, -EINVAL, "%s is %s, but the %s allows %shalf or full\n",
				     name, text, config->chip->name,
				     limit->min == SSD_OLED_RANGE_QUARTER ? "quarter, " : "");

	config->initial.current_range = range;

	return 0;
}

static int read_gray_table(struct ssd_oled_config *config, struct device *dev)
{
	const char *name = "solomon,gray-table";
	int count;

	if (!device_property_present(dev, name))
		return 0;
	if (!(config->chip->features & SSD_OLED_HAS_GRAY_TABLE))
		return refuse_setting(dev, config->chip, name);

	count = device_property_count_u32(dev, name);
	if (count != SSD_OLED_GRAY_WIDTHS ||
	    device_property_read_u32_array(dev, name, config->initial.gray, SSD_OLED_GRAY_WIDTHS))
		return dev_err_probe(dev, -EINVAL, "%s has %d widths, but must have %d\n", name,
				     max(count, 0), SSD_OLED_GRAY_WIDTHS);

	return 0;
}

/* Long phases can rule out the chip's own table too. */
static int check_gray_table(const struct ssd_oled_config *config, struct device *dev)
{
	const struct ssd_oled_gray_rules *rules = &config->chip->gray;
	u32 least_last = ssd_oled_gray_least_last(config);
	char text[SSD_OLED_GRAY_WIDTHS * 11 + 1];
	int i, length = 0;

	if (!(config->chip->features & SSD_OLED_HAS_GRAY_TABLE) ||
	    ssd_oled_gray_is_valid(config, config->initial.gray))
		return 0;

	for (i = 0; i < SSD_OLED_GRAY_WIDTHS; i++)
		length += scnprintf(text + length, sizeof(text) - length, " %u",
				    config->initial.gray[i]);

	return dev_err_probe(dev, -EINVAL,
			     "solomon,gray-table is%s, but must start at %u to %u, rise in steps of 1 to %u and end at %u to %u%s\n",
			     text, rules->first.min, rules->first.max, rules->widest_step,
			     max(least_last, rules->first.min + SSD_OLED_GRAY_WIDTHS - 1U),
			     rules->last.max, rules->outlasts_phases ?
			     ", above solomon,prechargep1 and solomon,prechargep2 together" : "");
}

static int check_row_period(const struct ssd_oled_config *config, struct device *dev)
{
	struct ssd_oled_limit limit = config->chip->limits.row_period;

	if (!config->row_period)
		return 0;

	limit.min = config->chip->least_row_period(config, &config->initial);

	return check_number(dev, config->chip, "solomon,row-period", config->row_period, &limit);
}

/* Two COM pins drive each row. */
static int check_dual_rows(const struct ssd_oled_config *config, struct device *dev)
{
	const struct ssd_oled_chip *chip = config->chip;

	if (config->com_dual && config->height > chip->height / 2)
		return dev_err_probe(dev, -EINVAL,
				     "solomon,height is %u, but with solomon,com-dual the %s allows %u to %u\n",
				     config->height, chip->name, chip->limits.height.min,
				     chip->height / 2);

	return 0;
}

static int read_colours(struct ssd_oled_config *config, struct device *dev)
{
	const struct ssd_oled_limit *limit = &config->chip->limits.lookup_table;
	const char *name = "solomon,lookup-table";
	u8 *pulses = config->lookup_table;
	int i, ret = 0;

	if (!limit->max)
		return 0;

	config->area_color = device_property_present(dev, "solomon,area-color-enable");
	config->low_power = device_property_present(dev, "solomon,low-power");
	if (device_property_present(dev, name) &&
	    device_property_read_u8_array(dev, name, pulses, sizeof(config->lookup_table)))
		return dev_err_probe(dev, -EINVAL, "%s must have 4 bytes\n", name);

	for (i = 0; !ret && i < sizeof(config->lookup_table); i++)
		ret = check_number(dev, config->chip, name, pulses[i], limit);

	return ret;
}

static bool has_wiring(struct device *dev)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(wiring_properties); i++)
		if (device_property_present(dev, wiring_properties[i]))
			return true;

	return false;
}

/* A node that suits both fbtft and ssd130x is taken as ssd130x takes it. */
static bool is_for_fbtft_alone(struct device *dev)
{
	return device_property_present(dev, "buswidth") && !has_wiring(dev) &&
	       !device_property_present(dev, "solomon,width") &&
	       !device_property_present(dev, "solomon,height");
}

static void read_wiring(struct ssd_oled_config *config, struct device *dev)
{
	const struct ssd_oled_chip *chip = config->chip;

	config->segment_no_remap = device_property_present(dev, "solomon,segment-no-remap");
	config->com_invdir = device_property_present(dev, "solomon,com-invdir");

	if (is_for_fbtft_alone(dev) && chip->fbtft.wire)
		chip->fbtft.wire(config);
	else if (!has_wiring(dev) && chip->wire_bare)
		chip->wire_bare(config);
	else if (!dev_fwnode(dev))
		/* A device made from sysfs has no properties, and most modules are wired so. */
		config->com_invdir = true;
}

static int apply_override(struct ssd_oled_config *config, struct device *dev,
			  const struct ssd_oled_override *override)
{
	static const struct ssd_oled_limit any = { 0, U16_MAX };
	const struct ssd_oled_chip *chip = config->chip;
	const struct ssd_oled_limits *limits = &chip->limits;
	struct ssd_oled_limit columns = widths_of(config);
	const struct {
		u32 *value;
		const struct ssd_oled_limit *limit;
	} targets[SSD_OLED_KEYS] = {
		[SSD_OLED_KEY_DEPTH] = { &config->depth, &any },
		[SSD_OLED_KEY_ROTATE] = { &config->rotation, &any },
		[SSD_OLED_KEY_WIDTH] = { &config->width, &columns },
		[SSD_OLED_KEY_HEIGHT] = { &config->height, &limits->height },
		[SSD_OLED_KEY_COL_OFFSET] = { &config->col_offset, &any },
		[SSD_OLED_KEY_COM_OFFSET] = { &config->com_offset, &limits->com_offset },
		[SSD_OLED_KEY_OFFSET] = { &config->page_offset, &limits->page_offset },
		[SSD_OLED_KEY_BRIGHTNESS] = { &config->initial.contrast, &limits->contrast },
		[SSD_OLED_KEY_NORMAL] = { &config->segment_no_remap, &any },
		[SSD_OLED_KEY_INVERTED] = { &config->com_invdir, &any },
		[SSD_OLED_KEY_SEQUENTIAL] = { &config->com_seq, &limits->com_seq },
		[SSD_OLED_KEY_REMAPPED] = { &config->com_lrremap, &limits->com_lrremap },
		[SSD_OLED_KEY_EXTERNAL_VCC] = { &config->external_vcc, &limits->external_vcc },
		[SSD_OLED_KEY_PLAIN] = { &config->plain_addressing, &any },
		[SSD_OLED_KEY_SEG_SEQUENTIAL] = { &config->seg_seq, &limits->seg_seq },
		[SSD_OLED_KEY_SEG_REMAPPED] = { &config->seg_lrremap, &limits->seg_lrremap },
		[SSD_OLED_KEY_INTERNAL_IREF] = { &config->internal_iref, &limits->internal_iref },
		[SSD_OLED_KEY_PRECHARGE_CAP] = { &config->precharge_capacitor,
						 &limits->precharge_capacitor },
		[SSD_OLED_KEY_CONTENT_SCROLL] = { &config->content_scroll,
						  &limits->content_scroll },
		[SSD_OLED_KEY_CONVERTER_SWITCH] = { &config->converter_switch,
						    &limits->converter_switch },
	};
	unsigned int key;

	for (key = 0; key < SSD_OLED_KEYS; key++)
		if (ssd_oled_override_get(override, key, targets[key].value) &&
		    check_number(dev, chip, ssd_oled_key_names[key], *targets[key].value,
				 targets[key].limit))
			return -EINVAL;

	columns = offsets_of(config);

	return check_number(dev, chip, ssd_oled_key_names[SSD_OLED_KEY_COL_OFFSET],
			    config->col_offset, &columns);
}

static int read_label(struct ssd_oled_config *config, struct device *dev, const char *given)
{
	if (!*given)
		device_property_read_string(dev, "label", &given);
	config->label = devm_kstrdup(dev, given, GFP_KERNEL);

	return config->label ? 0 : -ENOMEM;
}

/* A bad property fails with one line that names it, its value and what is allowed. */
int ssd_oled_config_read(struct ssd_oled_config *config, const struct ssd_oled_chip *chip,
			 struct device *dev, const struct ssd_oled_override *override)
{
	static const struct ssd_oled_limit millimetres = { 0, 1000 };
	unsigned int i;
	int ret;

	ssd_oled_config_defaults(config, chip);
	if (is_for_fbtft_alone(dev)) {
		config->width = chip->fbtft.width ?: config->width;
		config->height = chip->fbtft.height ?: config->height;
	}

	for (i = 0; i < ARRAY_SIZE(chip_properties); i++) {
		ret = read_chip_property(config, dev, &chip_properties[i]);
		if (ret)
			return ret;
	}

	ret = read_columns(config, dev) ?:
	      read_rotation(config, dev) ?:
	      read_number(dev, chip, "width-mm", &config->width_mm, &millimetres) ?:
	      read_number(dev, chip, "height-mm", &config->height_mm, &millimetres) ?:
	      read_current_range(config, dev) ?:
	      read_gray_table(config, dev) ?:
	      check_gray_table(config, dev) ?:
	      read_colours(config, dev) ?:
	      check_row_period(config, dev);
	if (ret)
		return ret;

	if (device_property_present(dev, "fr-gpios") && !(chip->features & SSD_OLED_HAS_FR))
		return refuse_setting(dev, chip, "fr-gpios");

	read_wiring(config, dev);
	config->no_hardware_scroll = device_property_present(dev, "solomon,no-hardware-scroll");
	config->plain_addressing = device_property_present(dev, "solomon,plain-addressing");

	ret = apply_override(config, dev, override) ?: check_dual_rows(config, dev) ?:
	      read_label(config, dev, override->label);
	if (config->plain_addressing) {
		config->no_hardware_scroll = true;
		config->draw_time_us = 0;
		config->content_scroll = false;
	}

	return ret;
}

// SPDX-License-Identifier: GPL-2.0-only
/* The commands of the control file. */

#include <linux/kstrtox.h>
#include <linux/printk.h>
#include <linux/string.h>

#include "rig.h"

#define MAX_ARGS	2

static void print_event(struct oled_model *m, const char *event)
{
	struct rig *rig = container_of(m, struct rig, model);

	pr_info("%pOFn: %s\n", rig->dev->of_node, event);
}

static int fail(struct rig *rig, const u32 *args)
{
	rig->faults.armed = true;
	rig->faults.bytes_left = args[0];
	rig->faults.error = -EIO;
	return 0;
}

static int lose(struct rig *rig, const u32 *args)
{
	fail(rig, args);
	rig->faults.error = -EAGAIN;
	return 0;
}

static int contended(struct rig *rig, const u32 *args)
{
	WRITE_ONCE(rig->faults.contended, args[0]);
	return 0;
}

static int fail_off(struct rig *rig, const u32 *args)
{
	rig->faults.armed = false;
	return 0;
}

static int flaky(struct rig *rig, const u32 *args)
{
	rig->faults.permille = args[0];
	prandom_seed_state(&rig->faults.random, args[1]);
	return 0;
}

static int stuck(struct rig *rig, const u32 *args)
{
	WRITE_ONCE(rig->faults.stuck_ms, args[0]);
	return 0;
}

static int slip(struct rig *rig, const u32 *args)
{
	rig->faults.slip_copies = args[0];
	rig->faults.slip_after = args[1] + 1;
	return 0;
}

/* Every register that a lit chip takes, all of RAM, and then a command that waits. */
static int spoil(struct rig *rig, const u32 *args)
{
	struct oled_model *m = &rig->model;
	unsigned int opcode, waiting = 0;

	for (opcode = 0; opcode <= U8_MAX; opcode++) {
		if (oled_model_needs_display_off(m, opcode) || opcode == args[0])
			continue;
		oled_model_spoil_register(m, opcode);
		if (oled_model_has_register(m, opcode) && (!waiting || m->noise >> 30 == 0))
			waiting = opcode;
	}
	oled_model_pass_frames(m, 1000);
	oled_model_spoil_ram(m);
	oled_model_spoil_parser(m, waiting, 0);
	return 0;
}

static int unplug(struct rig *rig, const u32 *args)
{
	oled_model_set_plugged(&rig->model, false);
	return 0;
}

static int plug(struct rig *rig, const u32 *args)
{
	oled_model_set_plugged(&rig->model, true);
	return 0;
}

static int brownout(struct rig *rig, const u32 *args)
{
	oled_model_brownout(&rig->model);
	return 0;
}

static int realtime(struct rig *rig, const u32 *args)
{
	WRITE_ONCE(rig->realtime, args[0]);
	return 0;
}

static int frames(struct rig *rig, const u32 *args)
{
	oled_model_pass_frames(&rig->model, args[0]);
	return 0;
}

static int trace(struct rig *rig, const u32 *args)
{
	rig->model.trace = args[0] ? print_event : NULL;
	return 0;
}

static int fr(struct rig *rig, const u32 *args)
{
	rig_fr_enable(rig, args[0]);
	return 0;
}

static int gpio(struct rig *rig, const u32 *args)
{
	return rig_gpio_set_present(rig, args[0]);
}

static int sensor(struct rig *rig, const u32 *args)
{
	return rig_i2c_read_sensor(rig, args[0]);
}

static const struct control {
	const char *name;
	unsigned int args;
	u32 max;		/* of the first argument */
	int (*run)(struct rig *rig, const u32 *args);
	bool unlocked;
} controls[] = {
	{ "fail", 1, U32_MAX, fail },
	{ "fail off", 0, 0, fail_off },
	{ "lose", 1, U32_MAX, lose },
	{ "contended", 1, 1, contended },
	{ "flaky", 2, 1000, flaky },
	{ "flaky", 1, 0, flaky },
	{ "stuck", 1, 10000, stuck },
	{ "slip", 2, 2, slip },
	{ "spoil", 1, U8_MAX + 1, spoil },
	{ "unplug", 0, 0, unplug },
	{ "plug", 0, 0, plug },
	{ "brownout", 0, 0, brownout },
	{ "realtime", 1, 1, realtime },
	{ "frames", 1, U32_MAX, frames },
	{ "trace", 1, 1, trace },
	{ "fr", 1, 1, fr, .unlocked = true },
	{ "gpio", 1, 1, gpio, .unlocked = true },
	{ "sensor", 1, U32_MAX, sensor, .unlocked = true },
};

/* Cuts the numbers off the end of @line, and returns how many there were. */
static unsigned int split_numbers(char *line, u32 *args)
{
	unsigned int count;

	for (count = 0; count < MAX_ARGS; count++) {
		char *space = strrchr(line, ' ');
		u32 value;

		if (!space || kstrtou32(space + 1, 10, &value))
			break;
		*space = '\0';
		args[1] = args[0];
		args[0] = value;
	}
	return count;
}

static int run(struct rig *rig, const struct control *control, const u32 *args)
{
	unsigned long flags;
	int err;

	if (control->unlocked)
		return control->run(rig, args);

	flags = rig_lock(rig);
	err = control->run(rig, args);
	rig_unlock(rig, flags);
	return err;
}

int rig_control(struct rig *rig, char *line)
{
	u32 args[MAX_ARGS] = { };
	unsigned int count = split_numbers(line, args);
	const struct control *c;

	for (c = controls; c < controls + ARRAY_SIZE(controls); c++)
		if (!strcmp(line, c->name) && count == c->args && args[0] <= c->max)
			return run(rig, c, args);
	return -EINVAL;
}

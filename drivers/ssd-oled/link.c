// SPDX-License-Identifier: GPL-2.0-only
/* The sequences that go over the wire: set-up, a plan, new settings, display off. */

#include <linux/delay.h>

#include "link.h"

/* The longest command, the SSD1325's gray table, has this many arguments. */
#define LINK_MAX_ARGUMENTS	8
/* A software reset keeps the chip busy, for a time that is not given. */
#define LINK_RESET_US		1000

static int link_write(struct ssd_oled_link *link, struct ssd_oled_commands *commands, size_t count)
{
	size_t command_count = commands->count;

	commands->count = 0;

	return link->bus->ops->write(link->bus, commands->bytes, command_count, link->data, count);
}

/* Send @commands, and all that the bus has held back. */
static int link_finish(struct ssd_oled_link *link, struct ssd_oled_commands *commands)
{
	int ret = link_write(link, commands, 0);

	if (ret || !link->bus->ops->finish)
		return ret;

	return link->bus->ops->finish(link->bus);
}

/* A cut transfer may leave the chip waiting for arguments. No-ops use them up. */
int ssd_oled_link_resync(struct ssd_oled_link *link)
{
	u32 draw_time_us = link->config->draw_time_us;
	struct ssd_oled_commands commands = {};
	unsigned int i;
	int ret = 0;

	for (i = 0; !ret && i < LINK_MAX_ARGUMENTS; i++) {
		ssd_oled_emit(&commands, SSD_OLED_NOP);
		/* Any one of them may complete a drawing, which then needs its time. */
		if (draw_time_us) {
			ret = link_finish(link, &commands);
			fsleep(draw_time_us);
		}
	}

	return ret ?: link_finish(link, &commands);
}

static int link_draw(struct ssd_oled_link *link, const struct ssd_oled_drawing *drawing)
{
	struct ssd_oled_commands commands = {};
	int ret;

	link->config->chip->draw(&commands, drawing);
	ssd_oled_apply_drawing(&link->shadow.ram, drawing);
	/* The datasheet does not say where a drawing leaves the pointer. */
	ssd_oled_cursor_forget(&link->shadow.cursor);

	ret = link_finish(link, &commands);
	fsleep(link->config->draw_time_us);

	return ret;
}

/* @commands go out in front of the first window's. */
static int link_windows(struct ssd_oled_link *link, struct ssd_oled_commands *commands,
			const struct ssd_oled_plan *plan)
{
	const struct ssd_oled_config *config = link->config;
	struct ssd_oled_shadow *shadow = &link->shadow;
	const struct ssd_oled_view view = {
		link->planner.frame, &shadow->ram, config->height, plan->start,
	};
	unsigned int i;
	int ret = 0;

	shadow->start = plan->start;
	for (i = 0; !ret && i < plan->windows.count; i++) {
		const struct ssd_oled_window *window = &plan->windows.list[i];

		config->chip->seek(commands, config, &shadow->cursor, window);
		config->chip->layout->take(link->data, &shadow->ram, &view, window);
		ret = link_write(link, commands, ssd_oled_window_size(window));
	}

	return ret;
}

int ssd_oled_link_send(struct ssd_oled_link *link, const struct ssd_oled_plan *plan)
{
	struct ssd_oled_commands commands = {};
	int ret;

	if (plan->drawing.kind != SSD_OLED_DRAW_NOTHING) {
		ret = link_draw(link, &plan->drawing);
		if (ret)
			return ret;
	}

	if (plan->start != link->shadow.start)
		link->config->chip->set_start(&commands, link->config, plan->start);

	return link_windows(link, &commands, plan) ?: link_finish(link, &commands);
}

/* The icon row is one more line of RAM, below the picture's. */
static int link_icons(struct ssd_oled_link *link, const unsigned long *icons)
{
	const struct ssd_oled_config *config = link->config;
	const struct ssd_oled_window window = {
		config->col_offset, ssd_oled_lines(config->chip), config->width, 1,
		SSD_OLED_BY_LINE,
	};
	struct ssd_oled_commands commands = {};
	unsigned int x;

	if (bitmap_empty(icons, config->width))
		return 0;

	for (x = 0; x < config->width; x++)
		link->data[x] = test_bit(x, icons);
	config->chip->seek(&commands, config, &link->shadow.cursor, &window);

	return link_write(link, &commands, config->width);
}

/* Send the settings that changed. The marquee's need ssd_oled_link_paint(). */
int ssd_oled_link_tune(struct ssd_oled_link *link, const struct ssd_oled_settings *settings)
{
	struct ssd_oled_commands commands = {};
	int ret = 0;

	if (!bitmap_equal(link->applied.icons, settings->icons, SSD_OLED_MAX_WIDTH))
		ret = link_icons(link, settings->icons);

	link->config->chip->tune(&commands, link->config, &link->applied, settings);
	link->applied = *settings;

	return ret ?: link_finish(link, &commands);
}

/**
 * ssd_oled_link_paint - write every register and all of RAM, then switch on
 * @link: the link
 * @settings: what to set
 * @cold: the display may be blanked first. Otherwise a right picture stays undisturbed.
 *
 * Return: 0, or the bus's error.
 */
int ssd_oled_link_paint(struct ssd_oled_link *link, const struct ssd_oled_settings *settings,
			bool cold)
{
	const struct ssd_oled_config *config = link->config;
	const struct ssd_oled_chip *chip = config->chip;
	bool marquee = settings->marquee.direction != SSD_OLED_STILL;
	struct ssd_oled_shadow *shadow = &link->shadow;
	struct ssd_oled_commands commands = {};
	int ret;

	/* A marquee's rows are those of RAM, so they have to be those of the glass. */
	if (cold || marquee)
		shadow->start = 0;
	memset(&shadow->ram, 0, sizeof(shadow->ram));
	ssd_oled_cursor_forget(&shadow->cursor);
	link->applied = *settings;

	if (cold)
		chip->display(&commands, config, false);
	if (cold && chip->reset && !config->has_reset) {
		chip->reset(&commands);
		ret = link_finish(link, &commands);
		if (ret)
			return ret;
		fsleep(LINK_RESET_US);
	}

	chip->setup(&commands, config);
	chip->tune(&commands, config, NULL, settings);
	chip->set_start(&commands, config, shadow->start);

	ret = link_windows(link, &commands,
			   ssd_oled_plan_everything(&link->planner, shadow->start));
	if (!ret)
		ret = link_icons(link, settings->icons);
	if (ret)
		return ret;

	chip->display(&commands, config, true);
	if (marquee)
		chip->marquee(&commands, config, &settings->marquee);

	return link_finish(link, &commands);
}

int ssd_oled_link_darken(struct ssd_oled_link *link)
{
	struct ssd_oled_commands commands = {};

	link->config->chip->display(&commands, link->config, false);

	return link_finish(link, &commands);
}

void ssd_oled_link_init(struct ssd_oled_link *link, const struct ssd_oled_config *config,
			struct ssd_oled_bus *bus, const union ssd_oled_ram *frame)
{
	link->config = config;
	link->bus = bus;
	link->planner.config = config;
	link->planner.costs = &bus->costs;
	link->planner.frame = frame;
	link->planner.shadow = &link->shadow;
	link->planner.scratch = &link->scratch;
}

// SPDX-License-Identifier: GPL-2.0-only
/* The model against the datasheets of the SSD1306B, SSD1309 and SSD1315. */

#include "../../support/board/model/testing.h"

static const struct kin {
	const char *chip;
	bool has_pump;
	bool long_scrolls;	/* a dummy byte before the columns */
	u32 frame_mhz;
	u32 two_frames_us;
	u16 intervals[8];
} kin[] = {
	{ "ssd1306b", true, false, 107060, 18681, { 6, 32, 64, 128, 3, 4, 5, 2 } },
	{ "ssd1309", false, true, 101902, 19626, { 5, 64, 128, 256, 2, 3, 4, 1 } },
	{ "ssd1315", true, false, 104368, 19162, { 6, 32, 64, 128, 3, 4, 5, 2 } },
};

static struct bench *lit_diagonal(struct kunit *test, const char *chip)
{
	struct bench *b = bench_new(test, chip, 128, 64);

	bench_draw_paged_diagonal(b);
	if (oled_model_has_register(&b->model, 0x8d))
		SEND(b, 0x8d, 0x14);
	SEND(b, 0xda, 0x02, 0xaf);
	return b;
}

/* Pages 2 to 5 and columns 8 to 120, as in the datasheets' examples */
static void scroll(struct bench *b, const struct kin *k, u8 opcode, u8 speed)
{
	SEND(b, opcode, 0x00, 2, speed, 5);
	if (k->long_scrolls)
		SEND(b, 0x00);
	SEND(b, 8, 120);
}

static void clocks_after_reset(struct kunit *test)
{
	const struct kin *k;

	for (k = kin; k < kin + ARRAY_SIZE(kin); k++) {
		struct bench *b = lit_diagonal(test, k->chip);

		KUNIT_EXPECT_EQ(test, oled_model_frame_mhz(&b->model), k->frame_mhz);
		KUNIT_EXPECT_EQ(test, oled_model_max_clock(&b->model), 10000000);
		KUNIT_EXPECT_EQ(test, oled_model_has_register(&b->model, 0x8d), k->has_pump);
	}
}

static void scroll_intervals(struct kunit *test)
{
	const struct kin *k;
	unsigned int code;

	for (k = kin; k < kin + ARRAY_SIZE(kin); k++) {
		struct bench *b = lit_diagonal(test, k->chip);

		for (code = 0; code < 8; code++) {
			scroll(b, k, 0x26, code);
			SEND(b, 0x2f);
			oled_model_pass_frames(&b->model, k->intervals[code] - 1);
			KUNIT_EXPECT_EQ(test, bench_first_lit(b, 16), 16 + code);
			oled_model_pass_frames(&b->model, 1);
			KUNIT_EXPECT_EQ(test, bench_first_lit(b, 16), 17 + code);
			SEND(b, 0x2e);
		}
		KUNIT_EXPECT_EQ(test, bench_first_lit(b, 15), 15);
		bench_expect_quiet(b);
	}
}

static void diagonal_scroll_arguments(struct kunit *test)
{
	struct bench *b = lit_diagonal(test, "ssd1306b");

	SEND(b, 0x29, 0x00, 0, 7, 7, 1, 0x2f);
	oled_model_pass_frames(&b->model, 2);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 2);
	bench_expect_quiet(b);

	b = lit_diagonal(test, "ssd1315");
	SEND(b, 0x29, 0x00, 0, 7, 7, 1, 0, 127, 0x2f);
	oled_model_pass_frames(&b->model, 2);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 1);
	bench_expect_quiet(b);
}

/* SSD1309 figure 10-12 and table 10-4 */
static void content_scrolls_left_and_vacates_the_end(struct kunit *test)
{
	const struct kin *k;

	for (k = kin; k < kin + ARRAY_SIZE(kin); k++) {
		struct bench *b = lit_diagonal(test, k->chip);

		scroll(b, k, 0x2d, 1);
		KUNIT_EXPECT_EQ(test, bench_first_lit(b, 15), 15);
		KUNIT_EXPECT_EQ(test, bench_first_lit(b, 16), 15);
		KUNIT_EXPECT_EQ(test, bench_first_lit(b, 47), 46);
		KUNIT_EXPECT_EQ(test, bench_first_lit(b, 48), 48);
		KUNIT_EXPECT_EQ(test, b->model.counts.content_scrolls, 1);
		SEND(b, 0xaf);
		bench_expect_complaint(b, "garbage:");

		bench_wait_us(b, k->two_frames_us);
		SEND(b, 0x20, 0x01, 0x21, 120, 120, 0x22, 2, 5);
		bench_fill(b, 0x00, 4);
		SEND(b, 0xaf);
		bench_expect_quiet(b);
	}
}

static void content_scroll_follows_the_remap(struct kunit *test)
{
	struct bench *b = lit_diagonal(test, kin->chip);

	SEND(b, 0xa1);
	scroll(b, kin, 0x2d, 1);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 17, 16), 15);
}

static void content_scroll_takes_two_frames_and_the_pointer(struct kunit *test)
{
	const struct kin *k;

	for (k = kin; k < kin + ARRAY_SIZE(kin); k++) {
		struct bench *b = lit_diagonal(test, k->chip);

		scroll(b, k, 0x2c, 1);
		bench_wait_us(b, k->two_frames_us - 1);
		SEND(b, 0xb2, 0x08, 0x10);
		bench_fill(b, 0x00, 1);
		bench_expect_complaint(b, "timing:");
		scroll(b, k, 0x2c, 1);
		bench_expect_complaint(b, "timing:");
		bench_wait_us(b, k->two_frames_us);
		bench_fill(b, 0x00, 1);
		bench_expect_complaint(b, "pointer:");
		SEND(b, 0xae);
		scroll(b, k, 0x2c, 1);
		bench_expect_complaint(b, "scroll:");
	}
}

static void ssd1306_runs_content_scroll_as_commands(struct kunit *test)
{
	struct bench *b = lit_diagonal(test, "ssd1306");

	scroll(b, kin, 0x2d, 1);
	bench_expect_complaint(b, "opcode:");
	KUNIT_EXPECT_EQ(test, b->model.view.start_line, 56);
}

static void unproven_addresses_misplace_data(struct kunit *test)
{
	static const char *const chips[] = { "ssd1306", "ssd1306b", "ssd1309", "ssd1315" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(chips); i++) {
		struct bench *b = lit_diagonal(test, chips[i]);

		SEND(b, 0xb0, 0x00, 0x14);
		bench_fill(b, 0x00, 16);
		SEND(b, 0x16);
		bench_fill(b, 0x01, 1);
		bench_expect_complaint(b, "pointer: data after the high");
		KUNIT_EXPECT_EQ(test, bench_pixel(b, 96, 0), 0);

		SEND(b, 0x14, 0x00, 0xb0);
		bench_fill(b, 0x00, 1);
		SEND(b, 0xb1);
		bench_fill(b, 0x01, 1);
		bench_expect_complaint(b, "pointer: data after a page");
		KUNIT_EXPECT_EQ(test, bench_pixel(b, 65, 8), 0);
	}
}

static void ssd1309_lock(struct kunit *test)
{
	struct bench *b = lit_diagonal(test, "ssd1309");

	SEND(b, 0xfd, 0x16, 0xae);
	bench_fill(b, 0x00, 128);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 63), 63);
	SEND(b, 0xfd, 0x12, 0xae);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 63), DARK);
	bench_expect_quiet(b);
}

static void arguments_that_differ(struct kunit *test)
{
	static const struct {
		const char *chip;
		u8 opcode, good, bad;
	} values[] = {
		{ "ssd1306b", 0x23, 0x3f, 0x10 },
		{ "ssd1306b", 0x81, 0x01, 0x00 },
		{ "ssd1306b", 0x8d, 0x15, 0x16 },
		{ "ssd1306b", 0xdb, 0x10, 0x40 },
		{ "ssd1309", 0xdb, 0x3c, 0x40 },
		{ "ssd1309", 0xdc, 0x03, 0x04 },
		{ "ssd1315", 0x81, 0x01, 0x00 },
		{ "ssd1315", 0x8d, 0x95, 0x15 },
		{ "ssd1315", 0xad, 0x30, 0x40 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(values); i++) {
		struct bench *b = lit_diagonal(test, values[i].chip);

		SEND(b, values[i].opcode, values[i].good);
		bench_expect_quiet(b);
		SEND(b, values[i].opcode, values[i].bad);
		bench_expect_complaint(b, "argument:");
	}
}

static void zoom_doubles_the_top_half(struct kunit *test)
{
	static const struct pin_shows pins[] = { { 0, 0 }, { 32, 0 }, { 1, 1 }, { 63, 31 } };
	struct bench *b = lit_diagonal(test, "ssd1315");

	SEND(b, 0xda, 0x12, 0xd6, 0x01);
	bench_expect_pins(b, pins, ARRAY_SIZE(pins));
	bench_expect_quiet(b);
}

static void status_on_i2c(struct kunit *test)
{
	const struct oled_wiring wiring = { .bus = OLED_BUS_I2C };
	struct bench *b = bench_wired(test, "ssd1315", 128, 64, &wiring);

	KUNIT_EXPECT_EQ(test, oled_model_read_status(&b->model), 0x46);
	bench_expect_complaint(b, "opcode:");
	b = bench_wired(test, "sh1106", 132, 64, &wiring);
	oled_model_i2c_message(&b->model, (const u8[]){ 0x00 }, 1);
	KUNIT_EXPECT_EQ(test, oled_model_read_status(&b->model), 0x48);
	KUNIT_EXPECT_EQ(test, oled_model_read_status(&b->model), 0x48);
	oled_model_i2c_message(&b->model, (const u8[]){ 0x40 }, 1);
	KUNIT_EXPECT_NE(test, oled_model_read_status(&b->model), 0x48);
	bench_expect_quiet(b);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(clocks_after_reset),
	KUNIT_CASE(scroll_intervals),
	KUNIT_CASE(diagonal_scroll_arguments),
	KUNIT_CASE(content_scrolls_left_and_vacates_the_end),
	KUNIT_CASE(content_scroll_follows_the_remap),
	KUNIT_CASE(content_scroll_takes_two_frames_and_the_pointer),
	KUNIT_CASE(ssd1306_runs_content_scroll_as_commands),
	KUNIT_CASE(unproven_addresses_misplace_data),
	KUNIT_CASE(ssd1309_lock),
	KUNIT_CASE(arguments_that_differ),
	KUNIT_CASE(zoom_doubles_the_top_half),
	KUNIT_CASE(status_on_i2c),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssd-oled-model-ssd1306-kin",
	.test_cases = cases,
};

kunit_test_suites(&suite);

// SPDX-License-Identifier: GPL-2.0-only
/* The model's page-only chips: the SSD1301 and SH1106, against their datasheets. */

#include "../../support/board/model/testing.h"

static struct bench *lit_diagonal(struct kunit *test, const char *chip)
{
	struct bench *b = bench_new(test, chip, 132, 64);

	bench_draw_paged_diagonal(b);
	SEND(b, 0xaf);
	return b;
}

static void ssd1301_table_4(struct kunit *test)
{
	static const int ratios[] = { 54, 53, 49, 48, 33, 32, 16 };
	struct bench *b = lit_diagonal(test, "ssd1301");
	unsigned int i;

	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 63), 63);
	for (i = 0; i < ARRAY_SIZE(ratios); i++) {
		int rows = ratios[i];

		SEND(b, 0xa8, rows - 1, 0xc0);
		KUNIT_EXPECT_EQ(test, bench_first_lit(b, rows - 1), rows - 1);
		KUNIT_EXPECT_EQ(test, bench_first_lit(b, rows), DARK);
		SEND(b, 0xc8);
		KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), rows - 1);
	}
	bench_expect_quiet(b);
}

static void ssd1301_start_line_skips_the_icons(struct kunit *test)
{
	struct bench *b = lit_diagonal(test, "ssd1301");

	SEND(b, 0x40 | 0x38);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 7), 63);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 8), 0);
}

static void ssd1301_icons_are_never_inverted(struct kunit *test)
{
	struct bench *b = lit_diagonal(test, "ssd1301");

	SEND(b, 0xb8, 0x00, 0x10);
	bench_fill(b, 0x01, 1);
	bench_fill(b, 0xfe, 131);
	oled_model_render_icons(&b->model, b->pixels);
	KUNIT_EXPECT_EQ(test, b->pixels[0], 0);

	SEND(b, 0xd1, 0xa7);
	oled_model_render_icons(&b->model, b->pixels);
	KUNIT_EXPECT_EQ(test, b->pixels[0], 15);
	KUNIT_EXPECT_EQ(test, b->pixels[1], 0);
	bench_expect_quiet(b);
}

static void ssd1301_pointer_stops_at_131(struct kunit *test)
{
	struct bench *b = lit_diagonal(test, "ssd1301");

	SEND(b, 0xb1, 0x03, 0x18);
	bench_fill(b, 0x00, 1);
	bench_expect_quiet(b);
	bench_fill(b, 0x01, 2);
	bench_expect_complaint(b, "pointer:");
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 131, 8), 15);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 0, 8), 0);
}

static void ssd1301_modify_restores_the_column(struct kunit *test)
{
	struct bench *b = lit_diagonal(test, "ssd1301");

	SEND(b, 0xb0, 0x00, 0x14, 0xe0);
	bench_fill(b, 0x00, 5);
	SEND(b, 0xee);
	bench_fill(b, 0x01, 1);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 64, 0), 15);
}

static void ssd1301_soft_reset_is_partial(struct kunit *test)
{
	struct bench *b = lit_diagonal(test, "ssd1301");

	SEND(b, 0x81, 0x33, 0xa1, 0xc8, 0x45, 0xe2);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 0);
	KUNIT_EXPECT_EQ(test, b->model.view.contrast, 0x33);
	KUNIT_EXPECT_TRUE(test, b->model.view.seg_remap);
}

static void ssd1301_sleep_takes_two_commands(struct kunit *test)
{
	struct bench *b = lit_diagonal(test, "ssd1301");

	SEND(b, 0xae);
	KUNIT_EXPECT_FALSE(test, oled_model_sleeping(&b->model));
	SEND(b, 0xa5);
	KUNIT_EXPECT_TRUE(test, oled_model_sleeping(&b->model));
}

static void sh1106_has_a_converter_and_no_windows(struct kunit *test)
{
	struct bench *b = lit_diagonal(test, "sh1106");

	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 32), 1);
	SEND(b, 0x32, 0xae, 0xad, 0x8a, 0xaf);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 32), DARK);
	SEND(b, 0x21);
	bench_expect_complaint(b, "opcode:");
}

static void sh1106_converter_needs_the_display_off(struct kunit *test)
{
	struct bench *b = lit_diagonal(test, "sh1106");

	KUNIT_EXPECT_TRUE(test, oled_model_needs_display_off(&b->model, 0xad));
	KUNIT_EXPECT_FALSE(test, oled_model_needs_display_off(&b->model, 0xa8));
	SEND(b, 0xad, 0x8b);
	bench_expect_complaint(b, "power: ADh while");
}

static void sh1106_clocks_of_command_15(struct kunit *test)
{
	struct bench *b = lit_diagonal(test, "sh1106");

	KUNIT_EXPECT_EQ(test, oled_model_frame_mhz(&b->model), 104166);
	SEND(b, 0xd5, 0xf0);
	KUNIT_EXPECT_EQ(test, oled_model_frame_mhz(&b->model), 156250);
	SEND(b, 0xd5, 0x00);
	KUNIT_EXPECT_EQ(test, oled_model_frame_mhz(&b->model), 78125);
}

static void only_the_sh1106_takes_a_page_alone(struct kunit *test)
{
	struct bench *b = lit_diagonal(test, "sh1106");

	SEND(b, 0xb0, 0x04, 0x16);
	bench_fill(b, 0x00, 1);
	SEND(b, 0xb1);
	bench_fill(b, 0x01, 1);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 101, 4), 15);
	bench_expect_quiet(b);
	SEND(b, 0x12);
	bench_fill(b, 0x01, 1);
	bench_expect_complaint(b, "pointer: data after the high");

	b = lit_diagonal(test, "ssd1301");
	SEND(b, 0xb1);
	bench_fill(b, 0x01, 1);
	bench_expect_complaint(b, "pointer: data after a page");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(ssd1301_table_4),
	KUNIT_CASE(ssd1301_start_line_skips_the_icons),
	KUNIT_CASE(ssd1301_icons_are_never_inverted),
	KUNIT_CASE(ssd1301_pointer_stops_at_131),
	KUNIT_CASE(ssd1301_modify_restores_the_column),
	KUNIT_CASE(ssd1301_soft_reset_is_partial),
	KUNIT_CASE(ssd1301_sleep_takes_two_commands),
	KUNIT_CASE(sh1106_has_a_converter_and_no_windows),
	KUNIT_CASE(sh1106_converter_needs_the_display_off),
	KUNIT_CASE(sh1106_clocks_of_command_15),
	KUNIT_CASE(only_the_sh1106_takes_a_page_alone),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssd-oled-model-paged",
	.test_cases = cases,
};

kunit_test_suites(&suite);

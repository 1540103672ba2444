// SPDX-License-Identifier: GPL-2.0-only
/* The model against the tables and figures of the SSD1306 datasheet, rev 1.1. */

#include "../../support/board/model/testing.h"

static struct bench *lit_diagonal(struct kunit *test)
{
	struct bench *b = bench_new(test, "ssd1306", 128, 64);

	bench_draw_paged_diagonal(b);
	SEND(b, 0xda, 0x02, 0x8d, 0x14, 0xaf);
	return b;
}

static const struct row_case {
	const char *name;
	u8 mux, scan, offset, start_line, com_pins;
	struct pin_shows pins[4];
} row_cases[] = {
	{ "table 10-1 a", 64, 0xc0, 0, 0, 0x02, { { 0, 0 }, { 1, 1 }, { 56, 56 }, { 63, 63 } } },
	{ "table 10-1 b", 64, 0xc0, 8, 0, 0x02, { { 0, 8 }, { 55, 63 }, { 56, 0 }, { 63, 7 } } },
	{ "table 10-1 c", 64, 0xc0, 0, 8, 0x02, { { 0, 8 }, { 55, 63 }, { 56, 0 }, { 63, 7 } } },
	{ "table 10-1 d", 56, 0xc0, 0, 0, 0x02,
	  { { 0, 0 }, { 55, 55 }, { 56, DARK }, { 63, DARK } } },
	{ "table 10-1 e", 56, 0xc0, 8, 0, 0x02,
	  { { 47, 55 }, { 48, DARK }, { 55, DARK }, { 56, 0 } } },
	{ "table 10-1 f", 56, 0xc0, 0, 8, 0x02,
	  { { 0, 8 }, { 48, 56 }, { 55, 63 }, { 56, DARK } } },
	{ "table 10-2 a", 64, 0xc8, 0, 0, 0x02, { { 0, 63 }, { 1, 62 }, { 62, 1 }, { 63, 0 } } },
	{ "table 10-2 b", 64, 0xc8, 8, 0, 0x02, { { 0, 7 }, { 7, 0 }, { 8, 63 }, { 63, 8 } } },
	{ "table 10-2 c", 64, 0xc8, 0, 8, 0x02, { { 0, 7 }, { 7, 0 }, { 8, 63 }, { 63, 8 } } },
	{ "table 10-2 d", 48, 0xc8, 0, 0, 0x02,
	  { { 0, 47 }, { 47, 0 }, { 48, DARK }, { 63, DARK } } },
	{ "table 10-2 e", 48, 0xc8, 8, 0, 0x02,
	  { { 7, DARK }, { 8, 47 }, { 55, 0 }, { 56, DARK } } },
	{ "table 10-2 f", 48, 0xc8, 0, 8, 0x02, { { 0, 55 }, { 8, 47 }, { 47, 8 }, { 48, DARK } } },
	{ "table 10-2 g", 48, 0xc8, 8, 16, 0x02,
	  { { 7, DARK }, { 8, 63 }, { 55, 16 }, { 56, DARK } } },
	{ "table 10-3 1", 64, 0xc0, 0, 0, 0x02, { { 0, 0 }, { 31, 31 }, { 32, 32 }, { 63, 63 } } },
	{ "table 10-3 2", 64, 0xc0, 0, 0, 0x22, { { 0, 32 }, { 31, 63 }, { 32, 0 }, { 63, 31 } } },
	{ "table 10-3 3", 64, 0xc8, 0, 0, 0x02, { { 0, 63 }, { 31, 32 }, { 32, 31 }, { 63, 0 } } },
	{ "table 10-3 4", 64, 0xc8, 0, 0, 0x22, { { 0, 31 }, { 31, 0 }, { 32, 63 }, { 63, 32 } } },
	{ "table 10-3 5", 64, 0xc0, 0, 0, 0x12, { { 0, 0 }, { 31, 62 }, { 32, 1 }, { 63, 63 } } },
	{ "table 10-3 6", 64, 0xc0, 0, 0, 0x32, { { 0, 1 }, { 31, 63 }, { 32, 0 }, { 63, 62 } } },
	{ "table 10-3 7", 64, 0xc8, 0, 0, 0x12, { { 0, 63 }, { 31, 1 }, { 32, 62 }, { 63, 0 } } },
	{ "table 10-3 8", 64, 0xc8, 0, 0, 0x32, { { 0, 62 }, { 31, 0 }, { 32, 63 }, { 63, 1 } } },
};

static void row_case_name(const struct row_case *c, char *name)
{
	strscpy(name, c->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(row, row_cases, row_case_name);

static void rows_reach_their_pins(struct kunit *test)
{
	const struct row_case *c = test->param_value;
	struct bench *b = lit_diagonal(test);

	SEND(b, 0xa8, c->mux - 1, c->scan, 0xd3, c->offset, 0x40 | c->start_line,
	     0xda, c->com_pins);
	bench_expect_pins(b, c->pins, ARRAY_SIZE(c->pins));
	bench_expect_quiet(b);
}

/* Page 0 has SEG0 lit in row 0, and SEG127 alone in row 7. */
static struct bench *scrolled_one_step(struct kunit *test, u8 remap, u8 opcode)
{
	struct bench *b = lit_diagonal(test);

	SEND(b, 0xb0, 0x07, 0x10);
	bench_fill(b, 0x00, 120);
	bench_fill(b, 0x80, 1);
	SEND(b, remap, opcode, 0x00, 0, 0, 0, 0x00, 0xff, 0x2f);
	oled_model_pass_frames(&b->model, 4);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 0);
	oled_model_pass_frames(&b->model, 1);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 8), 8);
	bench_expect_quiet(b);
	return b;
}

static void figure_10_7_scrolls_right(struct kunit *test)
{
	struct bench *b = scrolled_one_step(test, 0xa0, 0x26);

	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 1);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 7), 0);
}

static void figure_10_8_scrolls_left(struct kunit *test)
{
	struct bench *b = scrolled_one_step(test, 0xa0, 0x27);

	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 127);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 7), 126);
}

static void remap_turns_scrolling_round(struct kunit *test)
{
	struct bench *b = scrolled_one_step(test, 0xa1, 0x26);

	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 127);
}

static void scroll_area_bounds_the_start_line(struct kunit *test)
{
	static const struct pin_shows pins[] = { { 7, 7 }, { 8, 12 }, { 23, 11 }, { 24, 24 } };
	struct bench *b = lit_diagonal(test);

	SEND(b, 0xa3, 8, 16, 0x44);
	bench_expect_pins(b, pins, ARRAY_SIZE(pins));
	SEND(b, 0xa8, 31, 0xa3, 0, 64);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 7), 11);
	bench_expect_quiet(b);
}

static void remap_acts_on_later_writes(struct kunit *test)
{
	struct bench *b = lit_diagonal(test);

	SEND(b, 0xa1, 0xb0, 0x00, 0x10);
	bench_fill(b, 0x01, 1);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 0, 0), 15);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 127, 0), 15);
}

static void windows_wrap_both_ways(struct kunit *test)
{
	struct bench *b = lit_diagonal(test);

	SEND(b, 0x20, 0x00, 0x21, 100, 101, 0x22, 1, 2);
	bench_fill(b, 0x01, 3);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 100, 16), 15);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 101, 16), 0);

	SEND(b, 0x20, 0x01, 0x21, 110, 111, 0x22, 1, 2);
	bench_fill(b, 0x01, 3);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 111, 8), 15);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 111, 16), 0);
	bench_expect_quiet(b);
}

static void dark_without_the_pump(struct kunit *test)
{
	struct bench *b = lit_diagonal(test);

	SEND(b, 0xa7);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 1, 0), 15);
	SEND(b, 0x8d, 0x10);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), DARK);
}

static void only_changes_disturb(struct kunit *test)
{
	struct bench *b = lit_diagonal(test);

	SEND(b, 0x81, 0x7f, 0xa8, 0x3f, 0xd5, 0x80, 0xaf);
	KUNIT_EXPECT_EQ(test, b->model.counts.disturbances, 0);
	SEND(b, 0x81, 0x10, 0xd5, 0x90, 0xae, 0x81, 0x20);
	KUNIT_EXPECT_EQ(test, b->model.counts.disturbances, 3);
}

static void frame_rate_of_section_8_3(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, oled_model_frame_mhz(&lit_diagonal(test)->model), 107060);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(rows_reach_their_pins, row_gen_params),
	KUNIT_CASE(figure_10_7_scrolls_right),
	KUNIT_CASE(figure_10_8_scrolls_left),
	KUNIT_CASE(remap_turns_scrolling_round),
	KUNIT_CASE(scroll_area_bounds_the_start_line),
	KUNIT_CASE(remap_acts_on_later_writes),
	KUNIT_CASE(windows_wrap_both_ways),
	KUNIT_CASE(dark_without_the_pump),
	KUNIT_CASE(only_changes_disturb),
	KUNIT_CASE(frame_rate_of_section_8_3),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssd-oled-model-ssd1306",
	.test_cases = cases,
};

kunit_test_suites(&suite);

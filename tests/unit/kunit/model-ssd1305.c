// SPDX-License-Identifier: GPL-2.0-only
/* The model against the tables and figures of the SSD1305 datasheet, rev 1.9. */

#include "../../support/board/model/testing.h"

static struct bench *lit_diagonal(struct kunit *test)
{
	struct bench *b = bench_new(test, "ssd1305", 132, 64);

	bench_draw_paged_diagonal(b);
	SEND(b, 0xda, 0x02, 0xaf);
	return b;
}

static void table_10_2_g(struct kunit *test)
{
	static const struct pin_shows pins[] = { { 7, DARK }, { 8, 63 }, { 55, 16 }, { 56, DARK } };
	struct bench *b = lit_diagonal(test);

	SEND(b, 0xa8, 47, 0xc8, 0xd3, 8, 0x50);
	bench_expect_pins(b, pins, ARRAY_SIZE(pins));
	bench_expect_quiet(b);
}

static void column_131_is_seg_0_under_remap(struct kunit *test)
{
	struct bench *b = lit_diagonal(test);

	SEND(b, 0xa1, 0xb1, 0x03, 0x18);
	bench_fill(b, 0x01, 1);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 8), 0);
	/* Between its two nibbles this address is 8Fh. */
	SEND(b, 0xb2, 0x0f, 0x17);
	bench_fill(b, 0x01, 1);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 16), 4);
	bench_expect_quiet(b);
}

static void figures_10_9_and_10_10(struct kunit *test)
{
	struct bench *b = lit_diagonal(test);

	SEND(b, 0x26, 4, 0, 0, 0, 0x2f);
	oled_model_pass_frames(&b->model, 6);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 4);
	SEND(b, 0x2e, 0x27, 2, 0, 6, 0, 0x2f);
	oled_model_pass_frames(&b->model, 6);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 130);
	bench_expect_quiet(b);
	SEND(b, 0x2e, 0x29, 1, 0, 7, 0, 1);
	bench_expect_complaint(b, "argument:");
}

static void look_up_table_sets_the_row_period(struct kunit *test)
{
	struct bench *b = lit_diagonal(test);

	KUNIT_EXPECT_EQ(test, oled_model_frame_mhz(&b->model), 104166);
	SEND(b, 0x91, 0x31, 0x3f, 0x3f, 0x3f);
	KUNIT_EXPECT_EQ(test, b->model.counts.disturbances, 0);
	SEND(b, 0x91, 0x3f, 0x3f, 0x3f, 0x3f);
	KUNIT_EXPECT_EQ(test, b->model.counts.disturbances, 1);
	KUNIT_EXPECT_EQ(test, oled_model_row_period(&b->model), 68);
	SEND(b, 0x91, 0x3f, 30, 0x3f, 0x3f);
	bench_expect_complaint(b, "argument:");
}

static void dim_mode_of_figure_10_7(struct kunit *test)
{
	struct bench *b = lit_diagonal(test);
	u32 normal = oled_model_fingerprint(&b->model);

	SEND(b, 0xae, 0xac);
	KUNIT_EXPECT_TRUE(test, oled_model_lit(&b->model));
	KUNIT_EXPECT_NE(test, oled_model_fingerprint(&b->model), normal);
	SEND(b, 0xaf);
	KUNIT_EXPECT_EQ(test, oled_model_fingerprint(&b->model), normal);
	SEND(b, 0x8d);
	bench_expect_complaint(b, "opcode:");
}

static void modify_of_table_10_4(struct kunit *test)
{
	struct bench *b = lit_diagonal(test);

	SEND(b, 0x20, 0x00, 0x21, 100, 101, 0x22, 0, 7, 0xe0);
	bench_fill(b, 0x00, 3);
	SEND(b, 0xee);
	bench_fill(b, 0x01, 1);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 100, 0), 15);
	bench_expect_quiet(b);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(table_10_2_g),
	KUNIT_CASE(column_131_is_seg_0_under_remap),
	KUNIT_CASE(figures_10_9_and_10_10),
	KUNIT_CASE(look_up_table_sets_the_row_period),
	KUNIT_CASE(dim_mode_of_figure_10_7),
	KUNIT_CASE(modify_of_table_10_4),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssd-oled-model-ssd1305",
	.test_cases = cases,
};

kunit_test_suites(&suite);

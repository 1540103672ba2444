// SPDX-License-Identifier: GPL-2.0-only
/* The model against the figures of the SH1107 datasheet, v2.1. */

#include "../../support/board/model/testing.h"

/* Pixel (x, y) is COM(@first_com + x), SEGy. */
static struct bench *lit_blank(struct kunit *test, unsigned int width, unsigned int first_com)
{
	struct oled_glass glass = { .width = width, .height = 128, .seg_step = 1 };
	const struct oled_wiring wiring = { .bus = OLED_BUS_I2C };
	unsigned int page;
	struct bench *b;

	glass.transposed = true;
	b = bench_bonded(test, "sh1107", &glass, first_com, &wiring);
	for (page = 0; page < 16; page++) {
		SEND(b, 0xb0 | page, 0x00, 0x10);
		bench_fill(b, 0x00, 128);
	}
	SEND(b, 0xaf);
	return b;
}

static void figure_10(struct kunit *test)
{
	struct bench *b = lit_blank(test, 128, 0);

	SEND(b, 0xb1, 0x0c, 0x10);
	bench_fill(b, 0x04, 1);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 10), 12);
	SEND(b, 0xa1, 0xbe, 0x0d, 0x17);
	bench_fill(b, 0x80, 1);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 8), 125);
	SEND(b, 0xc8);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 8), 2);
	bench_expect_quiet(b);
}

static void figures_13_1_and_13_3(struct kunit *test)
{
	struct bench *b = lit_blank(test, 128, 0);

	SEND(b, 0x20, 0xb2, 0x0f, 0x17);
	bench_fill(b, 0x01, 2);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 16), 0);
	SEND(b, 0x21, 0xbe, 0x05, 0x10);
	bench_fill(b, 0x01, 2);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 120), 5);
	bench_expect_quiet(b);
	bench_fill(b, 0x01, 1);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 5);
	bench_expect_complaint(b, "pointer:");
}

static void start_line_and_ratio_act_along_x(struct kunit *test)
{
	struct bench *b = lit_blank(test, 128, 0);

	SEND(b, 0xb0, 0x00, 0x14);
	bench_fill(b, 0x01, 1);
	SEND(b, 0xdc, 4);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 60);
	SEND(b, 0xa8, 59);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), DARK);
	SEND(b, 0x40);
	bench_expect_complaint(b, "opcode:");
}

/* u8g2 flips this glass by C8h alone, at a ratio of 128. */
static void offset_60h_centres_64_lines(struct kunit *test)
{
	struct bench *b = lit_blank(test, 64, 32);

	SEND(b, 0xd3, 0x60, 0xb0, 0x00, 0x10);
	bench_fill(b, 0x01, 1);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 0);
	SEND(b, 0xc8);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 63);
	SEND(b, 0xc0, 0xa8, 0x3f);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 0);
	bench_expect_quiet(b);
}

static void identity_clocks_and_converter(struct kunit *test)
{
	struct bench *b = lit_blank(test, 128, 0);

	oled_model_i2c_message(&b->model, (const u8[]){ 0x00 }, 1);
	KUNIT_EXPECT_EQ(test, oled_model_read_status(&b->model), 0x07);
	KUNIT_EXPECT_EQ(test, oled_model_frame_mhz(&b->model), 104166);
	SEND(b, 0xd9, 0x20);
	KUNIT_EXPECT_EQ(test, oled_model_row_period(&b->model), 54);
	SEND(b, 0xad, 0x81);
	bench_expect_complaint(b, "power: ADh while");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(figure_10),
	KUNIT_CASE(figures_13_1_and_13_3),
	KUNIT_CASE(start_line_and_ratio_act_along_x),
	KUNIT_CASE(offset_60h_centres_64_lines),
	KUNIT_CASE(identity_clocks_and_converter),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssd-oled-model-sh1107",
	.test_cases = cases,
};

kunit_test_suites(&suite);

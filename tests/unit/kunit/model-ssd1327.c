// SPDX-License-Identifier: GPL-2.0-only
/* The model against the tables and figures of the SSD1327 datasheet, rev 1.8. */

#include "../../support/board/model/testing.h"

static struct bench *lit_blank(struct kunit *test)
{
	struct bench *b = bench_new(test, "ssd1327", 128, 128);

	bench_fill(b, 0x00, 8192);
	SEND(b, 0xaf);
	return b;
}

static struct bench *lit_diagonal(struct kunit *test)
{
	struct bench *b = lit_blank(test);
	unsigned int row;

	for (row = 0; row < 128; row++) {
		SEND(b, 0x15, row / 2, 63, 0x75, row, 127);
		bench_fill(b, row % 2 ? 0xf0 : 0x0f, 1);
	}
	return b;
}

static void tables_7_6_to_7_10(struct kunit *test)
{
	/* Byte Dn has its low nibble on @low and its high nibble on @high. */
	static const struct {
		u8 remap, start_line, margin;
		int n, com, low, high;
	} bytes[] = {
		{ 0x00, 0x00, 0, 8129, 127, 2, 3 },
		{ 0x04, 0x00, 0, 7937, 1, 124, 125 },
		{ 0x03, 0x00, 0, 126, 1, 3, 2 },
		{ 0x10, 0x78, 0, 0, 119, 0, 1 },
		{ 0x10, 0x78, 0, 8191, 120, 126, 127 },
		{ 0x00, 0x00, 1, 7750, 126, 2, 3 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(bytes); i++) {
		struct bench *b = lit_blank(test);
		u8 margin = bytes[i].margin;

		SEND(b, 0xa0, bytes[i].remap, 0xa1, bytes[i].start_line);
		SEND(b, 0x15, margin, 63 - margin, 0x75, margin, 127 - margin);
		bench_fill(b, 0x00, bytes[i].n);
		bench_fill(b, 0xa5, 1);
		KUNIT_EXPECT_EQ(test, bench_pixel(b, bytes[i].low, bytes[i].com), 0x5);
		KUNIT_EXPECT_EQ(test, bench_pixel(b, bytes[i].high, bytes[i].com), 0xa);
		bench_expect_quiet(b);
	}
}

static void figures_9_5_to_9_7(struct kunit *test)
{
	static const struct pin_shows split[] = { { 1, 2 }, { 63, 126 }, { 64, 1 }, { 126, 125 } };
	static const struct pin_shows start[] = { { 0, 40 }, { 89, 1 }, { 90, DARK } };
	static const struct pin_shows offset[] = { { 49, 89 }, { 50, DARK }, { 88, 0 } };
	struct bench *b = lit_diagonal(test);

	SEND(b, 0xa0, 0x40);
	bench_expect_pins(b, split, ARRAY_SIZE(split));
	SEND(b, 0xa0, 0x00, 0xa8, 89, 0xa1, 40);
	bench_expect_pins(b, start, ARRAY_SIZE(start));
	SEND(b, 0xa1, 0, 0xa2, 40);
	bench_expect_pins(b, offset, ARRAY_SIZE(offset));
	bench_expect_quiet(b);
}

static void figure_9_18_scrolls_right(struct kunit *test)
{
	static const struct pin_shows pins[] = { { 79, 79 }, { 80, 81 }, { 127, 0 } };
	struct bench *b = lit_diagonal(test);

	SEND(b, 0x26, 0x00, 0x50, 0x00, 0x7f, 0x00, 0x3f, 0x00, 0x2f);
	oled_model_pass_frames(&b->model, 6);
	bench_expect_pins(b, pins, ARRAY_SIZE(pins));
	bench_expect_quiet(b);
}

static void no_ops_are_not_the_usual_one(struct kunit *test)
{
	struct bench *b = lit_blank(test);

	SEND(b, 0x84, 0x85, 0x86, 0xb2, 0xbb, 0xe3);
	bench_expect_complaint(b, "opcode: the ssd1327 has no command E3h");
	KUNIT_EXPECT_EQ(test, b->model.counts.disturbances, 0);
}

static void clocks_and_gray_table(struct kunit *test)
{
	const struct oled_wiring three_wires = { .bus = OLED_BUS_SPI3 };
	struct bench *b = lit_blank(test);

	KUNIT_EXPECT_EQ(test, oled_model_max_clock(&b->model), 6250000);
	KUNIT_EXPECT_EQ(test, oled_model_frame_mhz(&b->model), 113376);
	SEND(b, 0xb8, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 13, 63);
	bench_expect_complaint(b, "argument:");
	SEND(b, 0xb9, 0xb1, 0xee);
	bench_expect_complaint(b, "timing: GS15");
	b = bench_wired(test, "ssd1327", 128, 128, &three_wires);
	KUNIT_EXPECT_EQ(test, oled_model_max_clock(&b->model), 10000000);
}

static void ram_is_kept_but_shut_without_the_regulator(struct kunit *test)
{
	struct bench *b = lit_diagonal(test);

	SEND(b, 0xae, 0xab, 0x00, 0x15, 0, 63, 0x75, 9, 127);
	bench_fill(b, 0xff, 1);
	bench_expect_complaint(b, "power: data");
	SEND(b, 0xab, 0x01, 0xaf);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 9), 9);
	bench_expect_quiet(b);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(tables_7_6_to_7_10),
	KUNIT_CASE(figures_9_5_to_9_7),
	KUNIT_CASE(figure_9_18_scrolls_right),
	KUNIT_CASE(no_ops_are_not_the_usual_one),
	KUNIT_CASE(clocks_and_gray_table),
	KUNIT_CASE(ram_is_kept_but_shut_without_the_regulator),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssd-oled-model-ssd1327",
	.test_cases = cases,
};

kunit_test_suites(&suite);

// SPDX-License-Identifier: GPL-2.0-only
/* The model against the tables and figures of the SSD1322 datasheet, rev 1.2. */

#include "../../support/board/model/testing.h"

static struct bench *light_blank(struct bench *b)
{
	SEND(b, 0x5c);
	bench_fill(b, 0x00, 30720);
	SEND(b, 0xaf);
	return b;
}

static struct bench *lit_blank(struct kunit *test)
{
	return light_blank(bench_new(test, "ssd1322", 480, 128));
}

static void put(struct bench *b, u8 col, u8 row, u16 word)
{
	CALL(b, 0x15, col, 119);
	CALL(b, 0x75, row, 127);
	CALL(b, 0x5c, word >> 8, word & 0xff);
}

static struct bench *lit_diagonal(struct kunit *test)
{
	struct bench *b = lit_blank(test);
	unsigned int row;

	for (row = 0; row < 128; row++)
		put(b, row / 4, row, 0xf << row % 4 * 4);
	return b;
}

static void figure_10_5(struct kunit *test)
{
	/* The pins of D1[3:0], D1[7:4], D0[3:0] and D0[7:4] */
	static const struct {
		u8 remap;
		u16 segs[4];
	} maps[] = {
		{ 0x00, { 0, 1, 2, 3 } },
		{ 0x02, { 479, 478, 477, 476 } },
		{ 0x04, { 3, 2, 1, 0 } },
		{ 0x06, { 476, 477, 478, 479 } },
	};
	struct bench *b = lit_blank(test);
	unsigned int i, n;

	for (i = 0; i < ARRAY_SIZE(maps); i++) {
		CALL(b, 0xa0, maps[i].remap, 0x01);
		put(b, 0, 0, 0x4321);
		for (n = 0; n < 4; n++)
			KUNIT_EXPECT_EQ(test, bench_pixel(b, maps[i].segs[n], 0), n + 1);
	}
	bench_expect_quiet(b);
}

static void figures_10_6_to_10_9(struct kunit *test)
{
	static const struct {
		u8 remap, dual, mux, start_line, offset;
		struct pin_shows pins[4];
	} rows[] = {
		{ 0x10, 0x01, 128, 0, 0, { { 127, 0 }, { 126, 1 }, { 1, 126 }, { 0, 127 } } },
		{ 0x20, 0x01, 128, 0, 0, { { 1, 2 }, { 63, 126 }, { 64, 1 }, { 127, 127 } } },
		{ 0x00, 0x11, 64, 0, 0, { { 0, 0 }, { 63, 63 }, { 64, 0 }, { 126, 62 } } },
		{ 0x00, 0x01, 90, 40, 0, { { 0, 40 }, { 87, 127 }, { 89, 1 }, { 90, DARK } } },
		{ 0x00, 0x01, 90, 0, 40, { { 49, 89 }, { 50, DARK }, { 88, 0 }, { 127, 39 } } },
	};
	struct bench *b = lit_diagonal(test);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		CALL(b, 0xca, rows[i].mux - 1);
		CALL(b, 0xa1, rows[i].start_line);
		CALL(b, 0xa2, rows[i].offset);
		CALL(b, 0xa0, rows[i].remap, rows[i].dual);
		bench_expect_pins(b, rows[i].pins, 4);
		CALL(b, 0xa0, 0x00, 0x01);
	}
	bench_expect_quiet(b);
}

static void partial_display_of_figure_10_14(struct kunit *test)
{
	static const struct pin_shows on[] = { { 31, DARK }, { 32, 32 }, { 95, 95 }, { 96, DARK } };
	struct bench *b = lit_diagonal(test);
	u32 whole = oled_model_fingerprint(&b->model);

	CALL(b, 0xa8, 0x20, 0x5f);
	bench_expect_pins(b, on, ARRAY_SIZE(on));
	SEND(b, 0xa9);
	KUNIT_EXPECT_EQ(test, oled_model_fingerprint(&b->model), whole);
}

static void a4h_is_dark_and_a6h_normal(struct kunit *test)
{
	struct bench *b = lit_diagonal(test);

	SEND(b, 0xa4);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 5), DARK);
	SEND(b, 0xa6);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 5), 5);
}

static void a_command_ends_what_went_before(struct kunit *test)
{
	struct bench *b = lit_blank(test);

	CALL(b, 0xa0, 0x10);
	SEND(b, 0xa6);
	bench_expect_complaint(b, "framing: A0h got 1 of its 2");
	KUNIT_EXPECT_TRUE(test, b->model.view.com_remap);
	bench_fill(b, 0xff, 4);
	bench_expect_complaint(b, "framing: data that no");
	CALL(b, 0x5c, 0xff);
	SEND(b, 0xa6);
	bench_expect_complaint(b, "framing: RAM data ends");
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 127), DARK);

	SEND(b, 0xc1);
	oled_model_abort_transfer(&b->model);
	SEND(b, 0xae);
	KUNIT_EXPECT_FALSE(test, b->model.view.on);
	bench_expect_quiet(b);
}

static void lock_holds_commands_and_ram(struct kunit *test)
{
	struct bench *b = lit_blank(test);

	CALL(b, 0xfd, 0x16);
	put(b, 0, 0, 0xffff);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), DARK);
	CALL(b, 0xfd, 0x12);
	put(b, 0, 0, 0xffff);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 0);
	bench_expect_quiet(b);
}

static void gray_table_waits_for_00h(struct kunit *test)
{
	struct bench *b = lit_blank(test);

	KUNIT_EXPECT_EQ(test, oled_model_frame_mhz(&b->model), 109827);
	CALL(b, 0xb8, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 180);
	KUNIT_EXPECT_EQ(test, oled_model_row_period(&b->model), 138);
	SEND(b, 0x00);
	KUNIT_EXPECT_EQ(test, oled_model_row_period(&b->model), 206);
	SEND(b, 0xb9);
	CALL(b, 0xb3, 0x52);
	KUNIT_EXPECT_EQ(test, oled_model_frame_mhz(&b->model), 27456);
	bench_expect_quiet(b);
}

static void dual_com_glass_with_two_pins_a_pixel(struct kunit *test)
{
	struct oled_glass glass = { .width = 128, .height = 64, .seg_first = 112, .seg_step = 1 };
	const struct oled_wiring wiring = { .bus = OLED_BUS_SPI3 };
	struct bench *b;

	glass.seg_pairs = true;
	glass.dual_com = true;
	b = light_blank(bench_bonded(test, "ssd1322", &glass, 0, &wiring));
	CALL(b, 0xca, 0x3f);
	CALL(b, 0xa0, 0x04, 0x11);
	put(b, 28, 0, 0x55f0);
	put(b, 91, 0, 0x10aa);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 0, 0), 5);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 1, 0), 7);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 126, 0), 8);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 127, 0), 10);
	CALL(b, 0xa0, 0x04, 0x01);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 127, 0), 0);
	bench_expect_quiet(b);
	CALL(b, 0xca, 0x40);
	CALL(b, 0xa0, 0x04, 0x11);
	bench_expect_complaint(b, "mode: dual COM");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(figure_10_5),
	KUNIT_CASE(figures_10_6_to_10_9),
	KUNIT_CASE(partial_display_of_figure_10_14),
	KUNIT_CASE(a4h_is_dark_and_a6h_normal),
	KUNIT_CASE(a_command_ends_what_went_before),
	KUNIT_CASE(lock_holds_commands_and_ram),
	KUNIT_CASE(gray_table_waits_for_00h),
	KUNIT_CASE(dual_com_glass_with_two_pins_a_pixel),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssd-oled-model-ssd1322",
	.test_cases = cases,
};

kunit_test_suites(&suite);

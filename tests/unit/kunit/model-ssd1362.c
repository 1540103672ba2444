// SPDX-License-Identifier: GPL-2.0-only
/* The model against the tables and figures of the SSD1362 datasheet, rev 1.0. */

#include "../../support/board/model/testing.h"

static struct bench *light_blank(struct bench *b)
{
	bench_fill(b, 0x00, 8192);
	SEND(b, 0xaf);
	return b;
}

static struct bench *lit_blank(struct kunit *test)
{
	return light_blank(bench_new(test, "ssd1362", 256, 64));
}

static void put(struct bench *b, u8 x, u8 row, u8 level)
{
	SEND(b, 0x15, x / 2, 127, 0x75, row, 63);
	bench_fill(b, x % 2 ? level << 4 : level, 1);
}

static void table_9_1(struct kunit *test)
{
	static const u8 cols[] = { 0, 1, 254, 255 };
	static const struct {
		u8 remap, segs[4];
	} maps[] = {
		{ 0x00, { 0, 1, 254, 255 } },
		{ 0x80, { 128, 129, 126, 127 } },
		{ 0x03, { 255, 254, 1, 0 } },
		{ 0x83, { 127, 126, 129, 128 } },
		{ 0x40, { 0, 128, 127, 255 } },
		{ 0xc0, { 128, 0, 255, 127 } },
		{ 0x43, { 255, 127, 128, 0 } },
		{ 0xc3, { 127, 255, 0, 128 } },
	};
	struct bench *b = lit_blank(test);
	unsigned int i, n;

	for (i = 0; i < ARRAY_SIZE(maps); i++) {
		SEND(b, 0xa0, maps[i].remap);
		for (n = 0; n < ARRAY_SIZE(cols); n++) {
			put(b, cols[n], 0, 15);
			KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), maps[i].segs[n]);
			put(b, cols[n], 0, 0);
		}
	}
	bench_expect_quiet(b);
}

static void listed_pins_are_upright_after_reset(struct kunit *test)
{
	struct oled_glass glass = { .width = 4, .height = 1, .seg_pins = { 0, 128, 1, 129 } };
	const struct oled_wiring wiring = { .bus = OLED_BUS_I2C };
	struct bench *b = light_blank(bench_bonded(test, "ssd1362", &glass, 0, &wiring));

	put(b, 3, 0, 15);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 3);
}

static void table_7_9_and_figure_9_5(struct kunit *test)
{
	static const struct pin_shows remap[] = { { 55, 0 }, { 54, 1 }, { 57, 62 }, { 56, 63 } };
	static const struct pin_shows offset[] = { { 23, 43 }, { 24, DARK }, { 44, 0 } };
	struct bench *b = lit_blank(test);
	unsigned int row;

	SEND(b, 0xa0, 0x10, 0xa1, 0x38);
	for (row = 0; row < 64; row++)
		put(b, row, row, 15);
	bench_expect_pins(b, remap, ARRAY_SIZE(remap));
	SEND(b, 0xa0, 0x00, 0xa1, 0, 0xa8, 43, 0xa2, 20);
	bench_expect_pins(b, offset, ARRAY_SIZE(offset));
	bench_expect_quiet(b);
}

static void clocks_and_limits(struct kunit *test)
{
	struct bench *b = lit_blank(test);

	KUNIT_EXPECT_EQ(test, oled_model_row_period(&b->model), 215);
	KUNIT_EXPECT_EQ(test, oled_model_frame_mhz(&b->model), 50872);
	SEND(b, 0xa8, 3, 0xad, 0x9e, 0xbd, 0x01, 0xa8, 2);
	bench_expect_complaint(b, "argument: A8h");
	SEND(b, 0xb8, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 140);
	bench_expect_complaint(b, "argument: B8h");
	SEND(b, 0xe3);
	bench_expect_complaint(b, "opcode:");
	oled_model_read_status(&b->model);
	bench_expect_complaint(b, "opcode:");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(table_9_1),
	KUNIT_CASE(listed_pins_are_upright_after_reset),
	KUNIT_CASE(table_7_9_and_figure_9_5),
	KUNIT_CASE(clocks_and_limits),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssd-oled-model-ssd1362",
	.test_cases = cases,
};

kunit_test_suites(&suite);

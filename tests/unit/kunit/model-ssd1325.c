// SPDX-License-Identifier: GPL-2.0-only
/* The model against the tables and figures of the SSD1325 datasheet, rev 2.3. */

#include "../../support/board/model/testing.h"

static struct bench *lit_blank(struct kunit *test)
{
	struct bench *b = bench_new(test, "ssd1325", 128, 80);

	b->model.busy_ns = 0;
	bench_fill(b, 0x00, 5120);
	SEND(b, 0xad, 0x02, 0xaf);
	return b;
}

static struct bench *lit_diagonal(struct kunit *test)
{
	struct bench *b = lit_blank(test);
	unsigned int row;

	for (row = 0; row < 80; row++) {
		SEND(b, 0x15, row / 2, 63, 0x75, row, 79);
		bench_fill(b, row % 2 ? 0xf0 : 0x0f, 1);
	}
	return b;
}

/* Byte Dn of the table has its low nibble on @low and its high nibble on @high. */
static const struct map_case {
	const char *name;
	u8 remap, start_line, margin;
	struct {
		int n, com, low, high;
	} bytes[4];
} map_cases[] = {
	{ "table 11", 0x00, 0x00, 0,
	  { { 0, 0, 0, 1 }, { 63, 0, 126, 127 }, { 65, 1, 2, 3 }, { 5119, 79, 126, 127 } } },
	{ "table 12", 0x04, 0x00, 0,
	  { { 1, 1, 0, 1 }, { 80, 0, 2, 3 }, { 5038, 78, 124, 125 }, { 5040, 0, 126, 127 } } },
	{ "table 13", 0x03, 0x00, 0,
	  { { 0, 0, 127, 126 }, { 63, 0, 1, 0 }, { 65, 1, 125, 124 }, { 5119, 79, 1, 0 } } },
	{ "table 14", 0x10, 0x10, 0,
	  { { 0, 15, 0, 1 }, { 64, 14, 0, 1 }, { 4992, 17, 0, 1 }, { 5119, 16, 126, 127 } } },
	{ "table 15", 0x00, 0x00, 1,
	  { { 0, 1, 2, 3 }, { 61, 1, 124, 125 }, { 4774, 78, 2, 3 }, { 4835, 78, 124, 125 } } },
};

static void map_case_name(const struct map_case *c, char *name)
{
	strscpy(name, c->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(map, map_cases, map_case_name);

static void bytes_reach_their_pixels(struct kunit *test)
{
	const struct map_case *c = test->param_value;
	struct bench *b = lit_blank(test);
	unsigned int i;

	SEND(b, 0xa0, c->remap, 0xa1, c->start_line);
	for (i = 0; i < ARRAY_SIZE(c->bytes); i++) {
		SEND(b, 0x15, c->margin, 63 - c->margin, 0x75, c->margin, 79 - c->margin);
		bench_fill(b, 0x00, c->bytes[i].n);
		bench_fill(b, 0xa5, 1);
		KUNIT_EXPECT_EQ(test, bench_pixel(b, c->bytes[i].low, c->bytes[i].com), 0x5);
		KUNIT_EXPECT_EQ(test, bench_pixel(b, c->bytes[i].high, c->bytes[i].com), 0xa);
	}
	bench_expect_quiet(b);
}

/*
 * Figures 24 and 25 slip by a row between COM49 and COM55, so those pins are
 * left out. The heading of figure 25 disagrees with its cells, which fit an
 * offset of 28 and 54 rows.
 */
static const struct row_case {
	const char *name;
	u8 remap, mux, start_line, offset;
	struct pin_shows pins[4];
} row_cases[] = {
	{ "figure 22", 0x00, 80, 0, 0, { { 1, 1 }, { 39, 39 }, { 40, 40 }, { 79, 79 } } },
	{ "figure 23", 0x40, 80, 0, 0, { { 1, 2 }, { 39, 78 }, { 40, 1 }, { 78, 77 } } },
	{ "figure 24, 80 rows", 0x00, 80, 28, 0,
	  { { 0, 28 }, { 26, 54 }, { 76, 24 }, { 79, 27 } } },
	{ "figure 24, 54 rows", 0x00, 54, 28, 0,
	  { { 0, 28 }, { 26, 54 }, { 76, DARK }, { 79, DARK } } },
	{ "figure 25, 80 rows", 0x00, 80, 0, 28,
	  { { 0, 28 }, { 26, 54 }, { 76, 24 }, { 79, 27 } } },
	{ "figure 25, 54 rows", 0x00, 54, 0, 28,
	  { { 25, 53 }, { 26, DARK }, { 76, 24 }, { 79, 27 } } },
	{ "2.7-inch module, no split", 0x10, 64, 0, 76,
	  { { 76, DARK }, { 75, 0 }, { 12, 63 }, { 11, DARK } } },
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

	SEND(b, 0xa0, c->remap, 0xa8, c->mux - 1, 0xa1, c->start_line, 0xa2, c->offset);
	bench_expect_pins(b, c->pins, ARRAY_SIZE(c->pins));
	bench_expect_quiet(b);
}

static void display_modes(struct kunit *test)
{
	struct bench *b = lit_blank(test);

	bench_fill(b, 0x01, 1);
	SEND(b, 0xa7);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 0, 0), 14);
	SEND(b, 0xa5);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 0, 0), 15);
	SEND(b, 0xa6);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 0, 0), 0);
	SEND(b, 0xa4);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 0, 0), 1);
}

static void gray_widths_of_table_17(struct kunit *test)
{
	struct bench *b = lit_blank(test);

	SEND(b, 0xb8, 0x01, 0x11, 0x11, 0x11, 0x11, 0x11, 0x11, 0x11);
	KUNIT_EXPECT_EQ(test, b->model.view.gray[0], 1);
	KUNIT_EXPECT_EQ(test, b->model.view.gray[1], 3);
	KUNIT_EXPECT_EQ(test, b->model.view.gray[14], 29);
	KUNIT_EXPECT_EQ(test, b->model.counts.disturbances, 0);
}

static void draws_and_copies(struct kunit *test)
{
	struct bench *b = lit_blank(test);

	SEND(b, 0x24, 1, 1, 9, 5, 0xa0);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 3), 2);
	KUNIT_EXPECT_EQ(test, bench_pixel(b, 18, 5), 0xa);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 6), DARK);

	SEND(b, 0x25, 1, 1, 9, 5, 0, 0);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 0);
	bench_expect_quiet(b);
	SEND(b, 0x25, 0, 0, 5, 5, 3, 3);
	bench_expect_complaint(b, "argument: 25h overwrites");
}

static void figure_33_scrolls_the_top_rows_left(struct kunit *test)
{
	struct bench *b = lit_diagonal(test);

	SEND(b, 0x23, 0x03, 0x26, 1, 4, 0, 0x2f);
	oled_model_pass_frames(&b->model, 12);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 0), 126);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 3), 1);
	KUNIT_EXPECT_EQ(test, bench_first_lit(b, 4), 4);
	bench_expect_quiet(b);
}

static void frame_rate_of_table_24(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, oled_model_frame_mhz(&lit_blank(test)->model), 106418);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(bytes_reach_their_pixels, map_gen_params),
	KUNIT_CASE_PARAM(rows_reach_their_pins, row_gen_params),
	KUNIT_CASE(display_modes),
	KUNIT_CASE(gray_widths_of_table_17),
	KUNIT_CASE(draws_and_copies),
	KUNIT_CASE(figure_33_scrolls_the_top_rows_left),
	KUNIT_CASE(frame_rate_of_table_24),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssd-oled-model-ssd1325",
	.test_cases = cases,
};

kunit_test_suites(&suite);

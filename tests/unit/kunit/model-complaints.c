// SPDX-License-Identifier: GPL-2.0-only
/* A model that never complains would pass any driver: provoke every class. */

#include <linux/time64.h>

#include "../../support/board/model/testing.h"

static struct bench *ssd1306_on(struct kunit *test, enum oled_bus bus)
{
	const struct oled_wiring wiring = { .bus = bus };

	return bench_wired(test, "ssd1306", 128, 64, &wiring);
}

static struct bench *ssd1306(struct kunit *test)
{
	return ssd1306_on(test, OLED_BUS_SPI4);
}

static struct bench *switched_ssd1306(struct kunit *test)
{
	const struct oled_wiring wiring = {
		.bus = OLED_BUS_SPI4,
		.has_reset = true,
		.external_vcc = true,
		.switched = BIT(OLED_VDD) | BIT(OLED_VCC),
	};

	return bench_wired(test, "ssd1306", 128, 64, &wiring);
}

static void wait_ns(struct bench *b, u64 ns)
{
	oled_model_set_time(&b->model, b->model.now + ns);
}

static void pulse_reset(struct bench *b, u64 ns)
{
	oled_model_set_reset(&b->model, true);
	wait_ns(b, ns);
	oled_model_set_reset(&b->model, false);
}

static struct bench *powered_in_order(struct kunit *test)
{
	struct bench *b = switched_ssd1306(test);

	oled_model_set_supply(&b->model, OLED_VDD, true);
	pulse_reset(b, 3000);
	oled_model_set_supply(&b->model, OLED_VCC, true);
	bench_draw_paged_diagonal(b);
	SEND(b, 0xaf);
	KUNIT_EXPECT_TRUE(test, oled_model_lit(&b->model));
	bench_expect_quiet(b);
	return b;
}

static void opcode_is_skipped(struct kunit *test)
{
	struct bench *b = ssd1306(test);

	SEND(b, 0xfd, 0x81, 0x10);
	bench_expect_complaint(b, "opcode:");
	KUNIT_EXPECT_EQ(test, b->model.view.contrast, 0x10);
}

static void argument_is_consumed(struct kunit *test)
{
	struct bench *b = ssd1306(test);

	SEND(b, 0xa8, 14);
	bench_expect_complaint(b, "argument:");
	SEND(b, 0xda, 0xaf);
	bench_expect_complaint(b, "argument:");
	KUNIT_EXPECT_FALSE(test, b->model.view.on);
	SEND(b, 0x20, 0x00, 0x21, 5, 4);
	bench_expect_complaint(b, "argument:");
}

static void mode_is_wrong_but_obeyed(struct kunit *test)
{
	struct bench *b = ssd1306(test);

	SEND(b, 0x21, 0, 127);
	bench_expect_complaint(b, "mode:");
	SEND(b, 0x20, 0x00, 0xb3);
	bench_expect_complaint(b, "mode:");
	KUNIT_EXPECT_EQ(test, b->model.pointer.row, 3);
}

static void pointer_after_half_a_column(struct kunit *test)
{
	struct bench *b = ssd1306(test);

	bench_fill(b, 0, 8);
	SEND(b, 0x02);
	bench_fill(b, 0, 20);
	bench_expect_quiet(b);
	SEND(b, 0x02);
	bench_fill(b, 0, 20);
	bench_expect_complaint(b, "pointer:");
}

static void pointer_after_a_change_of_mode(struct kunit *test)
{
	struct bench *b = ssd1306(test);

	SEND(b, 0x20, 0x00, 0x21, 0, 3);
	bench_fill(b, 0, 1);
	bench_expect_complaint(b, "pointer:");

	SEND(b, 0x20, 0x02, 0xb0, 0x00, 0x10);
	bench_fill(b, 0, 4);
	bench_expect_quiet(b);
	bench_fill(b, 0, 1);
	bench_expect_complaint(b, "pointer:");
}

static void framing_of_i2c(struct kunit *test)
{
	static const u8 good[] = { 0x80, 0x81, 0x80, 0x10, 0x40, 0xff, 0xff };
	static const u8 bad[] = { 0x01, 0xe3 };
	struct bench *b = ssd1306_on(test, OLED_BUS_I2C);

	oled_model_i2c_message(&b->model, good, sizeof(good));
	KUNIT_EXPECT_EQ(test, b->model.view.contrast, 0x10);
	KUNIT_EXPECT_EQ(test, b->model.counts.data_bytes, 2);
	oled_model_i2c_message(&b->model, bad, sizeof(bad));
	bench_expect_complaint(b, "framing:");
	SEND(b, 0x81);
	bench_fill(b, 0, 9);
	bench_expect_complaint(b, "framing:");
}

static void framing_of_three_wires(struct kunit *test)
{
	struct bench *b = ssd1306_on(test, OLED_BUS_SPI3);

	/* 081h and 010h, then six spare bits */
	oled_model_shift(&b->model, 0x40, 8);
	oled_model_shift(&b->model, 0x84, 8);
	oled_model_shift(&b->model, 0x00, 8);
	oled_model_end_transfer(&b->model);
	KUNIT_EXPECT_EQ(test, b->model.view.contrast, 0x10);
	bench_expect_complaint(b, "framing: 6 bits");
}

static void clock_above_the_limit(struct kunit *test)
{
	struct bench *b = ssd1306(test);

	oled_model_check_clock(&b->model, 10000000);
	oled_model_check_clock(&b->model, 10000001);
	bench_expect_complaint(b, "clock:");
}

static void power_up_out_of_order(struct kunit *test)
{
	struct bench *b = switched_ssd1306(test);

	SEND(b, 0xe3, 0xe3);
	bench_expect_complaint(b, "power: bus traffic");
	oled_model_set_supply(&b->model, OLED_VCC, true);
	bench_expect_complaint(b, "power: vcc on before vdd");
	oled_model_set_supply(&b->model, OLED_VCC, false);
	oled_model_set_supply(&b->model, OLED_VDD, true);
	SEND(b, 0xa5, 0xaf, 0xae);
	bench_expect_complaint(b, "power: AFh with vcc off");
	oled_model_set_supply(&b->model, OLED_VCC, true);
	bench_expect_complaint(b, "power: vcc on before the reset");
	pulse_reset(b, 2999);
	bench_expect_complaint(b, "power: reset pulse");
	SEND(b, 0x8d, 0x14);
	bench_expect_complaint(b, "power: pump");
}

static void power_of_the_pump_comes_before_display_on(struct kunit *test)
{
	struct bench *b = bench_new(test, "ssd1306", 128, 64);

	SEND(b, 0xa5, 0xaf, 0x8d, 0x14);
	KUNIT_EXPECT_FALSE(test, oled_model_lit(&b->model));
	SEND(b, 0xaf);
	KUNIT_EXPECT_TRUE(test, oled_model_lit(&b->model));
}

static void scroll_area_is_checked_in_any_order(struct kunit *test)
{
	struct bench *b = bench_new(test, "ssd1306", 128, 64);

	SEND(b, 0x78, 0xa3, 0, 32, 0x29, 0, 0, 0, 7, 1, 0x2f);
	bench_expect_complaint(b, "scroll: 2Fh with too small");
}

static void power_down_in_order(struct kunit *test)
{
	struct bench *b = powered_in_order(test);

	SEND(b, 0xae);
	oled_model_set_supply(&b->model, OLED_VCC, false);
	wait_ns(b, 100 * NSEC_PER_MSEC);
	oled_model_set_supply(&b->model, OLED_VDD, false);
	bench_expect_quiet(b);
}

static void power_down_out_of_order(struct kunit *test)
{
	struct bench *b = powered_in_order(test);

	oled_model_set_supply(&b->model, OLED_VCC, false);
	bench_expect_complaint(b, "power: vcc cut while");
	wait_ns(b, 99 * NSEC_PER_MSEC);
	oled_model_set_supply(&b->model, OLED_VDD, false);
	bench_expect_complaint(b, "power: vdd cut under");

	b = powered_in_order(test);
	oled_model_set_supply(&b->model, OLED_VDD, false);
	bench_expect_complaint(b, "power: vdd cut before vcc");
}

static void scroll_forbids_writes(struct kunit *test)
{
	struct bench *b = ssd1306(test);

	SEND(b, 0x26, 0x00, 0, 0, 7, 0x00, 0xff, 0x2f);
	bench_fill(b, 0, 4);
	bench_expect_complaint(b, "scroll:");
	SEND(b, 0x29, 0x00, 0, 0, 7, 1);
	bench_expect_complaint(b, "scroll:");
}

static void garbage_at_power_on_and_after_scrolling(struct kunit *test)
{
	struct bench *b = ssd1306(test);

	SEND(b, 0x8d, 0x14, 0xaf);
	bench_expect_complaint(b, "garbage:");
	KUNIT_EXPECT_NE(test, bench_first_lit(b, 0), DARK);

	bench_draw_paged_diagonal(b);
	SEND(b, 0x2e, 0xaf);
	bench_expect_quiet(b);
	SEND(b, 0x26, 0x00, 0, 0, 7, 0x00, 0xff, 0x2f, 0x2e, 0xaf);
	bench_expect_complaint(b, "garbage:");
}

static void timing_of_the_ssd1325(struct kunit *test)
{
	struct bench *b = bench_new(test, "ssd1325", 128, 80);

	SEND(b, 0x24, 0, 0, 63, 79, 0x00);
	wait_ns(b, 199999);
	SEND(b, 0xad, 0x02, 0xaf);
	bench_expect_complaint(b, "timing: traffic");
	bench_fill(b, 0, 1);
	bench_expect_complaint(b, "pointer:");
	SEND(b, 0xb2, 36, 0xb2, 37);
	bench_expect_quiet(b);
	SEND(b, 0xb2, 36);
	bench_expect_complaint(b, "timing: row period");
}

static void ssd1325_stays_dark_without_adh(struct kunit *test)
{
	struct bench *b = bench_new(test, "ssd1325", 128, 80);

	SEND(b, 0xa5, 0xaf, 0xad, 0x02);
	bench_expect_complaint(b, "power:");
	KUNIT_EXPECT_FALSE(test, oled_model_lit(&b->model));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(opcode_is_skipped),
	KUNIT_CASE(argument_is_consumed),
	KUNIT_CASE(mode_is_wrong_but_obeyed),
	KUNIT_CASE(pointer_after_half_a_column),
	KUNIT_CASE(pointer_after_a_change_of_mode),
	KUNIT_CASE(framing_of_i2c),
	KUNIT_CASE(framing_of_three_wires),
	KUNIT_CASE(clock_above_the_limit),
	KUNIT_CASE(power_up_out_of_order),
	KUNIT_CASE(power_of_the_pump_comes_before_display_on),
	KUNIT_CASE(scroll_area_is_checked_in_any_order),
	KUNIT_CASE(power_down_in_order),
	KUNIT_CASE(power_down_out_of_order),
	KUNIT_CASE(scroll_forbids_writes),
	KUNIT_CASE(garbage_at_power_on_and_after_scrolling),
	KUNIT_CASE(timing_of_the_ssd1325),
	KUNIT_CASE(ssd1325_stays_dark_without_adh),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssd-oled-model-complaints",
	.test_cases = cases,
};

kunit_test_suites(&suite);

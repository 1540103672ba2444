// SPDX-License-Identifier: GPL-2.0-only
/* The power sequences that differ from the SSD1306's. */

#include "../../support/board/model/testing.h"

static struct bench *with_vdd(struct kunit *test, const char *chip, enum oled_supply panel)
{
	const struct oled_wiring wiring = {
		.bus = OLED_BUS_SPI4,
		.has_reset = true,
		.external_vcc = panel == OLED_VCC,
		.switched = BIT(OLED_VDD) | BIT(panel),
	};
	struct bench *b = bench_wired(test, chip, 128, 64, &wiring);

	oled_model_set_supply(&b->model, OLED_VDD, true);
	return b;
}

static void ssd1315_section_6_9_2(struct kunit *test)
{
	struct bench *b = with_vdd(test, "ssd1315", OLED_VBAT);

	oled_model_set_supply(&b->model, OLED_VBAT, true);
	bench_wait_us(b, 20000);
	bench_pulse_reset(b, 3);
	SEND(b, 0xa5, 0x8d, 0x14, 0xaf);
	KUNIT_EXPECT_TRUE(test, oled_model_lit(&b->model));
	SEND(b, 0xae, 0x8d, 0x10);
	bench_wait_us(b, 100000);
	oled_model_set_supply(&b->model, OLED_VBAT, false);
	oled_model_set_supply(&b->model, OLED_VDD, false);
	bench_expect_quiet(b);
}

static void ssd1315_reset_comes_20_ms_after_vdd(struct kunit *test)
{
	struct bench *b = with_vdd(test, "ssd1315", OLED_VCC);

	bench_wait_us(b, 19999);
	bench_pulse_reset(b, 3);
	oled_model_set_supply(&b->model, OLED_VCC, true);
	SEND(b, 0xa5, 0xaf);
	bench_expect_complaint(b, "power: AFh with no reset");
}

static void ssd1306b_vbat_encloses_reset_and_pump(struct kunit *test)
{
	struct bench *b = with_vdd(test, "ssd1306b", OLED_VBAT);

	bench_pulse_reset(b, 3);
	oled_model_set_supply(&b->model, OLED_VBAT, true);
	SEND(b, 0xa5, 0x8d, 0x14, 0xaf);
	bench_expect_complaint(b, "power: AFh with no reset");
	SEND(b, 0xae, 0x8d, 0x10);
	bench_wait_us(b, 99999);
	oled_model_set_supply(&b->model, OLED_VBAT, false);
	bench_expect_complaint(b, "power: vbat cut under");
}

static void sh1106_pages_32_and_34(struct kunit *test)
{
	struct bench *b = with_vdd(test, "sh1106", OLED_VBAT);

	oled_model_set_supply(&b->model, OLED_VBAT, true);
	bench_pulse_reset(b, 9);
	bench_expect_complaint(b, "power: reset pulse");
	bench_pulse_reset(b, 10);
	bench_wait_us(b, 1);
	SEND(b, 0xa5);
	bench_expect_complaint(b, "timing:");
	SEND(b, 0xaf, 0xae);
	bench_expect_complaint(b, "power: AFh before vbat");
	bench_wait_us(b, 100000);
	SEND(b, 0xaf, 0xae);
	bench_wait_us(b, 100000);
	oled_model_set_supply(&b->model, OLED_VBAT, false);
	oled_model_set_supply(&b->model, OLED_VDD, false);
	bench_expect_quiet(b);
}

static void sh1107_pages_44_and_45(struct kunit *test)
{
	struct bench *b = with_vdd(test, "sh1107", OLED_VCC);

	oled_model_set_supply(&b->model, OLED_VCC, true);
	bench_pulse_reset(b, 10);
	bench_wait_us(b, 2);
	SEND(b, 0xad, 0x8a, 0xa5, 0xaf);
	KUNIT_EXPECT_TRUE(test, oled_model_lit(&b->model));
	SEND(b, 0xae);
	oled_model_set_supply(&b->model, OLED_VCC, false);
	bench_expect_quiet(b);
	bench_wait_us(b, 99999);
	oled_model_set_supply(&b->model, OLED_VDD, false);
	bench_expect_complaint(b, "power: vdd cut under");
}

static void chips_with_a_regulator_start_slowly(struct kunit *test)
{
	static const struct {
		const char *chip;
		u32 wake_us;
	} chips[] = { { "ssd1322", 300000 }, { "ssd1327", 300000 }, { "ssd1362", 50000 } };
	unsigned int i, early;

	for (i = 0; i < ARRAY_SIZE(chips); i++) {
		for (early = 0; early < 2; early++) {
			struct bench *b = with_vdd(test, chips[i].chip, OLED_VCC);

			bench_pulse_reset(b, 99);
			bench_expect_complaint(b, "power: reset pulse");
			bench_wait_us(b, 901);
			bench_pulse_reset(b, 100);
			oled_model_set_supply(&b->model, OLED_VCC, true);
			bench_wait_us(b, chips[i].wake_us - 1100 - early);
			SEND(b, 0xa5, 0xaf);
			if (early)
				bench_expect_complaint(b, "power: traffic under");
			bench_expect_quiet(b);
		}
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(ssd1315_section_6_9_2),
	KUNIT_CASE(ssd1315_reset_comes_20_ms_after_vdd),
	KUNIT_CASE(ssd1306b_vbat_encloses_reset_and_pump),
	KUNIT_CASE(sh1106_pages_32_and_34),
	KUNIT_CASE(sh1107_pages_44_and_45),
	KUNIT_CASE(chips_with_a_regulator_start_slowly),
	{ }
};

static struct kunit_suite suite = {
	.name = "ssd-oled-model-power",
	.test_cases = cases,
};

kunit_test_suites(&suite);

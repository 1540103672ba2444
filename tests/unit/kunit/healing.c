// SPDX-License-Identifier: GPL-2.0-only
/*
 * One round of repair undoes garbage in any register, in RAM and in the parser, and a byte that
 * slipped. New frames come between its slices. tests/driver/system/test_healing.py has the time.
 */

#include "trial.h"

/* KASAN under emulation is many times slower. */
#define SEEDS		(IS_ENABLED(CONFIG_KASAN) ? 1 : 4)
#define SLIPS		(25 * SEEDS)
#define SSD1306_COLUMNS	0x21

KUNIT_ARRAY_PARAM(chip, chip_cases, chip_case_name);

static void update(struct trial *t)
{
	const struct ssd_oled_plan *plan;

	trial_draw_frame(t);
	plan = subject_plan(&t->subject);
	if (plan)
		ssd_oled_writer_send(&t->subject.writer, plan);
}

/* Returns the fingerprint of a chip that is well. */
static u32 begin(struct kunit *test, struct trial *t, u32 seed)
{
	trial_start(test, t, test->param_value, seed);
	update(t);
	update(t);
	cond_resched();

	return oled_model_fingerprint(&t->model);
}

/* A full round, as an interval that the user has chosen gives. */
static void repair(struct trial *t, bool with_frames)
{
	struct ssd_oled_repair round = { .may_blink = true };

	do {
		ssd_oled_repair_slice(&round, &t->subject.writer);
		if (with_frames && !pick(t, 0, 15))
			update(t);
	} while (round.under_way);
}

static bool is_well(struct trial *t, u32 fingerprint)
{
	return trial_glass_is_right(t) && oled_model_fingerprint(&t->model) == fingerprint;
}

/* The frames after it may show rows that were beyond the glass. */
static bool heals(struct trial *t, u32 fingerprint)
{
	oled_model_pass_frames(&t->model, 1000);
	repair(t, true);
	if (!is_well(t, fingerprint))
		return false;

	update(t);

	return is_well(t, fingerprint);
}

/* As Documentation/guide/healing.md lists them. */
static bool is_exempt(struct trial *t, u8 opcode)
{
	const struct ssd_oled_config *config = &t->subject.config;

	if (config->chip == &ssd_oled_ssd1306 && !config->content_scroll && opcode == 0xad)
		return true;

	return oled_model_needs_display_off(&t->model, opcode) ||
	       (config->plain_addressing && opcode == SSD1306_COLUMNS);
}

static void each_register(struct kunit *test)
{
	struct trial *t = kunit_kzalloc(test, sizeof(*t), GFP_KERNEL);
	unsigned int seed, opcode, harmed = 0;

	KUNIT_ASSERT_NOT_NULL(test, t);
	for (seed = 0; seed < SEEDS; seed++) {
		u32 well = begin(test, t, seed);

		for (opcode = 0; opcode <= U8_MAX; opcode++) {
			if (is_exempt(t, opcode) || !oled_model_spoil_register(&t->model, opcode))
				continue;

			harmed += !is_well(t, well);
			KUNIT_ASSERT_TRUE_MSG(test, heals(t, well), "%02Xh, seed %u", opcode, seed);
			cond_resched();
		}
	}
	KUNIT_EXPECT_GT(test, harmed, 8 * SEEDS);
}

static void ram_and_the_parser(struct kunit *test)
{
	struct trial *t = kunit_kzalloc(test, sizeof(*t), GFP_KERNEL);
	unsigned int seed, opcode;

	KUNIT_ASSERT_NOT_NULL(test, t);
	for (seed = 0; seed < SEEDS; seed++) {
		u32 well = begin(test, t, seed);

		for (opcode = 0; opcode <= U8_MAX; opcode++) {
			if (is_exempt(t, opcode) || !oled_model_has_register(&t->model, opcode))
				continue;

			oled_model_spoil_ram(&t->model);
			KUNIT_ASSERT_FALSE(test, trial_glass_is_right(t));
			oled_model_spoil_parser(&t->model, opcode, 0);
			KUNIT_ASSERT_TRUE_MSG(test, heals(t, well), "%02Xh, seed %u", opcode, seed);
			cond_resched();
		}
	}
}

/* Every other slip is in a round of repair, half of those among its commands. */
static void a_byte_slips(struct kunit *test)
{
	struct trial *t = kunit_kzalloc(test, sizeof(*t), GFP_KERNEL);
	unsigned int seed, harmed = 0;

	KUNIT_ASSERT_NOT_NULL(test, t);
	for (seed = 0; seed < SLIPS; seed++) {
		u32 well = begin(test, t, seed);

		if (t->subject.config.plain_addressing)
			continue;

		t->slip_at = t->bytes + pick(t, 1, seed & 2 ? 60 : 1000);
		t->slip_copies = 2 * pick(t, 0, 1);
		while (t->bytes < t->slip_at) {
			if (seed & 1)
				repair(t, false);
			else
				update(t);
		}
		harmed += !is_well(t, well);
		KUNIT_ASSERT_TRUE_MSG(test, heals(t, well), "seed %u", seed);
	}
	KUNIT_EXPECT_GT(test, harmed, SLIPS / 5);
}

/* It mends all else: the SH1106 and SH1107 lose only what they would blink at. */
static void a_default_round_leaves_out_only_what_blinks(struct kunit *test)
{
	struct trial *t = kunit_kzalloc(test, sizeof(*t), GFP_KERNEL);
	struct ssd_oled_repair round = {};
	unsigned int opcode;
	u32 well;

	KUNIT_ASSERT_NOT_NULL(test, t);
	well = begin(test, t, 0);
	for (opcode = 0; opcode <= U8_MAX; opcode++)
		if (!is_exempt(t, opcode) && !oled_model_blinks_at(&t->model, opcode))
			oled_model_spoil_register(&t->model, opcode);
	oled_model_spoil_ram(&t->model);

	do
		ssd_oled_repair_slice(&round, &t->subject.writer);
	while (round.under_way);
	KUNIT_EXPECT_TRUE(test, is_well(t, well));
}

static void nothing_shows_of_a_round(struct kunit *test)
{
	struct trial *t = kunit_kzalloc(test, sizeof(*t), GFP_KERNEL);
	struct ssd_oled_repair round = {};
	unsigned int seed;

	KUNIT_ASSERT_NOT_NULL(test, t);
	for (seed = 0; seed < 4 * SEEDS; seed++) {
		u32 well = begin(test, t, seed);
		struct oled_counts before = t->model.counts;

		do {
			ssd_oled_repair_slice(&round, &t->subject.writer);
			KUNIT_ASSERT_TRUE(test, is_well(t, well));
		} while (round.under_way);
		KUNIT_ASSERT_EQ(test, t->model.counts.disturbances, before.disturbances);

		/* The model complains if the display goes on before RAM is written. */
		oled_model_brownout(&t->model);
		repair(t, true);
		KUNIT_ASSERT_TRUE(test, is_well(t, well));
		KUNIT_ASSERT_STREQ(test, oled_model_complaint(&t->model, 0), "");
	}
}

static struct kunit_case healing_tests[] = {
	KUNIT_CASE_PARAM(each_register, chip_gen_params),
	KUNIT_CASE_PARAM(ram_and_the_parser, chip_gen_params),
	KUNIT_CASE_PARAM(a_byte_slips, chip_gen_params),
	KUNIT_CASE_PARAM(a_default_round_leaves_out_only_what_blinks, chip_gen_params),
	KUNIT_CASE_PARAM(nothing_shows_of_a_round, chip_gen_params),
	{}
};

static struct kunit_suite healing_suite = {
	.name = "ssd-oled-healing",
	.test_cases = healing_tests,
};

kunit_test_suite(healing_suite);

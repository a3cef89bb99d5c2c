// SPDX-License-Identifier: GPL-2.0-only
/* From changed pixels to windows that leave no seam and are cheap to send. */

#include <linux/prandom.h>

#include "../../drivers/co5300/spi/frame.h"
#include "unit.h"

#define WIDTH		410
#define HEIGHT		502
#define COLUMNS		(WIDTH / 2)	/* of cells */
#define ROWS		(HEIGHT / 2)
#define WHITE		0xffff
#define SCENES		60

/* An RGB565 framebuffer, and the frames that hold it now and held it before. */
struct scene {
	u16 pixels[HEIGHT][WIDTH];
	struct co5300_frame frame, old;
	struct rnd_state random;
	bool changed[ROWS][COLUMNS], lit[ROWS][COLUMNS + 1];
};

static int scene_init(struct kunit *test)
{
	const struct co5300_config config = { .width = WIDTH, .height = HEIGHT, .cpp = 2 };
	struct scene *scene = kunit_kzalloc(test, sizeof(*scene), GFP_KERNEL);

	test->priv = scene;
	if (!scene)
		return -ENOMEM;

	return co5300_frame_alloc(&scene->frame, &config) ?:
	       co5300_frame_alloc(&scene->old, &config);
}

static void scene_exit(struct kunit *test)
{
	struct scene *scene = test->priv;

	if (scene) {
		co5300_frame_free(&scene->frame);
		co5300_frame_free(&scene->old);
	}
}

static void fill(struct scene *scene, struct drm_rect rect, u16 colour)
{
	int y;

	if (drm_rect_intersect(&rect, &scene->frame.bounds))
		for (y = rect.y1; y < rect.y2; y++)
			memset16(&scene->pixels[y][rect.x1], colour, drm_rect_width(&rect));
}

static void commit(struct scene *scene, unsigned int overhead)
{
	const struct co5300_source source = { (u8 *)scene->pixels, 2, WIDTH * 2, 2 };
	struct co5300_frame *frame = &scene->frame;

	co5300_frame_sync(&scene->old, frame);
	frame->damage.count = 0;
	frame->damage.overhead = overhead;
	co5300_frame_update(frame, &scene->old, &source, &frame->bounds, NULL);
	co5300_frame_finish(frame);
}

/* White rectangles appear on black, beside one that was there before. */
static const struct merge {
	const char *name;
	unsigned int overhead;
	struct drm_rect changes[4];
	struct drm_rect windows[5];
	struct drm_rect before;
} merges[] = {
	{ "a window starts four black columns early", 10, { RECT(40, 0, 8, 6) },
	  { RECT(36, 0, 12, 6) } },
	{ "or at the edge", 10, { RECT(2, 0, 8, 6) }, { RECT(0, 0, 10, 6) } },
	{ "it passes what is lit on its left", 100, { RECT(40, 0, 8, 6) }, { RECT(26, 0, 22, 6) },
	  RECT(30, 5, 7, 1) },
	{ "but not what is further away", 100, { RECT(40, 0, 8, 6) }, { RECT(36, 0, 12, 6) },
	  RECT(30, 0, 6, 6) },
	{ "opposite corners stay apart, top first", 10,
	  { RECT(390, 482, 20, 20), RECT(0, 0, 20, 20) },
	  { RECT(0, 0, 20, 20), RECT(386, 482, 24, 20) } },
	{ "a gap that costs as much as a window is sent", 12,
	  { RECT(0, 0, 4, 2), RECT(14, 0, 4, 2) }, { RECT(0, 0, 18, 2) } },
	{ "a gap that costs more is not", 11,
	  { RECT(0, 0, 4, 2), RECT(0, 6, 4, 2) }, { RECT(0, 0, 4, 2), RECT(0, 6, 4, 2) } },
	{ "nor is one that would cause a seam", 100, { RECT(200, 0, 4, 2), RECT(200, 6, 4, 2) },
	  { RECT(196, 0, 8, 2), RECT(196, 6, 8, 2) }, RECT(0, 3, 410, 1) },
	{ "an L stays two", 10, { RECT(0, 0, 20, 100), RECT(0, 100, 200, 20) },
	  { RECT(0, 0, 20, 100), RECT(0, 100, 200, 20) } },
	{ "a T stays two, though each row of its stem is cheap", 500,
	  { RECT(0, 0, 200, 2), RECT(100, 2, 2, 300) },
	  { RECT(0, 0, 200, 4), RECT(96, 4, 6, 298) } },
};

NAMED_PARAMS(merges);

static void changes_become_these_windows(struct kunit *test)
{
	const struct merge *merge = test->param_value;
	struct scene *scene = test->priv;
	const struct co5300_damage *damage = &scene->frame.damage;
	unsigned int i;

	fill(scene, scene->frame.bounds, 0);
	fill(scene, merge->before, WHITE);
	commit(scene, 0);
	for (i = 0; i < ARRAY_SIZE(merge->changes); i++)
		fill(scene, merge->changes[i], WHITE);
	commit(scene, merge->overhead);

	for (i = 0; merge->windows[i].x2; i++)
		KUNIT_EXPECT_TRUE_MSG(test,
				      drm_rect_equals(&damage->windows[i], &merge->windows[i]),
				      DRM_RECT_FMT, DRM_RECT_ARG(&damage->windows[i]));
	KUNIT_EXPECT_EQ(test, damage->count, i);
}

static int below(struct scene *scene, u32 limit)
{
	return prandom_u32_state(&scene->random) % limit;
}

static void dot(struct scene *scene, int x, int y, int side, u16 colour)
{
	fill(scene, (struct drm_rect)RECT(x, y, side, side), colour);
}

enum { OUTLINE, RING, LINE, BOX, DOTS, SHAPES };

static void draw_shape(struct scene *scene)
{
	int x = below(scene, WIDTH), y = below(scene, HEIGHT), pen = 1 + below(scene, 6);
	int w = 1 + below(scene, WIDTH - x), h = 1 + below(scene, HEIGHT - y), i;
	u16 colour = below(scene, 8) ? below(scene, WHITE) : 0;
	bool rises = below(scene, 2);

	switch (below(scene, SHAPES)) {
	case OUTLINE:
		fill(scene, (struct drm_rect)RECT(x, y, w, pen), colour);
		fill(scene, (struct drm_rect)RECT(x, y, pen, h), colour);
		fill(scene, (struct drm_rect)RECT(x + w, y, pen, h + pen), colour);
		fill(scene, (struct drm_rect)RECT(x, y + h, w, pen), colour);
		break;
	case RING:
		for (i = -w; i <= w; i++) {
			int across = int_sqrt(w * w - i * i);

			dot(scene, x + i, y + across, pen, colour);
			dot(scene, x + i, y - across, pen, colour);
			dot(scene, x + across, y + i, pen, colour);
			dot(scene, x - across, y + i, pen, colour);
		}
		break;
	case LINE:
		for (i = 0; i < w + h; i++)
			dot(scene, x + w * (rises ? w + h - i : i) / (w + h), y + h * i / (w + h),
			    pen, colour);
		break;
	case BOX:
		fill(scene, (struct drm_rect)RECT(x, y, w / pen, h / pen), colour);
		break;
	case DOTS:
		for (i = 0; i < pen * pen * 4; i++)
			dot(scene, x + below(scene, w), y + below(scene, h), 2, colour);
		break;
	}
}

static void draw_shapes(struct scene *scene, int count)
{
	while (count--)
		draw_shape(scene);
}

static u64 cell(const struct co5300_frame *frame, int column, int row)
{
	return *(u32 *)co5300_frame_at(frame, 2 * column, 2 * row) |
	       (u64)*(u32 *)co5300_frame_at(frame, 2 * column, 2 * row + 1) << 32;
}

static void find_cells(struct scene *scene)
{
	int x, y;

	for (y = 0; y < ROWS; y++) {
		for (x = 0; x < COLUMNS; x++) {
			scene->lit[y][x] = cell(&scene->frame, x, y);
			scene->changed[y][x] = cell(&scene->frame, x, y) != cell(&scene->old, x, y);
		}
	}
}

/* The least cost of windows side by side, each @rows cells high. */
static int band_cost(const bool *changed, const bool *lit, int rows, int overhead)
{
	int x, closed = 0, open = overhead;

	for (x = 0; x < COLUMNS; x++) {
		if (!lit[x] && !lit[x + 1])
			open = min(open, closed + overhead);
		open += 4 * rows;
		closed = changed[x] ? open : min(closed, open);
	}

	return closed;
}

/* The reference: the best of all ways to cut the frame into bands, and each band into windows. */
static int reference_cost(const struct scene *scene, int overhead)
{
	int best[ROWS + 1] = { }, x, top, end;

	for (end = 1; end <= ROWS; end++) {
		bool changed[COLUMNS] = { }, lit[COLUMNS + 1] = { };

		best[end] = INT_MAX;
		for (top = end - 1; top >= 0; top--) {
			int cost;

			for (x = 0; x < COLUMNS; x++) {
				changed[x] |= scene->changed[top][x];
				lit[x] |= scene->lit[top][x];
			}
			cost = best[top] + band_cost(changed, lit, end - top, overhead);
			best[end] = min(best[end], cost);
		}
	}

	return best[ROWS];
}

static bool leaves_a_seam(const struct scene *scene, const struct drm_rect *window)
{
	int y, x = window->x1 / 2;

	for (y = window->y1 / 2; x && y < window->y2 / 2; y++)
		if (scene->lit[y][x] || scene->lit[y][x + 1])
			return true;

	return false;
}

/* Returns the cost of the windows, and clears the cells that they cover. */
static int send(struct kunit *test, struct scene *scene, int overhead)
{
	const struct co5300_damage *damage = &scene->frame.damage;
	struct drm_rect bounds = damage->bounds;
	const struct drm_rect *window;
	int y, cost = 0;

	KUNIT_EXPECT_FALSE(test, damage->count && leaves_a_seam(scene, &bounds));
	for (window = damage->windows; window < damage->windows + damage->count; window++) {
		struct drm_rect inside = *window;

		drm_rect_intersect(&inside, &bounds);
		KUNIT_ASSERT_TRUE(test, drm_rect_equals(&inside, window));
		KUNIT_EXPECT_EQ(test, (window->x1 | window->x2 | window->y1 | window->y2) & 1, 0);
		KUNIT_EXPECT_TRUE(test, window == damage->windows || window[-1].y1 <= window->y1);
		KUNIT_EXPECT_FALSE(test, leaves_a_seam(scene, window));

		cost += co5300_area(window) + overhead;
		for (y = window->y1 / 2; y < window->y2 / 2; y++)
			memset(&scene->changed[y][window->x1 / 2], 0, drm_rect_width(window) / 2);
	}

	return cost;
}

/* Overheads are for 30 us a transfer at 40 MHz. Limits are in percent of the reference. */
static const struct bus {
	const char *name;
	int overhead;
	u16 background;
	int most, most_in_all;
} buses[] = {
	{ "4-wire SPI, on black", 460, 0, 130, 102 },
	{ "4-wire SPI, on white", 460, WHITE, 130, 102 },
	{ "quad SPI, on black", 1250, 0, 130, 102 },
	{ "quad SPI, on white", 1250, WHITE, 130, 102 },
	{ "free transfers, for which the list is too short", 10, 0, 500, 150 },
};

NAMED_PARAMS(buses);

static void random_shapes_cost_little_more_than_the_reference(struct kunit *test)
{
	const struct bus *bus = test->param_value;
	int seed, cost, reference, costs = 0, references = 0;
	struct scene *scene = test->priv;

	for (seed = 0; seed < SCENES; seed++) {
		prandom_seed_state(&scene->random, seed);
		fill(scene, scene->frame.bounds, bus->background);
		draw_shapes(scene, below(scene, 6));
		commit(scene, bus->overhead);
		draw_shapes(scene, 1 + below(scene, 4));
		commit(scene, bus->overhead);

		find_cells(scene);
		reference = reference_cost(scene, bus->overhead);
		cost = send(test, scene, bus->overhead);
		KUNIT_EXPECT_FALSE_MSG(test, memchr_inv(scene->changed, 0, sizeof(scene->changed)),
				       "seed %d: a change is lost", seed);
		KUNIT_EXPECT_LE_MSG(test, cost, reference * bus->most / 100, "seed %d", seed);
		KUNIT_EXPECT_LE_MSG(test, cost, WIDTH * HEIGHT + bus->overhead, "seed %d", seed);
		costs += cost;
		references += reference;
	}
	KUNIT_EXPECT_LE(test, costs, references / 100 * bus->most_in_all);
}

static struct kunit_case damage_cases[] = {
	KUNIT_CASE_PARAM(changes_become_these_windows, merges_gen_params),
	KUNIT_CASE_PARAM(random_shapes_cost_little_more_than_the_reference, buses_gen_params),
	{ }
};

static struct kunit_suite damage_suite = {
	.name = "drm-panels-damage",
	.init = scene_init,
	.exit = scene_exit,
	.test_cases = damage_cases,
};

kunit_test_suite(damage_suite);

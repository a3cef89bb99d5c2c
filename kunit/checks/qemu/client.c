// SPDX-License-Identifier: GPL-2.0-only
/*
 * A KMS client for the guests. It takes one command a line, and answers each
 * with "ok" or with an error. Usage: client CARD
 */

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "screen.h"

#define PICTURE		"/picture.ppm"
#define MIN_STEPS	3

struct racer {
	int (*step)(struct screen *screen);
	unsigned int pause_us;

	pthread_t thread;
	int error;
};

static struct screen screen;
static atomic_bool stopping;

/* Calls may fail because another thread has blanked the panel, or is in a commit. */
static int unless_blank(int ret)
{
	return ret == -EINVAL || ret == -EBUSY ? 0 : ret;
}

static int race_flip(struct screen *screen)
{
	return unless_blank(screen_flip_again(screen));
}

/* A virtual host has no vertical blanks. */
static int race_vblank(struct screen *screen)
{
	int ret = screen_wait_vblank(screen);

	return ret == -EOPNOTSUPP ? 0 : unless_blank(ret);
}

static int race_blank(struct screen *screen)
{
	int ret = screen_blank(screen);

	usleep(random() % 100000);

	return ret ?: screen_wake(screen);
}

static struct racer racers[] = {
	{ race_flip, 30000 }, { screen_damage, 30000 }, { race_vblank, 200000 },
	{ screen_list_modes, 300000 }, { race_blank, 1000000 }, { }
};

/* The first two only draw. */
static struct racer * const first_non_drawing = &racers[2];

/* It counts its steps and not the time, so that on a busy machine it still does them. */
static void *race(void *data)
{
	struct racer *racer = data;
	unsigned int steps;

	for (steps = 0; !racer->error && (!stopping || steps < MIN_STEPS); steps++) {
		usleep(random() % racer->pause_us);
		racer->error = racer->step(&screen);
	}

	return NULL;
}

static int start_racers(const struct racer *end)
{
	struct racer *racer;
	int ret = 0;

	stopping = false;
	for (racer = racers; racer->step && racer != end && !ret; racer++)
		ret = -pthread_create(&racer->thread, NULL, race, racer);

	return ret;
}

static int start_all(struct screen *screen)
{
	return start_racers(NULL);
}

static int start_drawing(struct screen *screen)
{
	return start_racers(first_non_drawing);
}

static int stop(struct screen *screen)
{
	struct racer *racer;
	int ret = 0;

	stopping = true;
	for (racer = racers; racer->thread; racer++) {
		pthread_join(racer->thread, NULL);
		ret = ret ?: racer->error;
		racer->thread = 0;
		racer->error = 0;
	}

	return ret;
}

static int save(struct screen *screen)
{
	return screen_save(screen, PICTURE);
}

static const struct command {
	const char *name;
	int (*run)(struct screen *screen);
} commands[] = {
	{ "light", screen_light }, { "flip", screen_flip }, { "flip-again", screen_flip_again },
	{ "damage", screen_damage }, { "blank", screen_blank }, { "wake", screen_wake },
	{ "save", save }, { "start-all", start_all }, { "start-drawing", start_drawing },
	{ "stop", stop }, { }
};

static int run(const char *name)
{
	const struct command *command;

	for (command = commands; command->name; command++)
		if (!strcmp(command->name, name))
			return command->run(&screen);

	return -ENOENT;
}

int main(int argc, char **argv)
{
	int ret = argc == 2 ? screen_open(&screen, argv[1]) : -EINVAL;
	char name[32];

	if (ret) {
		fprintf(stderr, "cannot open the card: %s\n", strerror(-ret));
		return 1;
	}

	while (scanf("%31s", name) == 1) {
		ret = run(name);
		puts(ret ? strerror(-ret) : "ok");
		fflush(stdout);
	}

	return 0;
}

/* SPDX-License-Identifier: GPL-2.0-only */
/* What a user reads and writes: the kernel log, debugfs and sysfs. */
#ifndef RIG_FILES_H
#define RIG_FILES_H

#include "state.h"

void rig_log_restart(struct rig *rig);
unsigned int rig_logged(struct rig *rig, const char *text);
unsigned int rig_complaints(struct rig *rig);
bool rig_logged_twice(struct rig *rig);
void *rig_load(const char *path, size_t *size);
const char *rig_debugfs(struct rig *rig, const char *name);
const char *rig_sysfs(struct rig *rig, const char *name);
int rig_store(struct rig *rig, const char *name, const char *text, size_t size);
int rig_switch(struct rig *rig, const char *name, bool on);
void rig_suspend(struct rig *rig);
int rig_dim(struct rig *rig, unsigned int brightness);
bool rig_timer_is_running(struct rig *rig, const char *name);
long rig_memory(struct kunit *test);

#define EXPECT_LOGGED(rig, text, times) \
	KUNIT_EXPECT_EQ_MSG((rig)->test, rig_logged(rig, text), times, "\"%s\"", text)

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef UNIT_H
#define UNIT_H

#include <kunit/test.h>
#include <linux/device.h>

#define RECT(x, y, w, h) { (x), (y), (x) + (w), (y) + (h) }

/* Parameters from an array of structures that have a name. */
#define NAMED_PARAMS(array)						\
static void array##_desc(typeof(&(array)[0]) param, char *desc)		\
{									\
	strscpy(desc, param->name, KUNIT_PARAM_DESC_SIZE);		\
}									\
KUNIT_ARRAY_PARAM(array, array, array##_desc)

/* A suite's init and exit, which put a device in test->priv. Linux 6.1 has no helper for it. */
static inline int unit_device_init(struct kunit *test)
{
	struct device *dev = root_device_register("drm-panels-test");

	if (IS_ERR(dev))
		return PTR_ERR(dev);

	test->priv = dev;

	return 0;
}

static inline void unit_device_exit(struct kunit *test)
{
	if (test->priv)
		root_device_unregister(test->priv);
}

#endif

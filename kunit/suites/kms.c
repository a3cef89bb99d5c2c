// SPDX-License-Identifier: GPL-2.0-only
/* The SPI driver as a display device: unusual commits, shutdown, and fbdev's memory. */

#include <linux/file.h>
#include <linux/pagemap.h>
#include <linux/spi/spi.h>

#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>

#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/expect.h"
#include "rig/files.h"
#include "rig/rig.h"

#define COMMIT_ALLOCATIONS	20	/* more than a commit makes */
#define FBDEV_SWITCH	"/sys/module/drm_kms_helper/parameters/fbdev_emulation"

/* As the ioctl SETPLANE. Without @fb, the plane is switched off. */
static int set_plane(struct rig *rig, struct drm_framebuffer *fb)
{
	struct drm_plane *plane = rig->crtc->primary;
	struct drm_device *drm = rig->client.dev;
	struct drm_modeset_acquire_ctx ctx;
	int ret;

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);
	if (fb)
		ret = plane->funcs->update_plane(plane, rig->crtc, fb, 0, 0, fb->width, fb->height,
						 0, 0, fb->width << 16, fb->height << 16, &ctx);
	else
		ret = plane->funcs->disable_plane(plane, &ctx);
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);

	return ret;
}

static void expect_picture(struct rig *rig, struct canvas *canvas)
{
	rig->shown = canvas;
	rig_settle(rig);
	rig_expect_lit(rig);
}

static void without_a_plane_the_picture_is_black(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi");
	struct canvas *black = rig_canvas(rig, DRM_FORMAT_XRGB8888, 0);
	struct canvas *noise = rig_canvas(rig, DRM_FORMAT_XRGB8888, 0);
	struct drm_rect clip = RECT(0, 0, 2, 2);

	canvas_noise(noise, NULL, 1);
	KUNIT_ASSERT_EQ(test, rig_commit(rig, true, NULL, NULL, 0), 0);
	expect_picture(rig, black);

	rig_flip(rig, noise, NULL, 0);
	KUNIT_ASSERT_EQ(test, set_plane(rig, NULL), 0);
	expect_picture(rig, black);

	/* Damage counts from the black, not from the plane's last picture. */
	rig_flip(rig, noise, &clip, 1);
	expect_picture(rig, noise);

	rig_blank(rig);
	KUNIT_ASSERT_EQ(test, set_plane(rig, NULL), 0);
	KUNIT_ASSERT_EQ(test, rig_commit(rig, true, NULL, NULL, 0), 0);
	expect_picture(rig, black);
}

static void a_plane_off_the_screen_shows_black(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi");
	struct canvas *black = rig_canvas(rig, DRM_FORMAT_XRGB8888, 0);

	rig_light(rig);
	rig->shown->crtc_x = 1000;
	rig_flip(rig, rig->shown, NULL, 0);
	expect_picture(rig, black);
}

static void a_plane_may_be_set_while_the_crtc_is_off(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi");
	struct canvas *noise = rig_canvas(rig, DRM_FORMAT_XRGB8888, 0);

	canvas_noise(noise, NULL, 1);
	KUNIT_ASSERT_EQ(test, set_plane(rig, noise->fb), 0);
	rig_expect_off(rig);

	KUNIT_ASSERT_EQ(test, rig_commit(rig, true, NULL, NULL, 0), 0);
	expect_picture(rig, noise);
}

/* A small framebuffer needs memory for its black border. Each allocation fails in turn. */
static void a_commit_that_succeeds_is_shown(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi");
	struct canvas *small = rig_canvas(rig, DRM_FORMAT_XRGB8888, -100);
	unsigned int round;
	int ret;

	/* Several times over, as the number of allocations before it varies. */
	rig_light(rig);
	for (round = 0; round < 3 * COMMIT_ALLOCATIONS; round++) {
		canvas_noise(small, NULL, round);
		current->fail_nth = 1 + round % COMMIT_ALLOCATIONS;
		ret = rig_commit(rig, true, small, NULL, 0);
		current->fail_nth = 0;
		if (!ret)
			expect_picture(rig, small);
	}
}

static void a_commit_after_shutdown_powers_nothing(struct kunit *test)
{
	struct rig *rig = RIG(test, "co5300-qspi");

	rig_light(rig);
	to_spi_driver(rig->panel->driver)->shutdown(to_spi_device(rig->panel));
	rig_light(rig);
	rig_sleep(RIG_REST_MS);
	rig_expect_off(rig);
}

static void a_flash_controller_needs_spi_mem(struct kunit *test)
{
	struct rig *rig = RIG_PLUG(test, "co5300-qspi");

	rig->slot->knobs.mem_only = 1;
	KUNIT_EXPECT_EQ(test, rig_apply(rig), rig_has("SPI_MEM"));
	EXPECT_LOGGED(rig, "needs a kernel with CONFIG_SPI_MEM", !rig_has("SPI_MEM"));
}

static void switch_fbdev(struct kunit *test, bool on)
{
	struct file *file = compat_open(FBDEV_SWITCH, O_WRONLY);
	loff_t pos = 0;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, file);
	KUNIT_EXPECT_EQ(test, kernel_write(file, on ? "1" : "0", 1, &pos), 1);
	__fput_sync(file);
}

static struct device *to_unbind;

static void unbind(struct work_struct *work)
{
	device_release_driver(to_unbind);
}

/* The test acts as fbdev, which clears a page's owner, and as reclaim, which locks the page. */
static void a_page_of_fbdev_is_repaired_under_its_lock(struct kunit *test)
{
	static DECLARE_WORK(work, unbind);
	struct drm_gem_object *buffer;
	struct folio *folio;
	struct rig *rig;

	rig_skip_without(test, FBDEV_CORRUPTS_SHMEM_PAGES && rig_has("DRM_GEM_SHMEM_HELPER") &&
			 rig_has("DRM_FBDEV_EMULATION"), "fbdev that corrupts its pages");
	switch_fbdev(test, true);
	rig = RIG(test, "co5300-qspi");
	switch_fbdev(test, false);

	buffer = drm_gem_fb_get_obj(rig->client.dev->fb_helper->fb, 0);
	folio = page_folio(to_drm_gem_shmem_obj(buffer)->pages[0]);
	rig_close(rig);

	folio_lock(folio);
	folio->mapping = NULL;
	to_unbind = rig->panel;
	schedule_work(&work);
	rig_sleep(1000);
	KUNIT_EXPECT_NULL(test, folio->mapping);
	folio_unlock(folio);
	flush_work(&work);
}

RIG_SUITE(kms, "Tests of the SPI driver as a display device",
	  KUNIT_CASE(without_a_plane_the_picture_is_black),
	  KUNIT_CASE(a_plane_off_the_screen_shows_black),
	  KUNIT_CASE(a_plane_may_be_set_while_the_crtc_is_off),
	  KUNIT_CASE(a_commit_that_succeeds_is_shown),
	  KUNIT_CASE(a_commit_after_shutdown_powers_nothing),
	  KUNIT_CASE(a_flash_controller_needs_spi_mem),
	  KUNIT_CASE(a_page_of_fbdev_is_repaired_under_its_lock));

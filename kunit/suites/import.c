// SPDX-License-Identifier: GPL-2.0-only
/* A dma-buf from another device, such as a GPU, as the SPI front end's framebuffer. */

#include <linux/dma-buf.h>

#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_prime.h>

#include "rig/canvas.h"
#include "rig/client.h"
#include "rig/rig.h"

#define PITCH	2048
#define OFFSET	(PITCH + 12)
#define SIZE	SZ_1M

/* The CPU sees the device's pixels only between the calls that ask for them. */
static struct exporter {
	u8 device[SIZE], cpu[SIZE];
	struct scatterlist block;
	struct sg_table table;
} exporter;

static struct sg_table *exporter_map(struct dma_buf_attachment *attachment,
				     enum dma_data_direction direction)
{
	/* The DMA helper imports only one contiguous block. */
	sg_init_table(&exporter.block, 1);
	sg_dma_len(&exporter.block) = SIZE;
	exporter.table = (struct sg_table){ &exporter.block, 1, 1 };

	return &exporter.table;
}

static void exporter_unmap(struct dma_buf_attachment *attachment, struct sg_table *table,
			   enum dma_data_direction direction)
{
}

static int exporter_vmap(struct dma_buf *buffer, struct iosys_map *map)
{
	iosys_map_set_vaddr(map, exporter.cpu);

	return 0;
}

static int exporter_begin(struct dma_buf *buffer, enum dma_data_direction direction)
{
	memcpy(exporter.cpu, exporter.device, SIZE);

	return 0;
}

static int exporter_end(struct dma_buf *buffer, enum dma_data_direction direction)
{
	memset(exporter.cpu, 0, SIZE);

	return 0;
}

static void exporter_release(struct dma_buf *buffer)
{
}

static struct drm_framebuffer *import(struct rig *rig, u32 format)
{
	static const struct dma_buf_ops ops = {
		.map_dma_buf = exporter_map,
		.unmap_dma_buf = exporter_unmap,
		.vmap = exporter_vmap,
		.begin_cpu_access = exporter_begin,
		.end_cpu_access = exporter_end,
		.release = exporter_release,
	};
	struct dma_buf_export_info info = { "test", THIS_MODULE, &ops, SIZE, .priv = &exporter };
	struct drm_mode_fb_cmd2 cmd = {
		.width = 502, .height = 502, .pixel_format = format,
		.pitches = { PITCH }, .offsets = { OFFSET },
	};
	struct drm_device *drm = rig->client.dev;
	struct drm_gem_object *object;
	struct dma_buf *buffer;

	buffer = dma_buf_export(&info);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, buffer);
	object = (drm->driver->gem_prime_import ?: drm_gem_prime_import)(drm, buffer);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, object);
	dma_buf_put(buffer);
	KUNIT_ASSERT_EQ(rig->test, drm_gem_handle_create(rig->client.file, object, cmd.handles), 0);
	drm_gem_object_put(object);

	return compat_fb_create(drm, rig->client.file, &cmd);
}

#define TURNED(name, degrees, format) \
	{ { name, "co5300-qspi", TWEAKS(ROTATION(degrees)), .turn = degrees }, DRM_FORMAT_##format }

static const struct buffer {
	struct setup setup;
	u32 format;
} buffers[] = {
	TURNED("upright", 0, XRGB8888), TURNED("90", 90, XRGB8888), TURNED("180", 180, XRGB8888),
	TURNED("270", 270, XRGB8888), TURNED("90 in RGB565", 90, RGB565),
};

RIG_PARAMS(buffers)

static unsigned int managed_blocks(struct rig *rig)
{
	struct list_head *block;
	unsigned int count = 0;

	list_for_each(block, &rig->client.dev->managed.resources)
		count++;

	return count;
}

/* No memory is write-combined here, so only the bounce buffer shows that copies are made. */
static void an_imported_dma_buf_is_copied_and_shown(struct kunit *test)
{
	const struct buffer *buffer = test->param_value;
	struct rig *rig = rig_new(test, &buffer->setup);
	struct canvas imported = { .fb = import(rig, buffer->format) };
	struct drm_rect clip = RECT(101, 203, 37, 41);
	unsigned int count;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, imported.fb);
	imported.pixels = exporter.device + OFFSET;
	canvas_noise(&imported, NULL, 1);
	rig_light(rig);
	count = managed_blocks(rig);
	rig_flip(rig, &imported, NULL, 0);
	KUNIT_EXPECT_EQ(test, managed_blocks(rig), count + 1);
	rig_settle(rig);
	rig_expect_lit(rig);

	rig->slot->stats.pixels = 0;
	canvas_fill(&imported, &(struct drm_rect)RECT(10, 10, 20, 20), 0);
	rig_flip(rig, &imported, NULL, 0);
	rig_settle(rig);
	rig_expect_lit(rig);
	KUNIT_EXPECT_EQ(test, rig->slot->stats.pixels, 20 * 20);

	canvas_invert(&imported, &clip);
	rig_flip(rig, &imported, &clip, 1);
	rig_settle(rig);
	rig_expect_lit(rig);

	rig_flip(rig, rig->canvases, NULL, 0);
	drm_framebuffer_put(imported.fb);
}

RIG_SUITE(import, "Tests of an imported framebuffer",
	  RIG_CASE(an_imported_dma_buf_is_copied_and_shown, buffers));
MODULE_IMPORT_NS(DMA_BUF_NAMESPACE);

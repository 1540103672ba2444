// SPDX-License-Identifier: GPL-2.0-only
/*
 * Dumb buffers are cached, which suits the CPU. But a Raspberry Pi's GPU writes past the cache,
 * and the CPU would read stale lines. Mesa hands a buffer to the GPU before anything maps it,
 * and such a buffer is write-combined instead.
 */

#include <linux/slab.h>

#include <drm/drm_gem_shmem_helper.h>

#include "device.h"

/* Another device attaches. Pages that are mapped already must keep their one kind of mapping. */
static int buffer_pin(struct drm_gem_object *object)
{
	struct drm_gem_shmem_object *shmem = to_drm_gem_shmem_obj(object);

	if (object->dma_buf && !shmem->pages)
		shmem->map_wc = true;

	return drm_gem_shmem_object_pin(object);
}

static const struct drm_gem_object_funcs buffer_funcs = {
	.pin = buffer_pin,
	.unpin = drm_gem_shmem_object_unpin,
	.get_sg_table = drm_gem_shmem_object_get_sg_table,
	.vmap = drm_gem_shmem_object_vmap,
	.vunmap = drm_gem_shmem_object_vunmap,
	.mmap = drm_gem_shmem_object_mmap,
	.vm_ops = &drm_gem_shmem_vm_ops,
	.print_info = drm_gem_shmem_object_print_info,
	.free = drm_gem_shmem_object_free,
};

struct drm_gem_object *ssd_oled_buffer_create(struct drm_device *drm, size_t size)
{
	struct drm_gem_shmem_object *shmem = kzalloc(sizeof(*shmem), GFP_KERNEL);

	if (!shmem)
		return ERR_PTR(-ENOMEM);
	shmem->base.funcs = &buffer_funcs;

	return &shmem->base;
}

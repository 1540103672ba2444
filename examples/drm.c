// SPDX-License-Identifier: GPL-2.0-only
/*
 * Move a square across a panel with DRM's page flips, until Ctrl-C. It calls the kernel directly,
 * so it needs only libdrm's headers. The kernel brings the console back when the program ends.
 */

#include <err.h>
#include <fcntl.h>
#include <libdrm/drm.h>
#include <stdint.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#define SIDE	8
#define WHITE	0xffffff
#define BLACK	0x000000

/* Make a request of the card, or quit with the request's name. */
#define CALL(card, request, argument)			\
	do {						\
		if (ioctl(card, request, argument))	\
			err(1, #request);		\
	} while (0)

struct panel {
	int card;
	__u32 connector;
	__u32 crtc;
	struct drm_mode_modeinfo mode;
};

struct buffer {
	__u32 id;
	__u32 pitch;
	char *pixels;
};

/* A panel has one connector, one CRTC and one mode, so there is nothing to choose. */
static void open_panel(struct panel *panel, const char *path)
{
	char driver[16] = "";
	struct drm_version version = { .name = driver, .name_len = sizeof(driver) - 1 };
	struct drm_mode_card_res resources = {
		.connector_id_ptr = (uintptr_t)&panel->connector,
		.count_connectors = 1,
		.crtc_id_ptr = (uintptr_t)&panel->crtc,
		.count_crtcs = 1,
	};
	struct drm_mode_get_connector connector = { .modes_ptr = (uintptr_t)&panel->mode };

	panel->card = open(path, O_RDWR);
	if (panel->card < 0)
		err(1, "%s", path);
	if (ioctl(panel->card, DRM_IOCTL_VERSION, &version) || strcmp(driver, "ssd-oled"))
		errx(1, "%s is not the card of an ssd-oled panel", path);
	CALL(panel->card, DRM_IOCTL_MODE_GETRESOURCES, &resources);

	/* The first call counts the modes, and the second fetches them. */
	connector.connector_id = panel->connector;
	CALL(panel->card, DRM_IOCTL_MODE_GETCONNECTOR, &connector);
	connector.count_modes = 1;
	connector.count_encoders = 0;
	connector.count_props = 0;
	CALL(panel->card, DRM_IOCTL_MODE_GETCONNECTOR, &connector);
}

static void make_buffer(const struct panel *panel, struct buffer *buffer)
{
	struct drm_mode_create_dumb dumb = {
		.width = panel->mode.hdisplay,
		.height = panel->mode.vdisplay,
		.bpp = 32,
	};
	struct drm_mode_fb_cmd fb = {
		.width = dumb.width,
		.height = dumb.height,
		.bpp = 32,
		.depth = 24,
	};
	struct drm_mode_map_dumb map = {};

	CALL(panel->card, DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
	fb.handle = dumb.handle;
	fb.pitch = dumb.pitch;
	CALL(panel->card, DRM_IOCTL_MODE_ADDFB, &fb);
	map.handle = dumb.handle;
	CALL(panel->card, DRM_IOCTL_MODE_MAP_DUMB, &map);

	buffer->id = fb.fb_id;
	buffer->pitch = dumb.pitch;
	buffer->pixels = mmap(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, panel->card,
			      map.offset);
	if (buffer->pixels == MAP_FAILED)
		err(1, "mmap");
}

static void switch_on(const struct panel *panel, const struct buffer *buffer)
{
	struct drm_mode_crtc crtc = {
		.crtc_id = panel->crtc,
		.fb_id = buffer->id,
		.set_connectors_ptr = (uintptr_t)&panel->connector,
		.count_connectors = 1,
		.mode = panel->mode,
		.mode_valid = 1,
	};

	if (ioctl(panel->card, DRM_IOCTL_MODE_SETCRTC, &crtc))
		err(1, "cannot take the panel; does a desktop or another program have it?");
}

/* When the event has come, the buffer that was shown before is free to be drawn on. */
static void flip(const struct panel *panel, const struct buffer *buffer)
{
	struct drm_mode_crtc_page_flip request = {
		.crtc_id = panel->crtc,
		.fb_id = buffer->id,
		.flags = DRM_MODE_PAGE_FLIP_EVENT,
	};
	struct drm_event_vblank event;

	CALL(panel->card, DRM_IOCTL_MODE_PAGE_FLIP, &request);
	if (read(panel->card, &event, sizeof(event)) < 0)
		err(1, "cannot read the card's event");
}

static void draw(const struct buffer *buffer, int width, int height, int frame)
{
	int left = frame % (width - SIDE);
	int top = (height - SIDE) / 2;

	for (int y = 0; y < height; y++) {
		__u32 *row = (__u32 *)(buffer->pixels + y * buffer->pitch);

		for (int x = 0; x < width; x++) {
			int border = x == 0 || y == 0 || x == width - 1 || y == height - 1;
			int square = x >= left && x < left + SIDE && y >= top && y < top + SIDE;

			row[x] = border || square ? WHITE : BLACK;
		}
	}
}

int main(int argc, char **argv)
{
	struct buffer buffers[2];
	struct panel panel = {};

	if (argc != 2)
		errx(2, "name the panel's card, such as /dev/dri/card0");
	open_panel(&panel, argv[1]);
	make_buffer(&panel, &buffers[0]);
	make_buffer(&panel, &buffers[1]);
	switch_on(&panel, &buffers[1]);

	for (int frame = 0; ; frame++) {
		struct buffer *hidden = &buffers[frame % 2];

		draw(hidden, panel.mode.hdisplay, panel.mode.vdisplay, frame);
		flip(&panel, hidden);
	}
}

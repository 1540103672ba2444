// SPDX-License-Identifier: GPL-2.0-only
/* Move a square across a panel's /dev/fb with double buffering, until Ctrl-C. */

#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define SIDE	8
#define WHITE	0xffffff
#define BLACK	0x000000

static atomic_int stopped;
static int console;

static void stop(int number)
{
	stopped = 1;
}

static void give_console_back(void)
{
	if (write(console, "1", 1) < 0)
		warn("cannot give the console back");
}

/* The console draws on the same memory, so its cursor would blink in the picture. */
static void keep_console_off(int fb)
{
	struct stat status;
	char path[64];

	if (fstat(fb, &status))
		err(1, "fstat");
	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/device/console",
		 major(status.st_rdev), minor(status.st_rdev));
	console = open(path, O_WRONLY);
	if (console < 0 || write(console, "0", 1) < 0)
		err(1, "is this a panel of ssd-oled? %s", path);
	atexit(give_console_back);
}

static void draw(char *page, int pitch, int width, int height, int frame)
{
	int left = frame % (width - SIDE);
	int top = (height - SIDE) / 2;

	for (int y = 0; y < height; y++) {
		__u32 *row = (__u32 *)(page + y * pitch);

		for (int x = 0; x < width; x++) {
			int border = x == 0 || y == 0 || x == width - 1 || y == height - 1;
			int square = x >= left && x < left + SIDE && y >= top && y < top + SIDE;

			row[x] = border || square ? WHITE : BLACK;
		}
	}
}

int main(int argc, char **argv)
{
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;
	char *memory;
	int fb;

	if (argc != 2)
		errx(2, "name the panel's framebuffer, such as /dev/fb0");
	fb = open(argv[1], O_RDWR);
	if (fb < 0 || ioctl(fb, FBIOGET_VSCREENINFO, &var))
		err(1, "%s", argv[1]);
	if (var.bits_per_pixel != 32)
		errx(1, "%s has %u bits for a pixel, not 32", argv[1], var.bits_per_pixel);
	/* ssd-oled-show and the status screen take the same lock. */
	if (flock(fb, LOCK_EX | LOCK_NB))
		errx(1, "another program has %s: stop it first", argv[1]);

	signal(SIGHUP, stop);
	signal(SIGINT, stop);
	signal(SIGTERM, stop);
	keep_console_off(fb);

	/* Two pages, one above the other: the panel shows one while the other is drawn. */
	var.yres_virtual = 2 * var.yres;
	if (ioctl(fb, FBIOPUT_VSCREENINFO, &var) || ioctl(fb, FBIOGET_FSCREENINFO, &fix))
		err(1, "cannot get a second page");
	memory = mmap(NULL, fix.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fb, 0);
	if (memory == MAP_FAILED)
		err(1, "mmap");
	/* An idle console may have switched the panel off. */
	if (ioctl(fb, FBIOBLANK, FB_BLANK_UNBLANK))
		err(1, "cannot switch the panel on");

	/* End on the first page, since that is where the console will draw its text. */
	for (int frame = 0; !stopped || var.yoffset; frame++) {
		__u32 display = 0;

		var.yoffset = var.yoffset ? 0 : var.yres;
		draw(memory + var.yoffset * fix.line_length, fix.line_length, var.xres, var.yres,
		     frame);
		if (ioctl(fb, FBIOPAN_DISPLAY, &var))
			err(1, "cannot show the page");
		/* A pan returns at once, so this sets the pace. */
		if (ioctl(fb, FBIO_WAITFORVSYNC, &display) && !stopped)
			err(1, "cannot wait for the next frame");
	}

	return 0;
}

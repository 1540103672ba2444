// SPDX-License-Identifier: GPL-2.0-only
/*
 * Users of /dev/fb that have to be processes of their own.
 *
 * fb-user poll DEVICE     asks for the screen's size until it is killed.
 * fb-user splash DEVICE   shows its standard input on the second page, and exits there.
 */
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/fb.h>

static bool splash(int fd, struct fb_var_screeninfo var)
{
	static char page[1 << 20];
	ssize_t size = read(STDIN_FILENO, page, sizeof(page));

	var.yres_virtual = 2 * var.yres;
	if (size <= 0 || ioctl(fd, FBIOPUT_VSCREENINFO, &var) ||
	    pwrite(fd, page, size, size) != size)
		return false;

	var.yoffset = var.yres;
	return !ioctl(fd, FBIOPAN_DISPLAY, &var);
}

int main(int argc, char **argv)
{
	struct fb_var_screeninfo var;
	int fd;

	if (argc != 3) {
		puts("usage: fb-user poll|splash DEVICE");
		return 2;
	}

	fd = open(argv[2], O_RDWR);
	while (!ioctl(fd, FBIOGET_VSCREENINFO, &var)) {
		if (strcmp(argv[1], "splash"))
			continue;
		if (splash(fd, var))
			return 0;
		break;
	}
	perror(argv[2]);
	return 1;
}

/* An X server of the test's own, and a hand on its keyboard and mouse. */
#ifndef TESTBENCH_DESKTOP_H
#define TESTBENCH_DESKTOP_H

#include "testbench/support/scratch.h"

/* cmocka group fixtures, which also enter and leave the scratch folder. */
int start_desktop(void **state);
int stop_desktop(void **state);

/* Waits until the one window has that title, and gives it the focus. */
void await_window(const char *title);

void await_file(const char *path);

/* Runs xdotool. */
#define HAND(...) expect_success(EXECUTE("xdotool", __VA_ARGS__))

/* As a file manager would. */
void drop_on_window(const char *path);

/* As its close button would. */
void close_window(void);

/* The colour that the window shows there. */
unsigned long window_pixel(int x, int y);

#endif

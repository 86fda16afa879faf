/* MARS's Bitmap Display, keyboard, clock and sound. They work in MARS and on hirc's simulator. */
#ifndef __HIRC_MARS_H
#define __HIRC_MARS_H

/* A colour, from three parts of 0 to 255. */
#define MARS_RGB(red, green, blue) ((red) << 16 | (green) << 8 | (blue))
#define MARS_NO_KEY (-1)

/* The display is at 0x10040000, the start of the heap, so open it before any `malloc`.
   Pixel (0, 0) is the top left. One that is outside the display is not drawn, and reads as black. */
void mars_open_display(int columns, int rows);
void mars_set_pixel(int column, int row, int colour);
int mars_get_pixel(int column, int row);
void mars_fill(int column, int row, int columns, int rows, int colour);

/* The key that has been pressed, or MARS_NO_KEY. */
int mars_key(void);
int mars_wait_key(void);

/* Milliseconds since the first call. */
int mars_time(void);
void mars_sleep(int milliseconds);

/* From 0 up to, but not including, `bound`. A seed gives the numbers of MARS's system call 42.
   Without one they start from the real clock, or as from 0 where there is none. */
int mars_random(int bound);
void mars_seed(int seed);

/* Starts a note and returns at once. The numbers are MIDI's, from 0 to 127: pitch 60 is middle C. */
void mars_note(int pitch, int milliseconds, int instrument, int volume);

#endif

/* Read by the peers before a program in C. With -G8 they would expect these small variables near
   $gp, where hirc's library does not put them. */
#define __IN_DATA __attribute__((section(".data")))
extern int errno __IN_DATA;
extern struct __hirc_stream *const stdin __IN_DATA, *const stdout __IN_DATA, *const stderr __IN_DATA;
#undef __IN_DATA

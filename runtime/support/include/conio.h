/* Not standard, but course programs often end by waiting for a key. */
#ifndef __HIRC_CONIO_H
#define __HIRC_CONIO_H

int getch(void);

#endif

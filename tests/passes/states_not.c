// with: tidy rotate
#include <stdio.h>

// The state comes from the data.
int follow(char *p) {
    int state = 0, count = 0;
    for (; *p; state = *p++)
        if (state == 0)
            count++;
        else if (state == 1)
            count *= 3;
    return count;
}

// with: tidy rotate
#include <stdio.h>

int quotes(char *p) {
    int state = 0, count = 0;
    for (; *p; p++)
        switch (state) {
        case 0:
            if (*p == '"') state = 1;
            break;
        case 1:
            if (*p == '"') state = 0, count++;
            break;
        }
    return count;
}

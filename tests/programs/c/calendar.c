/* Dates, in UTC. */
#include <stdio.h>
#include <time.h>

int main(void) {
    time_t moments[] = {0, 951827696, -1, 2147483647};
    for (int i = 0; i < 4; i++) {
        char text[64];
        struct tm *date = gmtime(&moments[i]);
        strftime(text, sizeof text, "%A %F %T, day %j: ", date);
        printf("%s%s", text, asctime(date));
    }
    struct tm overfull = {.tm_year = 123, .tm_mon = 13, .tm_mday = 30};
    mktime(&overfull);
    printf("%d-%d-%d %d\n", overfull.tm_year, overfull.tm_mon, overfull.tm_mday, overfull.tm_wday);
    return 0;
}

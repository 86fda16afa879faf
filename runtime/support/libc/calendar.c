/* Dates. Local time is UTC, and the locale is "C". */
#include <hirc/extras.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { DAY = 24 * 60 * 60, THURSDAY = 4 };

static int divide_down(int dividend, int divisor) {
    return dividend / divisor - (dividend % divisor < 0);
}

/* Days from the start of 1970 to the start of a month, which counts from January 1900. */
static int days_before(int month) {
    /* In a year that starts in March the leap day is last, and five months have 153 days. */
    int years = divide_down(month - 2, 12), year = 1900 + years;
    int leap_days = year / 4 - year / 100 + year / 400;
    return 365 * year + leap_days + (153 * (month - 2 - 12 * years) + 2) / 5 - 719468;
}

static void break_down(time_t seconds, struct tm *date) {
    int days = divide_down(seconds, DAY), rest = (int)((unsigned)seconds - (unsigned)days * DAY);
    int month = 70 * 12 + days / 30 + 15;
    while (days_before(month) > days)
        month--;
    *date = (struct tm){
        .tm_sec = rest % 60,
        .tm_min = rest / 60 % 60,
        .tm_hour = rest / 3600,
        .tm_mday = days - days_before(month) + 1,
        .tm_mon = month % 12,
        .tm_year = month / 12,
        .tm_wday = (days % 7 + 7 + THURSDAY) % 7,
        .tm_yday = days - days_before(month - month % 12),
    };
}

struct tm *gmtime_r(const time_t *seconds, struct tm *date) {
    break_down(*seconds, date);
    return date;
}

struct tm *gmtime(const time_t *seconds) {
    static struct tm date;
    return gmtime_r(seconds, &date);
}

struct tm *localtime(const time_t *seconds) {
    return gmtime(seconds);
}

time_t mktime(struct tm *date) {
    long long days = days_before(12 * date->tm_year + date->tm_mon) + date->tm_mday - 1;
    long long seconds = ((days * 24 + date->tm_hour) * 60 + date->tm_min) * 60 + date->tm_sec;
    if (seconds < LONG_MIN || seconds > LONG_MAX)
        return -1;
    break_down((time_t)seconds, date);
    return (time_t)seconds;
}

/* Writes one conversion of strftime, in at most 32 bytes. */
static void convert(char *to, int letter, const struct tm *date) {
    static const char *const days[] = {
        "Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday",
    };
    static const char *const months[] = {
        "January", "February", "March",     "April",   "May",      "June",
        "July",    "August",   "September", "October", "November", "December",
    };
    switch (letter) {
    case 'a': sprintf(to, "%.3s", days[date->tm_wday]); break;
    case 'A': strcpy(to, days[date->tm_wday]); break;
    case 'b': sprintf(to, "%.3s", months[date->tm_mon]); break;
    case 'B': strcpy(to, months[date->tm_mon]); break;
    case 'c': strftime(to, 32, "%a %b %e %T %Y", date); break;
    case 'd': sprintf(to, "%02d", date->tm_mday); break;
    case 'D': case 'x': strftime(to, 32, "%m/%d/%y", date); break;
    case 'e': sprintf(to, "%2d", date->tm_mday); break;
    case 'F': strftime(to, 32, "%Y-%m-%d", date); break;
    case 'H': sprintf(to, "%02d", date->tm_hour); break;
    case 'I': sprintf(to, "%02d", (date->tm_hour + 11) % 12 + 1); break;
    case 'j': sprintf(to, "%03d", date->tm_yday + 1); break;
    case 'm': sprintf(to, "%02d", date->tm_mon + 1); break;
    case 'M': sprintf(to, "%02d", date->tm_min); break;
    case 'p': strcpy(to, date->tm_hour < 12 ? "AM" : "PM"); break;
    case 'R': strftime(to, 32, "%H:%M", date); break;
    case 'S': sprintf(to, "%02d", date->tm_sec); break;
    case 'T': case 'X': strftime(to, 32, "%H:%M:%S", date); break;
    case 'w': sprintf(to, "%d", date->tm_wday); break;
    case 'y': sprintf(to, "%02d", date->tm_year % 100); break;
    case 'Y': sprintf(to, "%d", date->tm_year + 1900); break;
    case '%': strcpy(to, "%"); break;
    default: __builtin_hirc_fail("unsupported conversion in a strftime format");
    }
}

size_t strftime(char *to, size_t size, const char *format, const struct tm *date) {
    size_t length = 0;
    if (size)
        *to = 0;
    for (; *format; format++) {
        char part[32] = {*format};
        if (*format == '%')
            convert(part, *++format, date);
        if (length + strlen(part) >= size)
            return 0;
        length += strlen(strcpy(to + length, part));
    }
    return length;
}

char *asctime(const struct tm *date) {
    static char text[32];
    strftime(text, sizeof text, "%c\n", date);
    return text;
}

char *ctime(const time_t *seconds) {
    return asctime(gmtime(seconds));
}

/* Reading floating point and long long. */
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    double x, y;
    float f;
    long long big;
    int got = scanf("%lf %f %le %lld", &x, &f, &y, &big);
    printf("%d: %.17g %.9g %g %lld\n", got, x, f, y, big);

    const char *texts[] = {"9007199254740993", "9007199254740993.01", " -0x1.8p1", "1e+", ".", "inf"};
    for (int i = 0; i < 6; i++) {
        char *end;
        x = strtod(texts[i], &end);
        printf("%.17g after %d\n", x, (int)(end - texts[i]));
    }
    printf("%g %lld\n", atof("2.5kg"), atoll("-123456789012"));
    return 0;
}

// Memory that the optimiser takes apart: real fields copied by words, local arrays that are partly
// written, and globals that are set once.
#include <stdio.h>
#include <string.h>

static volatile int one = 1;

struct sample {
    double x;
    float weight;
    char tag;
    double y;
};

static struct sample samples[3] = {{1.5, 2.0f, 'a', -4.25}, {3.0, 0.5f, 'b', 8.0}};

static struct sample blend(struct sample a, struct sample b) {
    a.x += b.y * a.weight;
    a.tag = b.tag;
    return one ? a : b;
}

static void reals_by_words(void) {
    struct sample total = {0};
    for (int i = 0; i < 2 * one; i++) {
        struct sample own = samples[i];
        samples[i].x = 100;
        total = blend(own, total);
        total.y += own.x;
        samples[2] = total;
    }
    union {
        double real;
        unsigned words[2];
        float single;
    } pun = {samples[one].y};
    pun.words[1] ^= 0x80000000u;
    double negated = pun.real;
    pun.single = samples[one].weight;
    int words[4] = {0, 0, 0x40040000, 0};
    double between;
    memcpy(&between, words + one, sizeof between);
    printf("%g %g %d %g %x %x %g\n", samples[2].x, samples[2].y, samples[2].tag, negated, pun.words[0],
           pun.words[1], between);
}

// Leaves other numbers than 0 where the next frame will be.
static int soil(void) {
    volatile int junk[200];
    for (int i = 0; i < 200; i++)
        junk[i] = i + 1000;
    return junk[one];
}

// Each loop that writes stops short in its own way.
#define PARTLY(name, write, read)                                                                  \
    static int name(int n) {                                                                       \
        int a[40] = {0}, sum = 0, i, k = 0;                                                        \
        write;                                                                                     \
        read;                                                                                      \
        return sum + k;                                                                            \
    }

PARTLY(all, for (i = 0; i < n; i++) a[i] = i, for (i = n; i > 0;) sum += a[--i])
PARTLY(one_more, for (i = 0; i < n; i++) a[i] = i, for (i = 0; i <= n; i++) sum += a[i])
PARTLY(from_one, for (i = 1; i < n; i++) a[i] = i, for (i = 0; i < n; i++) sum += a[i])
PARTLY(some, for (i = 0; i < n; i++) if (i % 3) a[i] = i, for (i = 0; i < n; i++) sum += a[i])
PARTLY(ahead, for (i = 0; i < n; i++) a[i] = a[i + 1] + i, sum = a[n - 1])
PARTLY(itself, for (i = 0; i < n; i++) a[i] += i, sum = a[n - 1])
PARTLY(broken, for (i = 0; i < n; i++) { if (i == 4) break; a[i] = i; }, for (i = 0; i < n; i++) sum += a[i])
PARTLY(pushed, for (i = 0; i < n; i++) if (i % 2) a[k++] = i, for (i = k - 1; i >= 0; i--) sum += a[i])
PARTLY(past_top, for (i = 0; i < n; i++) if (i % 2) a[k++] = i, for (i = k; i >= 0; i--) sum += a[i])

static int size, step, limit, *limit_at = &limit;

static int setting(int i) {
    return i ? i * step + size + limit + setting(i - 1) : size;
}

int main(void) {
    static int (*const volatile cases[])(int) = {all,    one_more, from_one, some,    ahead,
                                                 itself, broken,   pushed,   past_top};
    reals_by_words();
    for (int i = 0; i < 9; i++) {
        soil();
        printf("%d ", cases[i](9 * one));
    }
    size = 5;
    limit = 7;
    int early = setting(2 * one);
    step = 3;
    *limit_at = 100 * one;
    printf("%d %d\n", early, setting(2 * one));
    return 0;
}

/* Numbers with twice the precision of a double, after Dekker.

   The elementary functions sum plain Taylor series in this precision and round once. That is slower
   than fitted polynomials, but short, and it nearly always gives the nearest double. */
#ifndef __HIRC_INTERNAL_PAIR_H
#define __HIRC_INTERNAL_PAIR_H

/* The sum of two doubles, of which `high` is that sum rounded. */
typedef struct {
    double high, low;
} pair;

extern const pair __hirc_ln2, __hirc_half_pi;

pair __hirc_add(pair a, pair b);
pair __hirc_subtract(pair a, pair b);
pair __hirc_multiply(pair a, pair b);
pair __hirc_divide(pair a, pair b);
pair __hirc_root(pair a);
/* Multiplies by 2^exponent and rounds once, even to a subnormal number. */
double __hirc_round_scaled(pair a, int exponent);

/* The sum of x^n / (first + n * step)! for small x: the series of exp, sin and cos. */
pair __hirc_factorial_series(pair x, int first, int step);
/* The sum of x^n / (2n + 1) for |x| < 0.03: the series of atan and log. */
pair __hirc_odd_series(pair x);

/* e^x as the result times 2^exponent, for |x| < 1000. */
pair __hirc_exp(pair x, int *exponent);
/* e^x - 1, for |x| < 100. */
pair __hirc_expm1(pair x);
/* The logarithm of a finite positive number, and of 1 + x. */
pair __hirc_log(pair x);
pair __hirc_log1p(pair x);

#define add __hirc_add
#define subtract __hirc_subtract
#define multiply __hirc_multiply
#define divide __hirc_divide
#define root __hirc_root

static inline pair exactly(double value) {
    return (pair){value, 0};
}

static inline pair negate(pair a) {
    return (pair){-a.high, -a.low};
}

#endif

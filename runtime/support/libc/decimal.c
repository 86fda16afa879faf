/* Arithmetic on exact decimal numbers. */
#include <hirc/decimal.h>

/* The longest shift for which ten times 2^shift fits a word. */
enum { STEP = 28 };

void __hirc_decimal_trim(struct decimal *number) {
    while (number->first < number->last && !number->digit[number->first])
        number->first++;
    while (number->first < number->last && !number->digit[number->last - 1])
        number->last--;
}

/* Long multiplication by 2^shift. The carry is added at the last digit. */
static void shift_left(struct decimal *number, int shift, unsigned carry) {
    int first = number->first, place = number->last;
    while (place > first || carry) {
        if (--place >= first)
            carry += (unsigned)number->digit[place] << shift;
        number->digit[place] = (unsigned char)(carry % 10);
        carry /= 10;
    }
    number->first = place;
}

/* Long division by 2^shift. */
static void shift_right(struct decimal *number, int shift) {
    int last = number->last, place = number->first;
    unsigned rest = 0;
    for (; place < last || (rest && place < PLACES); place++) {
        rest = rest * 10 + (place < last ? number->digit[place] : 0);
        number->digit[place] = (unsigned char)(rest >> shift);
        rest &= (1U << shift) - 1;
    }
    number->last = place;
    if (rest)
        number->inexact = true;
}

void __hirc_decimal_load(struct decimal *number, unsigned long long value) {
    number->first = number->last = POINT;
    number->inexact = false;
    shift_left(number, 0, (unsigned)(value >> STEP));
    shift_left(number, STEP, (unsigned)value & ((1U << STEP) - 1));
    __hirc_decimal_trim(number);
}

void __hirc_decimal_scale(struct decimal *number, int exponent) {
    while (exponent && number->first < number->last) {
        int shift = exponent > STEP ? STEP : exponent < -STEP ? -STEP : exponent;
        if (shift > 0)
            shift_left(number, shift, 0);
        else
            shift_right(number, -shift);
        __hirc_decimal_trim(number);
        exponent -= shift;
    }
}

void __hirc_decimal_round(struct decimal *number, int place) {
    if (place >= number->last)
        return;
    int dropped = digit_at(number, place);
    bool past_tie = place + 1 < number->last || number->inexact;
    bool up = dropped > 5 || (dropped == 5 && (past_tie || digit_at(number, place - 1) % 2));
    number->last = place > number->first ? place : number->first;
    if (up)
        shift_left(number, 0, 1);
    __hirc_decimal_trim(number);
}

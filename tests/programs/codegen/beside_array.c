// Once these loops are unrolled, a copy that never runs names the field after the array.
#include <stdio.h>

struct tally {
    int part[3];
    int total;
} stored, loaded;

volatile int parts = 3, rounds = 50;
int *volatile stored_total = &stored.total, *volatile loaded_total = &loaded.total;

// That field must not be held in a register as if it were an element.
void add_to_parts(void) {
    int count = parts, last = rounds, *total = stored_total;
    for (int round = 0; round < last; round++) {
        for (int i = 0; i < 4; i++)
            if (i < count)
                stored.part[i] += round;
        *total += round & 3;
    }
    printf("%d %d\n", stored.part[0], stored.total);
}

// Nor may a load of it, made early, stand for a later one.
void sum_parts(void) {
    int count = parts, last = rounds, *total = loaded_total, sum = 0;
    loaded.part[count - 1] = 5;
    for (int round = 0; round < last; round++) {
        for (int i = 0; i < 4; i++)
            if (i < count)
                sum += loaded.part[i];
        *total += round & 3;
        sum ^= loaded.total;
    }
    printf("%d %d\n", sum, loaded.total);
}

int main(void) {
    add_to_parts();
    sum_parts();
}

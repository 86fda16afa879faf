/* Bit-fields: layout, signs and wrapping. */
#include <stdio.h>

struct instruction { unsigned function : 6, shift : 5, rd : 5, rt : 5, rs : 5, opcode : 6; };
struct mixed { char tag; int small : 3; _Bool flag : 1; int : 0; unsigned wide : 20; short rest : 9; };
struct large { long long big : 40; unsigned char little : 4; };

static struct mixed initial = {'t', -2, 1, 0xabcde, -200};

int main(void) {
    union { struct instruction fields; unsigned word; } add = {{32, 0, 8, 10, 9, 0}};
    printf("%08x %d %d\n", add.word, (int)sizeof(struct mixed), (int)sizeof(struct large));
    add.word = 0x8fbf001c;
    printf("%d %d %d\n", add.fields.opcode, add.fields.rs, add.fields.rt - 32 < 0);

    struct mixed copy = initial;
    int stored = (copy.small += 7);
    copy.wide <<= 4;
    copy.rest--;
    copy.flag = copy.wide & 16;
    printf("%c %d %d %d %x %d\n", copy.tag, stored, copy.small, copy.flag, copy.wide, copy.rest);

    struct large large = {-5, 15};
    large.big *= 1000000000LL;
    large.little++;
    printf("%lld %d\n", (long long)large.big, large.little);
    return 0;
}

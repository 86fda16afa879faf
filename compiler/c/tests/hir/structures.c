struct Pair { double weight; int key; unsigned flag : 1, level : 4; };
struct Bytes { char a, b, c; };

struct Pair heavier(struct Pair pair, struct Bytes by) {
    pair.weight += by.c;
    pair.level = pair.flag;
    return pair;
}

int sum(int count, ...) {
    __builtin_va_list list;
    __builtin_va_start(list, count);
    return __builtin_va_arg(list, double) + count;
}

int use(struct Bytes *bytes, int (*add)(int, ...)) {
    struct Pair pair = { .key = 3 };
    return add(heavier(pair, *bytes).key, 1.f);
}

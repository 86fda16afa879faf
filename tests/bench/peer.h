// What GCC and Clang need to build the Simple C benchmarks as C++: `cin` and `cout` as system calls.
#define INLINE inline __attribute__((always_inline))

static INLINE int system_call(int number, int argument) {
    register int v0 asm("$2") = number;
    register int a0 asm("$4") = argument;
    asm volatile("syscall" : "+r"(v0) : "r"(a0));
    return v0;
}

struct Input {
    INLINE Input operator>>(int &value) const { return value = system_call(5, 0), *this; }
};

struct Output {
    INLINE Output operator<<(int value) const { return system_call(1, value), *this; }
    INLINE Output operator<<(const char *text) const { return system_call(4, (int)text), *this; }
};

#define cin Input()
#define cout Output()
#define endl "\n"

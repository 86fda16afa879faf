typedef struct __attribute__((packed)) { char tag; short size; } Packed;
union Word { int whole; struct { char low, high; }; } word = { .high = 1 };
enum Colour { RED, GREEN = 5 } colour = GREEN;

int old(a) char a; { return a; }

int unusual(Packed *packed, int n) {
    typeof(n) ones[] = { [0 ... 1] = 1 }, x = sizeof(int[n]);
    x += ({ int y = packed->size; y ?: old(n); });
    return _Generic(x, int: ones[RED], default: L"w"[0]) + (union Word){ x }.low;
}

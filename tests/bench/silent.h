// `cin` and `cout` without system calls, so that one build of a benchmark runs on the simulator and on
// qemu-user alike. Input goes round the list SILENT_INPUT, and what is printed only goes into a checksum.
static const int silent_numbers[] = {SILENT_INPUT};
static unsigned silent_next, silent_checksum;

struct Input {
    Input operator>>(int &value) const {
        value = silent_numbers[silent_next++ % (sizeof silent_numbers / sizeof(int))];
        return *this;
    }
};

struct Output {
    Output operator<<(int value) const { return silent_checksum = silent_checksum * 31 + value, *this; }
    Output operator<<(const char *) const { return *this; }
};

#define cin Input()
#define cout Output()
#define endl "\n"

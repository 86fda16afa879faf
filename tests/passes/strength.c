// with: tidy
int times_nine(int x) { return x * 9; }
int eighth(int x) { return x / 8; }
int seventh(int x) { return x / 7; }
unsigned last_digit(unsigned x) { return x % 10; }

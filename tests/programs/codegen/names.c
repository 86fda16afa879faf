// Names that the assemblers reserve, text that is not ASCII, and more data than SPIM loads.
#include <stdio.h>

int b[200000];
int ADD = 3, NaN = 4, str0 = 5, __exit = 6;
int *ends[] = {b, b + 1, &b[199999], b + 200000};
const char *tail = "đầu và đuôi" + 6;

int add(int j, int la) { return j + la; }
int mov(void) { static int s = 7; return s++; }
int syscall_(void) { return __exit; }

int main(void) {
    for (int i = 0; i < 200000; i += 997)
        b[i] = add(i, ADD);
    b[199999] = NaN + str0;
    printf("Tổng là: %d %d %d\n", b[997], *ends[2], (int)(ends[3] - ends[1]));
    mov();
    printf("%s \\ \"#%d\" %d\r\n", tail, mov(), syscall_());
    return 0;
}

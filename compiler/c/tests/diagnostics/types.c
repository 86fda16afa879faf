struct Later;
const int LIMIT = 3;
int length = 2, sized[length], copy = length;

void nothing(void) { return 1; }

int main() {
    int n = 0, *p = n, list[2] = { 1, 2, 3 };
    char c = "c", name[3] = "four";
    struct Later later;
    double *real = &n;
    LIMIT = 4;
    name = "abc";
    n = nothing() + 1.5 % 2;
    n[0] = *n;
    switch (n) { case 1: case 2 - 1: case n: continue; }
    goto past;
    int variable[n];
past:
    return c == "c";
}

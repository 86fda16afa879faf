/* A program may give library names meanings of its own. The library must keep its own. */
int printf(const char *, ...);

static int strlen(int side) {
    return side * side;
}

static int strchr = 3;

int main(void) {
    const char *volatile format = "%+5d|%-4s|\n";
    printf(format, strlen(strchr), "ab");
    return 0;
}

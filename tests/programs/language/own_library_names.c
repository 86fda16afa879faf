// A program may give library names its own meanings, and the library still gets its own.
int printf(const char *, ...), sprintf(char *, const char *, ...), putchar(int);

static int strlen(int a, int b) { return a + b; }
static int isdigit = 3;
static void puts(int count) { while (count--) putchar('*'); }
static int exit(int status) { return status + 1; }

// These are Simple C's, but only until they are declared.
typedef enum { false, true, maybe } bool;
int cout = 1, cin = 16, endl = 2;

int main(void) {
    char text[32];
    bool answer = maybe;
    sprintf(text, "%5s|%-3d|", "ab", strlen(2, isdigit));
    puts(exit(answer));
    printf("%s %d %d\n", text, cout << endl, cin >> endl);
}

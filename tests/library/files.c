/* Files in the current folder: every mode, and reading at random places. */
#include "random.h"

int main(void) {
    int rounds = read_rounds();
    printf("%d\n", fopen("absent.txt", "r") == NULL);
    FILE *file = fopen("numbers.txt", "w");
    for (int line = 0; line < 300; line++)
        fprintf(file, "%d,line\n", line * line);
    printf("%ld %d", ftell(file), fgetc(file));
    printf(" %d\n", ferror(file) != 0);
    file = freopen("numbers.txt", "a", file);
    fputs("7,appended\n", file);
    printf("%ld\n", ftell(file));
    fclose(file);

    file = fopen("numbers.txt", "rb");
    int sum = 0;
    char text[40];
    for (int number; fscanf(file, "%d,%s", &number, text) == 2;)
        sum += number;
    printf("%d %s %d %ld\n", sum, text, feof(file) != 0, ftell(file));
    for (; rounds > 0; rounds--) {
        int origin = below(3);
        fseek(file, origin == SEEK_END ? -below(3000) : below(origin ? 50 : 3300), origin);
        size_t length = fread(text, 1, (size_t)below(12), file);
        if (below(2))
            ungetc(fgetc(file), file);
        printf("%.*s %ld %d\n", (int)length, text, ftell(file), feof(file) != 0);
    }
    fclose(file);

    const char *modes[] = {"w+", "a+", "r+"};
    for (int index = 0; index < 3; index++) {
        file = fopen("update.txt", modes[index]);
        for (int turn = 0; turn < 2; turn++) {
            fseek(file, 0, SEEK_END);
            fputs(modes[index], file);
            rewind(file);
            puts(fgets(text, sizeof text, file));
        }
        fclose(file);
    }
    return 0;
}

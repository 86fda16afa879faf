/* The arguments of main. The program's name is the same on every engine, so that its output is. */
#include <hirc/process.h>

char **__hirc_command_line(int *count) {
    static char name[] = "main";
    int words = 1;
    while (__builtin_hirc_argument(words))
        words++;
    /* There is room for a null pointer at the end, and fresh memory is all zeros. */
    char **table = __builtin_hirc_sbrk((unsigned)(words / 2 + 1) * 2 * sizeof *table);
    table[0] = name;
    for (int index = 1; index < words; index++)
        table[index] = __builtin_hirc_argument(index);
    *count = words;
    return table;
}

/* Accesses outside an object. The input chooses one. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct student {
    char name[8];
    int age;
};

int first[4], second[4];
const char *const words[] = {"one", "two"};

static void fill(int *values, int count) {
    for (int i = 0; i <= count; i++)
        values[i] = i;
}

int main(void) {
    int choice, local[3] = {1, 2, 3}, other[3] = {4, 5, 6};
    char word[4];
    struct student pupil = {"Ada", 12};
    scanf("%d", &choice);
    int *block = malloc(10 * sizeof(int)), *next = malloc(10 * sizeof(int));
    int varying[choice + 1];
    switch (choice) {
    case 1: fill(block, 10); break;
    case 2: fill(local, 3); break;
    case 3: fill(first, 4); break;
    case 4: fill(varying, 5); break;
    case 5: return block[-1];
    case 6: block[((size_t)next - (size_t)block) / sizeof(int)] = 1; break;
    case 7: return *(local + ((size_t)other - (size_t)local) / sizeof(int));
    case 8: return words[0][choice];
    case 9: local[choice] = 0; break;
    case 10: strcpy(word, "four"); break;
    case 11: scanf("%s", word); break;
    case 12: gets(word); break;
    case 13: memcpy(local, block, 16); break;
    case 14: memcpy(word, "abcd", 4), printf("%s\n", word); break;
    case 15: sprintf(word, "%d", 1000 * choice); break;
    case 16: strcpy(pupil.name, "Augusta Ada"); break;
    case 17: fwrite(first, 1, 17, stdout); break;
    case 18: scanf("%lf", (double *)&choice); break;
    case 19: ((struct student *)malloc(sizeof(struct student *)))->age = 1; break;
    case 20: *(struct student *)malloc(8) = pupil; break;
    case 21: fgets(word, 10, stdin); break;
    case 22: return (&choice)[1];
    }
    return 0;
}

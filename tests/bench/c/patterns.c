// Searches random DNA in three ways: a backtracking matcher, Knuth-Morris-Pratt, and a trie.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct trie {
    struct trie *next[4];
    int count;
};

// `.` is any letter, `[..]` one of several, and `*` repeats the item before it.
static const char *after_item(const char *pattern) {
    if (*pattern == '[')
        while (*pattern != ']')
            pattern++;
    return pattern + 1;
}

static int item_matches(const char *item, char letter) {
    switch (*item) {
    case '.':
        return letter != 0;
    case '[':
        while (*++item != ']')
            if (*item == letter)
                return 1;
        return 0;
    default:
        return *item == letter;
    }
}

static int matches(const char *pattern, const char *text) {
    if (!*pattern)
        return 1;
    const char *rest = after_item(pattern);
    if (*rest != '*')
        return item_matches(pattern, *text) && matches(rest, text + 1);
    do {
        if (matches(rest + 1, text))
            return 1;
    } while (item_matches(pattern, *text++));
    return 0;
}

static int count_by_backtracking(const char *pattern, const char *text) {
    int count = 0;
    for (; *text; text++)
        count += matches(pattern, text);
    return count;
}

static int count_by_borders(const char *word, const char *text) {
    int length = (int)strlen(word), count = 0;
    signed char border[32] = {-1};
    for (int i = 0, k = -1; i < length; border[++i] = (signed char)++k)
        while (k >= 0 && word[k] != word[i])
            k = border[k];
    for (int i = 0, k = 0; text[i]; i++) {
        while (k >= 0 && word[k] != text[i])
            k = border[k];
        if (++k == length) {
            count++;
            k = border[k];
        }
    }
    return count;
}

static int code_of(char letter) {
    switch (letter) {
    case 'A': return 0;
    case 'C': return 1;
    case 'G': return 2;
    default: return 3;
    }
}

static int commonest_run(const char *text, int length, int run) {
    struct trie root = {{NULL}, 0};
    int most = 0;
    for (int start = 0; start + run <= length; start++) {
        struct trie *node = &root;
        for (int i = 0; i < run; i++) {
            struct trie **link = &node->next[code_of(text[start + i])];
            if (!*link) {
                *link = malloc(sizeof **link);
                **link = (struct trie){{NULL}, 0};
            }
            node = *link;
        }
        if (++node->count > most)
            most = node->count;
    }
    return most;
}

int main(void) {
    static const char *const patterns[] = {"GA[CT]*TA.G", "[AG][AG]C*.TT", "TA*C*G*TT"};
    static const char *const words[] = {"ACACA", "GATTA", "TTTT", "CGCGA"};
    int length, run, start, loose = 0, exact = 0;
    scanf("%d %d %d", &length, &run, &start);
    unsigned seed = start;
    char *text = malloc(length + 1);
    for (int i = 0; i < length; i++) {
        seed = seed * 1664525 + 1013904223;
        text[i] = "ACGT"[seed >> 30];
    }
    text[length] = 0;
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++)
        loose += count_by_backtracking(patterns[i], text);
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        exact += count_by_borders(words[i], text);
    printf("%d %d %d\n", loose, exact, commonest_run(text, length, run));
    return 0;
}

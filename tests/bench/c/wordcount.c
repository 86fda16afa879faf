// Counts the words of a generated text in a chained hash table that grows.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct entry {
    struct entry *next;
    unsigned hash;
    int count;
    char word[];
};

struct table {
    struct entry **buckets;
    unsigned size, used;
};

static unsigned seed;

static unsigned next_random(void) {
    seed = seed * 1664525u + 1013904223u;
    return seed >> 12;
}

static char *make_text(int words) {
    static const char *const syllables[] = {"ka", "lo", "mi", "ne", "su", "tra", "vo", "xen", "a"};
    char *text = malloc(words * 14 + 1), *next = text;
    for (int i = 0; i < words; i++) {
        for (int count = 1 + next_random() % 3; count > 0; count--)
            for (const char *s = syllables[next_random() % 9]; *s; s++)
                *next++ = *s;
        if (next_random() % 8 == 0)
            *next++ = ',';
        *next++ = ' ';
    }
    *next = 0;
    return text;
}

static unsigned hash_of(const char *word) {
    unsigned hash = 2166136261u;
    while (*word)
        hash = (hash ^ (unsigned char)*word++) * 16777619u;
    return hash;
}

static void resize(struct table *table, unsigned size) {
    struct entry **buckets = malloc(size * sizeof *buckets);
    for (unsigned i = 0; i < size; i++)
        buckets[i] = NULL;
    for (unsigned i = 0; i < table->size; i++) {
        for (struct entry *entry = table->buckets[i], *next; entry; entry = next) {
            next = entry->next;
            entry->next = buckets[entry->hash % size];
            buckets[entry->hash % size] = entry;
        }
    }
    free(table->buckets);
    table->buckets = buckets;
    table->size = size;
}

static struct entry *lookup(struct table *table, const char *word) {
    unsigned hash = hash_of(word);
    struct entry **bucket = &table->buckets[hash % table->size];
    for (struct entry *entry = *bucket; entry; entry = entry->next)
        if (entry->hash == hash && strcmp(entry->word, word) == 0)
            return entry;
    struct entry *entry = malloc(sizeof *entry + strlen(word) + 1);
    strcpy(entry->word, word);
    entry->hash = hash;
    entry->count = 0;
    entry->next = *bucket;
    *bucket = entry;
    if (++table->used > 2 * table->size)
        resize(table, 2 * table->size + 1);
    return entry;
}

static int is_letter(char c) {
    return c >= 'a' && c <= 'z';
}

int main(void) {
    int words, start;
    scanf("%d %d", &words, &start);
    seed = start;
    struct table table = {NULL, 0, 0};
    resize(&table, 7);
    for (const char *next = make_text(words); *next;) {
        char word[16];
        int length = 0;
        while (is_letter(*next))
            word[length++] = *next++;
        word[length] = 0;
        lookup(&table, word)->count++;
        while (*next && !is_letter(*next))
            next++;
    }
    const struct entry *best = NULL;
    for (unsigned i = 0; i < table.size; i++)
        for (const struct entry *entry = table.buckets[i]; entry; entry = entry->next)
            if (!best || entry->count > best->count)
                best = entry;
    printf("%d distinct; %s occurs %d times\n", (int)table.used, best->word, best->count);
    return 0;
}

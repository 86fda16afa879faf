/* The heap: boundary tags and free lists by size, after Knuth.

   A block starts with a word that holds its size, a multiple of 8, and two flags. A free block also
   has its list's links, and its size again in its last word, so that the block after it can find
   it. Neighbours are merged as they become free. Fresh memory is cut from the front of `spare`, and
   the block just before `spare` is never free. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct block {
    size_t tag;
    struct block *next, *previous;
};

enum { USED = 1, FOLLOWS_FREE = 2, FLAGS = 7 };
enum { TAG = 4, SMALLEST = 16, LARGEST = 1 << 30, GROWTH = 4096 };

/* Each of the first lists has one size; each later one has sizes up to twice its least. */
enum { LISTS = 32, EXACT_LISTS = 16 };

static struct block *lists[LISTS];
/* Bit n is set when lists[n] has a block. */
static unsigned filled;
static struct block *spare;
static size_t spare_size;

static struct block *at(void *start, size_t offset) {
    return (struct block *)((char *)start + offset);
}

static struct block *block_of(void *memory) {
    return (struct block *)((char *)memory - TAG);
}

static size_t size_of(const struct block *block) {
    return block->tag & ~(size_t)FLAGS;
}

static size_t size_for(size_t request) {
    return request < SMALLEST - TAG ? SMALLEST : (request + TAG + 7) & ~(size_t)7;
}

static unsigned list_for(size_t size) {
    if (size < 8 * EXACT_LISTS)
        return size / 8;
    unsigned list = EXACT_LISTS;
    for (size /= 16 * EXACT_LISTS; size && list < LISTS - 1; size /= 2)
        list++;
    return list;
}

static void enlist(struct block *block, size_t size) {
    unsigned list = list_for(size);
    block->tag = size;
    at(block, size - TAG)->tag = size;
    at(block, size)->tag |= FOLLOWS_FREE;
    block->previous = NULL;
    block->next = lists[list];
    if (block->next)
        block->next->previous = block;
    lists[list] = block;
    filled |= 1U << list;
}

static void delist(struct block *block) {
    if (block->next)
        block->next->previous = block->previous;
    if (block->previous) {
        block->previous->next = block->next;
        return;
    }
    unsigned list = list_for(block->tag);
    lists[list] = block->next;
    if (!block->next)
        filled &= ~(1U << list);
}

static void release(struct block *block) {
    size_t size = size_of(block);
    struct block *after = at(block, size);
    /* The tag may end up inside a merged block, where a second free must still see this. */
    block->tag &= ~(size_t)USED;
    if (block->tag & FOLLOWS_FREE) {
        size_t before = block_of(block)->tag;
        block = at(block, -before);
        delist(block);
        size += before;
    }
    if (after == spare) {
        spare = block;
        spare_size += size;
        return;
    }
    if (!(after->tag & USED)) {
        delist(after);
        size += after->tag;
    }
    enlist(block, size);
}

/* Cuts a used block in two used blocks, and returns the second. */
static struct block *split(struct block *block, size_t size) {
    struct block *rest = at(block, size);
    rest->tag = (size_of(block) - size) | USED;
    block->tag = (block->tag & FLAGS) | size;
    return rest;
}

static void trim(struct block *block, size_t size) {
    if (size_of(block) - size >= SMALLEST)
        release(split(block, size));
}

/* Takes a block off its list, for use. */
static void claim(struct block *block) {
    delist(block);
    at(block, block->tag)->tag &= ~(size_t)FOLLOWS_FREE;
    block->tag |= USED;
}

/* Makes `spare` longer, or else moves it. One word after it is kept for an end mark. */
static void grow(size_t size) {
    size = (size + 2 * TAG + GROWTH - 1) & -(size_t)GROWTH;
    char *memory = __builtin_hirc_sbrk(size);
    if (spare && memory == (char *)spare + spare_size + TAG) {
        spare_size += size;
        return;
    }
    if (spare) {
        at(spare, spare_size)->tag = USED;
        spare->tag = USED;
        if (spare_size >= SMALLEST)
            enlist(spare, spare_size);
    }
    spare = at(memory, TAG);
    spare_size = size - 2 * TAG;
}

static struct block *find_free(size_t size) {
    for (unsigned list = list_for(size); list < LISTS && filled >> list; list++)
        for (struct block *block = lists[list]; block; block = block->next)
            if (block->tag >= size)
                return block;
    return NULL;
}

static void cut_from_spare(size_t size) {
    spare = at(spare, size);
    spare_size -= size;
}

void *malloc(size_t request) {
    if (request > LARGEST) {
        errno = ENOMEM;
        return NULL;
    }
    size_t size = size_for(request);
    struct block *block = filled ? find_free(size) : NULL;
    if (block) {
        claim(block);
        trim(block, size);
    } else {
        /* If `spare` moves, the second request is for the whole size. */
        for (size_t missing = size - spare_size; spare_size < size; missing = size)
            grow(missing);
        block = spare;
        block->tag = size | USED;
        cut_from_spare(size);
    }
    return at(block, TAG);
}

static struct block *used_block_of(void *memory) {
    if ((size_t)memory % 8 || !(block_of(memory)->tag & USED))
        __builtin_hirc_fail("free or realloc of memory that is not allocated");
    return block_of(memory);
}

void free(void *memory) {
    if (memory)
        release(used_block_of(memory));
}

/* Lengthens a block into the memory after it, as far as that is free and helps. */
static void extend(struct block *block, size_t size) {
    struct block *after = at(block, size_of(block));
    size_t missing = size - size_of(block);
    if (after == spare && spare_size < missing)
        grow(missing - spare_size);
    if (after == spare) {
        block->tag += missing;
        cut_from_spare(missing);
    } else if (!(after->tag & USED) && after->tag >= missing) {
        claim(after);
        block->tag += size_of(after);
    }
}

void *realloc(void *memory, size_t request) {
    if (!memory || request > LARGEST)
        return malloc(request);
    struct block *block = used_block_of(memory);
    size_t size = size_for(request);
    if (size > size_of(block))
        extend(block, size);
    if (size <= size_of(block)) {
        trim(block, size);
        return memory;
    }
    void *moved = memcpy(malloc(request), memory, size_of(block) - TAG);
    release(block);
    return moved;
}

void *calloc(size_t count, size_t size) {
    size_t total = size && count > LARGEST / size ? LARGEST + 1 : count * size;
    void *memory = malloc(total);
    return memory ? memset(memory, 0, total) : NULL;
}

void *aligned_alloc(size_t alignment, size_t request) {
    if (alignment <= 8 || request > LARGEST)
        return malloc(request);
    char *memory = malloc(size_for(request) + alignment + SMALLEST);
    if (!memory)
        return NULL;
    size_t skipped = SMALLEST + (-(size_t)(memory + SMALLEST) & (alignment - 1));
    struct block *block = split(block_of(memory), skipped);
    release(block_of(memory));
    trim(block, size_for(request));
    return memory + skipped;
}

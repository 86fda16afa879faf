// Compresses repetitive text by LZ77 with hash chains, expands it, and checks an Adler sum.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define WINDOW 4096
#define HASHES 1024
#define SHORTEST 3
#define LONGEST 18
#define TRIES 16

struct buffer {
    uint8_t *bytes;
    int length;
};

struct match {
    int distance, length;
};

static uint16_t head[HASHES], chain[WINDOW];

static void put(struct buffer *buffer, int byte) {
    buffer->bytes[buffer->length++] = (uint8_t)byte;
}

static void remember(const uint8_t *text, int at) {
    int hash = (text[at] << 6 ^ text[at + 1] << 3 ^ text[at + 2]) % HASHES;
    chain[at % WINDOW] = head[hash];
    head[hash] = (uint16_t)at;
}

static struct match longest_match(const struct buffer *in, int at) {
    struct match best = {0, 0};
    int most = in->length - at < LONGEST ? in->length - at : LONGEST;
    int from = chain[at % WINDOW];
    for (int tries = 0; tries < TRIES && from > 0 && at - from < WINDOW; tries++) {
        int length = 0;
        while (length < most && in->bytes[from + length] == in->bytes[at + length])
            length++;
        if (length > best.length) {
            best.length = length;
            best.distance = at - from;
        }
        from = chain[from % WINDOW];
    }
    return best;
}

static void compress(const struct buffer *in, struct buffer *out) {
    for (int at = 0; at < in->length;) {
        remember(in->bytes, at);
        struct match match = longest_match(in, at);
        if (match.length < SHORTEST) {
            put(out, in->bytes[at++]);
            continue;
        }
        put(out, 128 | (match.length - SHORTEST));
        put(out, match.distance >> 8);
        put(out, match.distance);
        for (at++; --match.length; at++)
            remember(in->bytes, at);
    }
}

static void expand(const struct buffer *in, struct buffer *out) {
    const uint8_t *next = in->bytes, *end = next + in->length;
    while (next < end) {
        int byte = *next++;
        if (byte < 128) {
            put(out, byte);
            continue;
        }
        int distance = next[0] << 8 | next[1];
        next += 2;
        for (int count = (byte & 127) + SHORTEST; count > 0; count--)
            put(out, out->bytes[out->length - distance]);
    }
}

static uint32_t adler(struct buffer buffer) {
    uint32_t low = 1, high = 0;
    for (int i = 0; i < buffer.length; i++) {
        low = (low + buffer.bytes[i]) % 65521;
        high = (high + low) % 65521;
    }
    return high << 16 | low;
}

int main(void) {
    static const char words[][8] = {"the ", "then ", "there ", "here ", "her ", "other ", "hot ",
                                    "tree ", "three ", "to ", "rote ", "one.\n"};
    int size, start;
    scanf("%d %d", &size, &start);
    uint32_t seed = start;
    struct buffer text = {malloc(size + 16), 0}, packed = {malloc(size + 16), 0};
    struct buffer copy = {malloc(size + 16), 0};
    while (text.length < size) {
        seed = seed * 134775813 + 1;
        for (const char *c = words[(seed >> 20) % 12]; *c; c++)
            put(&text, *c);
    }
    text.bytes[text.length] = text.bytes[text.length + 1] = 0;
    compress(&text, &packed);
    expand(&packed, &copy);
    printf("%d to %d, %s\n", text.length, packed.length, adler(text) == adler(copy) ? "ok" : "bad");
    return 0;
}

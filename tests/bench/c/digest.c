// SHA-1 of a stream that arrives in pieces of random length.
#include <stdint.h>
#include <stdio.h>

typedef struct {
    uint32_t state[5];
    uint32_t length;
    uint8_t block[64];
} Sha1;

static inline uint32_t rotate(uint32_t word, int count) {
    return word << count | word >> (32 - count);
}

static uint32_t big_endian(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

static void transform(Sha1 *sha) {
    uint32_t w[80];
    for (int i = 0; i < 16; i++)
        w[i] = big_endian(sha->block + 4 * i);
    for (int i = 16; i < 80; i++)
        w[i] = rotate(w[i - 3] ^ w[i - 8] ^ w[i - 14] ^ w[i - 16], 1);

    uint32_t a = sha->state[0], b = sha->state[1], c = sha->state[2];
    uint32_t d = sha->state[3], e = sha->state[4];
    for (int i = 0; i < 80; i++) {
        uint32_t mixed;
        if (i < 20)
            mixed = ((b & c) | (~b & d)) + 0x5a827999;
        else if (i < 40)
            mixed = (b ^ c ^ d) + 0x6ed9eba1;
        else if (i < 60)
            mixed = ((b & c) | (b & d) | (c & d)) + 0x8f1bbcdc;
        else
            mixed = (b ^ c ^ d) + 0xca62c1d6;
        uint32_t next = rotate(a, 5) + mixed + e + w[i];
        e = d;
        d = c;
        c = rotate(b, 30);
        b = a;
        a = next;
    }
    sha->state[0] += a;
    sha->state[1] += b;
    sha->state[2] += c;
    sha->state[3] += d;
    sha->state[4] += e;
}

static void update(Sha1 *sha, const void *data, unsigned length) {
    const uint8_t *bytes = data;
    while (length--) {
        sha->block[sha->length++ % 64] = *bytes++;
        if (sha->length % 64 == 0)
            transform(sha);
    }
}

static void finish(Sha1 *sha, char *hex) {
    uint32_t bits = sha->length * 8;
    update(sha, "\x80", 1);
    while (sha->length % 64 != 60)
        update(sha, "", 1);
    for (int shift = 24; shift >= 0; shift -= 8) {
        uint8_t byte = (uint8_t)(bits >> shift);
        update(sha, &byte, 1);
    }
    for (int i = 0; i < 40; i++)
        hex[i] = "0123456789abcdef"[sha->state[i / 8] >> (28 - i % 8 * 4) & 15];
    hex[40] = 0;
}

int main(void) {
    int pieces, start;
    scanf("%d %d", &pieces, &start);
    uint32_t seed = start;
    Sha1 sha = {{0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0}, 0, {0}};
    uint8_t piece[128] = {0};
    for (int i = 0; i < pieces; i++) {
        seed = seed * 214013 + 2531011;
        piece[seed >> 25] += (uint8_t)(seed >> 8);
        update(&sha, piece, seed >> 16 & 127);
    }
    char hex[41];
    finish(&sha, hex);
    printf("%s\n", hex);
    return 0;
}

// Balls that bounce in a box, in fixed point, with vectors passed and returned by value.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define ONE 256
#define BOX (100 * ONE)

typedef struct {
    int x, y, z;
} Vec;

typedef struct {
    Vec position, velocity;
    int radius;
    unsigned hits : 20;
    unsigned heavy : 1;
} Ball;

Vec vec(int x, int y, int z) {
    Vec v = {x, y, z};
    return v;
}

Vec plus(Vec a, Vec b) {
    return vec(a.x + b.x, a.y + b.y, a.z + b.z);
}

Vec minus(Vec a, Vec b) {
    return vec(a.x - b.x, a.y - b.y, a.z - b.z);
}

Vec scaled(Vec a, int factor) {
    return vec(a.x * factor / ONE, a.y * factor / ONE, a.z * factor / ONE);
}

int dot(Vec a, Vec b) {
    return (a.x * b.x >> 8) + (a.y * b.y >> 8) + (a.z * b.z >> 8);
}

void bounce(int *position, int *velocity) {
    if ((*position < 0 && *velocity < 0) || (*position > BOX && *velocity > 0))
        *velocity = -*velocity * 15 / 16;
}

void advance(Ball *ball, Vec gravity) {
    ball->velocity = plus(ball->velocity, ball->heavy ? scaled(gravity, 2 * ONE) : gravity);
    ball->position = plus(ball->position, ball->velocity);
    bounce(&ball->position.x, &ball->velocity.x);
    bounce(&ball->position.y, &ball->velocity.y);
    bounce(&ball->position.z, &ball->velocity.z);
}

bool collide(Ball *a, Ball *b) {
    Vec apart = minus(b->position, a->position);
    int distance = dot(apart, apart), reach = a->radius + b->radius;
    if (distance < ONE || distance > reach * reach / ONE)
        return false;
    int approach = dot(minus(a->velocity, b->velocity), apart);
    if (approach <= 0)
        return false;
    Vec impulse = scaled(apart, approach * ONE / distance);
    a->velocity = minus(a->velocity, impulse);
    b->velocity = plus(b->velocity, impulse);
    a->hits++;
    b->hits++;
    return true;
}

int draw(unsigned *seed, int limit) {
    *seed = *seed * 1103515245 + 12345;
    return (int)(*seed >> 9) % limit;
}

Vec random_vec(unsigned *seed, int limit) {
    Vec v;
    v.x = draw(seed, limit);
    v.y = draw(seed, limit);
    v.z = draw(seed, limit);
    return v;
}

int main(void) {
    int count, steps, start, collisions = 0;
    scanf("%d %d %d", &count, &steps, &start);
    unsigned seed = start;
    Ball *balls = malloc(count * sizeof(Ball));
    for (int i = 0; i < count; i++) {
        Ball ball = {.radius = (5 + i % 4) * ONE, .heavy = i % 3 == 0};
        ball.position = random_vec(&seed, BOX);
        ball.velocity = minus(random_vec(&seed, 4 * ONE), vec(2 * ONE, 2 * ONE, 2 * ONE));
        balls[i] = ball;
    }
    for (int step = 0; step < steps; step++) {
        for (Ball *ball = balls; ball < balls + count; ball++)
            advance(ball, vec(0, 0, -3));
        for (int i = 0; i < count; i++)
            for (int j = i + 1; j < count; j++)
                collisions += collide(&balls[i], &balls[j]);
    }
    int energy = 0;
    for (int i = 0; i < count; i++)
        energy += dot(balls[i].velocity, balls[i].velocity) + balls[i].hits;
    printf("%d collisions, energy %d\n", collisions, energy);
    return 0;
}

/* Snake. Steer with w, a, s and d, and leave with q.

   hirc run snake.c --devices --bitmap 32x32@heap

   In MARS, connect the Keyboard and Display MMIO Simulator, and a Bitmap Display of 256 by 256 with
   units of 8 and the heap as its base address. */
#include <mars.h>
#include <stdio.h>

enum { SIDE = 32, CELLS = SIDE * SIDE, FRAME_MILLISECONDS = 150 };
enum {
    GROUND = MARS_RGB(0, 0, 0),
    WALL = MARS_RGB(90, 90, 160),
    SNAKE = MARS_RGB(60, 200, 80),
    APPLE = MARS_RGB(230, 50, 50)
};

struct Point {
    int x, y;
};

/* The snake is a queue: it gains a cell at its head, and loses one at its tail. */
static struct Point body[CELLS];
static int head, tail;
static struct Point heading = {1, 0};

static void grow(struct Point to) {
    head = (head + 1) % CELLS;
    body[head] = to;
    mars_set_pixel(to.x, to.y, SNAKE);
}

static void shrink(void) {
    tail = (tail + 1) % CELLS;
    mars_set_pixel(body[tail].x, body[tail].y, GROUND);
}

static void drop_apple(void) {
    int x, y;
    do {
        x = mars_random(SIDE);
        y = mars_random(SIDE);
    } while (mars_get_pixel(x, y) != GROUND);
    mars_set_pixel(x, y, APPLE);
}

/* The snake cannot turn straight back. */
static void steer(int key) {
    struct Point wish = {(key == 'd') - (key == 'a'), (key == 's') - (key == 'w')};
    if (wish.x * heading.y != 0 || wish.y * heading.x != 0)
        heading = wish;
}

int main(void) {
    mars_open_display(SIDE, SIDE);
    mars_fill(0, 0, SIDE, SIDE, WALL);
    mars_fill(1, 1, SIDE - 2, SIDE - 2, GROUND);
    for (int x = 4; x < 8; x++)
        grow((struct Point){x, SIDE / 2});
    mars_set_pixel(12, SIDE / 2, APPLE);
    puts("Press a key to start.");

    int apples = 0;
    for (int key = mars_wait_key(); key != 'q'; key = mars_key()) {
        steer(key);
        struct Point next = {body[head].x + heading.x, body[head].y + heading.y};
        int found = mars_get_pixel(next.x, next.y);
        if (found == WALL || found == SNAKE)
            break;
        grow(next);
        if (found == APPLE) {
            mars_note(60 + apples++ % 24, 100, 0, 100);
            drop_apple();
        } else {
            shrink();
        }
        mars_sleep(FRAME_MILLISECONDS);
    }
    printf("Apples: %d\n", apples);
    return 0;
}

// A random graph in adjacency lists: strong components, breadth-first search and a spanning forest.
#include <stdio.h>
#include <stdlib.h>

struct vertex {
    struct edge *edges;
    struct vertex *parent, *below;
    int index, low, distance;
    char on_stack;
};

struct edge {
    struct vertex *from, *to;
    struct edge *next;
    int weight;
};

struct graph {
    struct vertex *vertices, *stack;
    int size, visited, components;
};

static void connect(struct graph *graph, struct vertex *vertex) {
    vertex->index = vertex->low = ++graph->visited;
    vertex->below = graph->stack;
    vertex->on_stack = 1;
    graph->stack = vertex;
    for (struct edge *edge = vertex->edges; edge; edge = edge->next) {
        if (!edge->to->index)
            connect(graph, edge->to);
        if (edge->to->on_stack && edge->to->low < vertex->low)
            vertex->low = edge->to->low;
    }
    if (vertex->low == vertex->index) {
        graph->components++;
        for (; vertex->on_stack; graph->stack = graph->stack->below)
            graph->stack->on_stack = 0;
    }
}

static int total_distance(struct graph *graph, struct vertex *start, struct vertex **queue) {
    for (int i = 0; i < graph->size; i++)
        graph->vertices[i].distance = -1;
    int front = 0, back = 0, total = 0;
    start->distance = 0;
    queue[back++] = start;
    while (front < back) {
        struct vertex *vertex = queue[front++];
        total += vertex->distance;
        for (struct edge *edge = vertex->edges; edge; edge = edge->next) {
            if (edge->to->distance < 0) {
                edge->to->distance = vertex->distance + 1;
                queue[back++] = edge->to;
            }
        }
    }
    return total;
}

static struct vertex *find(struct vertex *vertex) {
    return vertex->parent ? vertex->parent = find(vertex->parent) : vertex;
}

static void shell_sort(struct edge *edges, int count) {
    for (int gap = count / 3; gap > 0; gap = gap == 2 ? 1 : gap * 5 / 11) {
        for (int i = gap; i < count; i++) {
            struct edge moving = edges[i];
            int j = i;
            for (; j >= gap && edges[j - gap].weight > moving.weight; j -= gap)
                edges[j] = edges[j - gap];
            edges[j] = moving;
        }
    }
}

static int forest_weight(struct edge *edges, int count) {
    int weight = 0;
    shell_sort(edges, count);
    for (int i = 0; i < count; i++) {
        struct vertex *a = find(edges[i].from), *b = find(edges[i].to);
        if (a != b) {
            a->parent = b;
            weight += edges[i].weight;
        }
    }
    return weight;
}

static int draw(int limit) {
    static unsigned seed = 2463534242u;
    seed = seed * 747796405 + 2891336453u;
    return (int)(seed >> 10) % limit;
}

int main(void) {
    int size, count, searches, distances = 0;
    scanf("%d %d %d", &size, &count, &searches);
    struct graph graph = {malloc(size * sizeof(struct vertex)), NULL, size, 0, 0};
    struct edge *edges = malloc(count * sizeof *edges);
    struct vertex **queue = malloc(size * sizeof *queue);
    for (int i = 0; i < size; i++)
        graph.vertices[i] = (struct vertex){0};
    for (struct edge *edge = edges; edge != edges + count; edge++) {
        edge->from = &graph.vertices[draw(size)];
        edge->to = &graph.vertices[draw(size)];
        edge->weight = draw(1000);
        edge->next = edge->from->edges;
        edge->from->edges = edge;
    }
    for (int i = 0; i < size; i++)
        if (!graph.vertices[i].index)
            connect(&graph, &graph.vertices[i]);
    for (int i = 0; i < searches; i++)
        distances += total_distance(&graph, &graph.vertices[i], queue);
    printf("%d %d %d\n", graph.components, distances, forest_weight(edges, count));
    return 0;
}

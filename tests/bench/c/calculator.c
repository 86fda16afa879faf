// Writes random formulas, parses them by recursive descent, and evaluates the trees.
#include <stdio.h>
#include <stdlib.h>

enum kind { NUMBER, VARIABLE, NEGATE, ADD, SUBTRACT, MULTIPLY, REMAINDER, LESS };

struct expr {
    enum kind kind;
    union {
        int value;
        struct {
            struct expr *left, *right;
        } operands;
    } as;
};

struct parser {
    const char *next;
    int nodes;
};

static unsigned seed;

static unsigned roll(unsigned sides) {
    seed = seed * 22695477u + 1;
    return (seed >> 16) % sides;
}

static char *write_formula(char *out, int depth) {
    if (depth == 0 || roll(12) == 0) {
        if (roll(2)) {
            *out++ = (char)('a' + roll(4));
        } else {
            for (int digits = 1 + roll(3); digits; digits--)
                *out++ = (char)('1' + roll(9));
        }
        return out;
    }
    if (roll(6) == 0)
        *out++ = '-';
    *out++ = '(';
    out = write_formula(out, depth - 1);
    *out++ = ' ';
    *out++ = "++--**%<"[roll(8)];
    *out++ = ' ';
    out = write_formula(out, depth - 1);
    *out++ = ')';
    return out;
}

static struct expr *node(struct parser *parser, enum kind kind, struct expr *a, struct expr *b) {
    struct expr *expr = malloc(sizeof *expr);
    expr->kind = kind;
    expr->as.operands.left = a;
    expr->as.operands.right = b;
    parser->nodes++;
    return expr;
}

static int accept(struct parser *parser, char c) {
    while (*parser->next == ' ')
        parser->next++;
    if (*parser->next != c)
        return 0;
    parser->next++;
    return 1;
}

static struct expr *comparison(struct parser *parser);

static struct expr *factor(struct parser *parser) {
    if (accept(parser, '-'))
        return node(parser, NEGATE, factor(parser), NULL);
    if (accept(parser, '(')) {
        struct expr *inner = comparison(parser);
        accept(parser, ')');
        return inner;
    }
    struct expr *leaf = node(parser, *parser->next >= 'a' ? VARIABLE : NUMBER, NULL, NULL);
    leaf->as.value = leaf->kind == VARIABLE ? *parser->next++ - 'a' : 0;
    while (*parser->next >= '0' && *parser->next <= '9')
        leaf->as.value = leaf->as.value * 10 + *parser->next++ - '0';
    return leaf;
}

static struct expr *term(struct parser *parser) {
    for (struct expr *left = factor(parser);;) {
        if (accept(parser, '*'))
            left = node(parser, MULTIPLY, left, factor(parser));
        else if (accept(parser, '%'))
            left = node(parser, REMAINDER, left, factor(parser));
        else
            return left;
    }
}

static struct expr *sum(struct parser *parser) {
    for (struct expr *left = term(parser);;) {
        if (accept(parser, '+'))
            left = node(parser, ADD, left, term(parser));
        else if (accept(parser, '-'))
            left = node(parser, SUBTRACT, left, term(parser));
        else
            return left;
    }
}

static struct expr *comparison(struct parser *parser) {
    struct expr *left = sum(parser);
    return accept(parser, '<') ? node(parser, LESS, left, sum(parser)) : left;
}

static unsigned evaluate(const struct expr *expr, const unsigned *variables) {
    if (expr->kind == NUMBER)
        return expr->as.value;
    if (expr->kind == VARIABLE)
        return variables[expr->as.value];
    unsigned left = evaluate(expr->as.operands.left, variables);
    unsigned right = expr->kind == NEGATE ? 0 : evaluate(expr->as.operands.right, variables);
    switch (expr->kind) {
    case NEGATE: return -left;
    case ADD: return left + right;
    case SUBTRACT: return left - right;
    case MULTIPLY: return left * right;
    case REMAINDER: return right ? left % right : left;
    case LESS: return left < right;
    default: return 0;
    }
}

static void destroy(struct expr *expr) {
    if (expr && expr->kind >= NEGATE) {
        destroy(expr->as.operands.left);
        destroy(expr->as.operands.right);
    }
    free(expr);
}

int main(void) {
    static char text[2048];
    int formulas, points, start;
    scanf("%d %d %d", &formulas, &points, &start);
    seed = start;
    struct parser parser = {text, 0};
    unsigned total = 0;
    for (int i = 0; i < formulas; i++) {
        *write_formula(text, 6) = 0;
        parser.next = text;
        struct expr *tree = comparison(&parser);
        for (int point = 0; point < points; point++) {
            unsigned variables[4] = {point, i, total & 255, 7};
            total += evaluate(tree, variables);
        }
        destroy(tree);
    }
    printf("%d nodes, total %d\n", parser.nodes, (int)(total >> 1));
    return 0;
}

/* Branches on the multiple z of the last basis vector, over the range that the polytope allows.
 *
 * Measure each entry against its greatest value in the polytope. That makes the polytope round: it
 * lies in the unit cube, and the mean of the points that have those values is well inside it. If
 * the basis is reduced in this norm, then either the range is narrow, or all vectors are short and
 * the middle of the range holds a point. So a slice is reduced anew just when its range is wide. */
#include "server/solver/few/lenstra.h"

#include "common/base/least.h"
#include "server/solver/few/lll.h"
#include "server/solver/few/simplex.h"

enum {
    /* A range is wide if it spans more than this plus the rank. */
    NARROW_RANGE = 4,
    WEIGHT_BITS = 3,
};

/* A slice is the part of the polytope in which the multiples of all but the first `rank` basis
 * vectors are fixed. */
struct level {
    size_t rank;
    struct matrix vectors; /* room for a basis of its own, and then its origin */
    mpz_t *origin;
    const struct matrix *basis;
    struct tableau tableau;
    mpz_t target;       /* the program's target, as far as the tableau knows it */
    mpz_t low, high, z; /* the range of the last multiple, and the one being tried */
};

struct tree {
    struct program *program;
    struct meter *meter;
    struct level *levels; /* by rank */
    struct matrix weights;
    mpz_t scratch;
};

/* False if the slice is empty. */
static bool find_vertex(struct tree *tree, struct level *level)
{
    mpz_sub(tree->scratch, tree->program->target, level->target);
    mpz_set(level->target, tree->program->target);
    tableau_tighten(&level->tableau, 0, tree->scratch);
    return tableau_find_vertex(&level->tableau);
}

static bool find_range(struct tree *tree, struct level *level)
{
    if (!find_vertex(tree, level))
        return false;
    size_t row = tree->program->length + level->rank - 1;
    tableau_maximum(&level->tableau, row, level->high);
    tableau_minimum(&level->tableau, row, level->low);
    return !meter_stopped(tree->meter) && mpz_cmp(level->low, level->high) <= 0;
}

static bool is_wide(struct tree *tree, const struct level *level)
{
    mpz_sub(tree->scratch, level->high, level->low);
    return mpz_cmp_ui(tree->scratch, NARROW_RANGE + level->rank) > 0;
}

static void load(struct tree *tree, struct level *level)
{
    tableau_load(&level->tableau, level->origin, tree->program->length, level->basis, level->rank);
    mpz_set_ui(level->target, 0);
}

/* Sets the weights of the norm: an entry that is at most u in this slice counts in units of u +
 * 1/2. */
static void weigh(struct tree *tree, struct level *level)
{
    mpz_t *weights = tree->weights.cells;
    size_t length = tree->program->length, bits = 0;
    for (size_t i = 0; i < length; i++) {
        tableau_maximum(&level->tableau, i, weights[i]);
        mpz_mul_2exp(weights[i], weights[i], 1);
        mpz_add_ui(weights[i], weights[i], 1);
        bits = greatest(bits, mpz_sizeinbase(weights[i], 2));
    }
    mpz_ui_pow_ui(tree->scratch, 2, bits + WEIGHT_BITS);
    for (size_t i = 0; i < length; i++) {
        mpz_tdiv_q(weights[i], tree->scratch, weights[i]);
        mpz_mul(weights[i], weights[i], weights[i]);
    }
}

/* Gives the level a basis that is reduced for its slice, which must have a vertex. */
static void reduce(struct tree *tree, struct level *level, const struct matrix *into)
{
    size_t length = tree->program->length;
    for (size_t row = 0; row < level->rank; row++)
        vector_copy(matrix_row(into, row), matrix_row(level->basis, row), length);
    level->basis = into;
    weigh(tree, level);
    lll_reduce(into, level->rank, tree->weights.cells, length, tree->meter);
    load(tree, level);
}

static void move_origin(struct tree *tree, const struct level *level, mpz_t *to)
{
    mpz_t *vector = matrix_row(level->basis, level->rank - 1);
    vector_copy(to, level->origin, tree->program->length);
    for (size_t i = 0; i < tree->program->length; i++)
        mpz_addmul(to[i], level->z, vector[i]);
}

static void take_best_of_line(struct tree *tree, struct level *level)
{
    mpz_t *point = tree->levels[0].origin;
    mpz_set(level->z, mpz_sgn(matrix_row(level->basis, 0)[0]) > 0 ? level->high : level->low);
    move_origin(tree, level, point);
    mpz_add_ui(tree->program->target, point[0], 1);
    tree->program->found(tree->program->context, point);
}

static bool explore(struct tree *tree, struct level *level);

/* From the middle outwards, since that is where the slices are largest. */
static bool branch(struct tree *tree, struct level *level)
{
    struct level *below = level - 1;
    bool wide = is_wide(tree, level);
    mpz_add(level->z, level->low, level->high);
    mpz_fdiv_q_2exp(level->z, level->z, 1);
    for (unsigned long step = 1;
         mpz_cmp(level->low, level->z) <= 0 && mpz_cmp(level->z, level->high) <= 0; step++) {
        move_origin(tree, level, below->origin);
        below->basis = level->basis;
        mpz_set(below->target, level->target);
        tableau_slice(&below->tableau, &level->tableau, level->z);
        if (!explore(tree, below) || (wide && mpz_cmp(level->target, tree->program->target) != 0))
            return false;
        if (step % 2)
            mpz_add_ui(level->z, level->z, step);
        else
            mpz_sub_ui(level->z, level->z, step);
    }
    return true;
}

static bool explore(struct tree *tree, struct level *level)
{
    bool open = find_range(tree, level);
    if (open && level->rank == 1) {
        take_best_of_line(tree, level);
        return true;
    }
    if (open && level->rank < tree->program->rank && is_wide(tree, level)) {
        reduce(tree, level, &level->vectors);
        open = find_range(tree, level);
    }
    return open ? branch(tree, level) : !meter_stopped(tree->meter);
}

static void level_init(struct level *level, size_t rank, size_t length, struct meter *meter)
{
    level->rank = rank;
    matrix_init(&level->vectors, rank + 1, length);
    level->origin = matrix_row(&level->vectors, rank);
    tableau_init(&level->tableau, length, rank + 1, meter);
    mpz_inits(level->target, level->low, level->high, level->z, NULL);
}

static void level_clear(struct level *level)
{
    mpz_clears(level->target, level->low, level->high, level->z, NULL);
    tableau_clear(&level->tableau);
    matrix_clear(&level->vectors);
}

bool lenstra_solve(struct program *program, struct meter *meter)
{
    struct tree tree = {program, meter,
                        .levels = memory_new(program->rank + 1, sizeof(struct level))};
    for (size_t rank = 0; rank <= program->rank; rank++)
        level_init(&tree.levels[rank], rank, program->length, meter);
    matrix_init(&tree.weights, 1, program->length);
    mpz_init(tree.scratch);

    struct level *root = &tree.levels[program->rank];
    vector_copy(root->origin, program->origin, program->length);
    root->basis = &program->basis;
    load(&tree, root);
    if (find_vertex(&tree, root))
        reduce(&tree, root, &program->basis);
    bool complete = explore(&tree, root);

    mpz_clear(tree.scratch);
    matrix_clear(&tree.weights);
    for (size_t rank = 0; rank <= program->rank; rank++)
        level_clear(&tree.levels[rank]);
    free(tree.levels);
    return complete;
}

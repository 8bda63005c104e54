/* The exact side of the randomized bound: it must not depend on what GLPK does. */
#include "common/base/random.h"
#include "server/analysis/bound/bound.h"
#include "server/analysis/bound/game/choices.h"
#include "server/analysis/bound/lp/simplex.h"
#include "server/analysis/bound/randomized/flows.h"
#include "server/analysis/bound/randomized/randomized.h"
#include "server/analysis/generate/lower_bounds.h"
#include "tests/support/testing.h"

#include "common/wire/wire.h"

#include <glpk.h>
#include <math.h>

static const struct limits limits = {.max_states = 100000, .deadline = HUGE_VAL};

struct game {
    struct tree *tree;
    struct graph *graph;
};

static void add_member(struct tree *tree, struct instance *instance)
{
    struct error error;
    require_ok(tree_add(tree, instance, "member", &limits, &error), &error);
    instance_free(instance);
}

static struct game game_from_tree(struct tree *tree)
{
    struct error error;
    struct game game = {tree, graph_new(tree, variant_rules(VARIANT_UNBOUNDED), &limits, &error)};
    require_ok(game.graph, &error);
    return game;
}

static struct game game_from_case(const json_t *entry)
{
    struct tree *tree = tree_new();
    size_t i;
    const json_t *member;
    json_array_foreach (json_object_get(entry, "family"), i, member)
        add_member(tree, test_instance_from_json(member));
    return game_from_tree(tree);
}

static struct game game_from_construction(const char *name, size_t n)
{
    struct error error;
    struct family *family =
        family_new(construction_find(name), (struct family_parameters){.n = n}, &error);
    require_ok(family, &error);
    struct tree *tree = tree_new();
    for (size_t member = 0; member < family->member_count; member++)
        add_member(tree, family_member_new(family, member));
    family_free(family);
    return game_from_tree(tree);
}

static void game_clear(struct game *game)
{
    graph_free(game->graph);
    tree_free(game->tree);
}

static void assert_ratio(const struct answer *answer, const char *expected)
{
    mpq_t ratio;
    mpq_init(ratio);
    mpq_inv(ratio, answer->share);
    assert_number(ratio, expected);
    mpq_clear(ratio);
}

/* Exchanges columns at random, and counts the exchanges that were refused as singular. */
static size_t scramble(struct basis *basis, struct random *random)
{
    size_t size = basis->lp->row_count, refused = 0;
    size_t *columns = memory_new(size, sizeof *columns);
    for (size_t attempt = 0; attempt < size; attempt++) {
        memcpy(columns, basis->columns, size * sizeof *columns);
        size_t place = random_between(random, 0, size - 1);
        columns[place] = random_between(random, 0, basis->lp->column_count - 1);
        refused += !basis_move(basis, columns, HUGE_VAL);
    }
    free(columns);
    return refused;
}

/* Gives the number of starts that were infeasible. */
static size_t solve_from_scrambled_bases(const json_t *entry, struct random *random)
{
    struct error error;
    struct game game = game_from_case(entry);
    struct lp *lp = flows_lp_new(game.graph, &limits, &error);
    require_ok(lp, &error);
    struct basis *basis = flows_greedy_basis_new(game.graph, lp);
    require(basis_is_feasible(basis));
    size_t infeasible = 0;
    for (int start = 0; start < 24; start++) {
        require_ok(simplex_optimize(basis, &limits, &error), &error);
        struct answer *answer = flows_answer_new(game.graph, basis);
        assert_ratio(answer, wire_text_at(entry, "best_randomized_ratio"));
        require(answer_is_proven(answer));
        answer_free(answer);
        require(scramble(basis, random) > 0);
        infeasible += !basis_is_feasible(basis);
    }
    basis_free(basis);
    lp_free(lp);
    game_clear(&game);
    return infeasible;
}

static void exact_pivots_reach_the_optimum_from_any_basis(void **state)
{
    (void)state;
    json_t *cases = test_cases_load("bounds.json");
    struct random random = {1};
    size_t i, infeasible = 0;
    const json_t *entry;
    json_array_foreach (cases, i, entry)
        if (wire_has(entry, "best_randomized_ratio"))
            infeasible += solve_from_scrambled_bases(entry, &random);
    require(infeasible >= 10);
    json_decref(cases);
}

/* Past its memory limit, which this program needs more than, GLPK reports a fatal error. */
static void a_fatal_error_in_glpk_leaves_the_answer_right(void **state)
{
    (void)state;
    struct error error;
    struct game game = game_from_construction("multiples", 64);
    glp_mem_limit(1);
    struct answer *answer = bound_best_randomized(game.graph, &limits, &error);
    require_ok(answer, &error);
    assert_ratio(answer, "4096/4095");
    answer_free(answer);
    game_clear(&game);
}

static void the_proof_rejects_another_adversary_or_share(void **state)
{
    (void)state;
    struct error error;
    struct game game = game_from_construction("half", 1);
    struct answer *answer = bound_best_randomized(game.graph, &limits, &error);
    require_ok(answer, &error);
    mpq_ptr first = answer->adversary[game.tree->members[0].end];
    mpq_ptr second = answer->adversary[game.tree->members[1].end];
    mpq_swap(first, second);
    require(!answer_is_proven(answer));
    mpq_swap(first, second);
    require(answer_is_proven(answer));

    mpq_div_2exp(answer->share, answer->share, 1);
    require(!answer_is_proven(answer));
    /* The best response is halved too, but the adversary is no distribution. */
    mpq_div_2exp(first, first, 1);
    mpq_div_2exp(second, second, 1);
    require(!answer_is_proven(answer));
    answer_free(answer);
    game_clear(&game);
}

static void the_knapsack_rejects_a_choice_that_overpacks_or_boasts(void **state)
{
    (void)state;
    struct error error;
    struct game game = game_from_construction("half", 1);
    struct answer *answer = bound_best_randomized(game.graph, &limits, &error);
    require_ok(answer && answer_check(answer, &error), &error);
    struct choice *choice = &game.graph->choices[answer->strategies[0].choices[0]];
    mpz_add_ui(choice->gain, choice->gain, 1);
    require(!answer_check(answer, &error));
    assert_contains(error.message, "the gain after item");
    mpz_add_ui(choice->count, choice->count, 2);
    require(!answer_check(answer, &error));
    assert_contains(error.message, "do not fit");
    answer_free(answer);
    game_clear(&game);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exact_pivots_reach_the_optimum_from_any_basis),
        cmocka_unit_test(a_fatal_error_in_glpk_leaves_the_answer_right),
        cmocka_unit_test(the_proof_rejects_another_adversary_or_share),
        cmocka_unit_test(the_knapsack_rejects_a_choice_that_overpacks_or_boasts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

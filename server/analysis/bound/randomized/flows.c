/* In the terms of flows.h, row v is the constraint of node v, and the rows of the states follow.
 * Column 0 is t, column v > 0 is s(v), and the columns of the choices follow. */
#include "server/analysis/bound/randomized/flows.h"

#include "common/base/memory.h"
#include "server/analysis/bound/numbers.h"

/* A choice that gains nothing, now or later, keeps an empty column. */
static bool matters(const struct graph *graph, const struct choice *choice)
{
    return mpz_sgn(choice->gain) > 0 || mpz_sgn(graph->positions[choice->to].key) > 0;
}

/* Where no member ends, s(v) counts the graph's debt as a credit, since fees may leave a gain below
 * 0 there. */
static int credits(const struct graph *graph, size_t node)
{
    return !graph->tree->nodes[node].is_end && mpz_sgn(graph->stages[node].optimum) > 0;
}

static void add_node_row(struct lp *lp, const struct graph *graph, size_t node)
{
    const struct node *nodes = graph->tree->nodes;
    const struct stage *stage = &graph->stages[node];
    size_t parent = nodes[node].parent;
    RATIONALS(term, t_term);
    mpq_set_ui(t_term, nodes[node].is_end, 1);
    sparse_add_integer(&lp->columns[node], node, 1);
    if (mpz_sgn(stage->optimum) == 0) {
        sparse_add_integer(&lp->bounds, node, 1);
    } else {
        INTEGERS(credit);
        mpz_mul_si(credit, graph->debt, credits(graph, node) - credits(graph, parent));
        set_quotient(term, credit, stage->optimum);
        sparse_add(&lp->bounds, node, term);
        set_quotient(term, graph->stages[parent].optimum, stage->optimum);
        mpq_neg(term, term);
        sparse_add(&lp->columns[parent], node, term);
        if (nodes[parent].is_end)
            mpq_add(t_term, t_term, term);
        for (size_t i = stage->choices.first; i < stage->choices.end; i++) {
            set_quotient(term, graph->choices[i].gain, stage->optimum);
            mpq_neg(term, term);
            sparse_add(&lp->columns[graph->tree->node_count + i], node, term);
        }
    }
    sparse_add(&lp->columns[0], node, t_term);
}

static size_t greediest(const struct graph *graph, size_t node, size_t position)
{
    return graph_choices_from(graph, node, position).end - 1;
}

/* The greediest choice matters if any does. */
static bool state_matters(const struct graph *graph, size_t node, size_t position)
{
    return matters(graph, &graph->choices[greediest(graph, node, position)]);
}

static size_t count_rows(const struct graph *graph)
{
    size_t rows = graph->tree->node_count;
    for (size_t node = ROOT + 1; node < graph->tree->node_count; node++) {
        struct range positions = graph_positions_before(graph, node);
        for (size_t position = positions.first; position < positions.end; position++)
            rows += state_matters(graph, node, position);
    }
    return rows;
}

struct numbering {
    size_t *rows; /* by position of the node's parent; 0 for a state without a row */
    size_t next_row, term_count;
};

static void add_state_rows(struct lp *lp, const struct graph *graph, size_t node,
                           struct numbering *numbering)
{
    size_t parent = graph->tree->nodes[node].parent, *rows = numbering->rows;
    const struct stage *before = &graph->stages[parent], *stage = &graph->stages[node];
    struct sparse *columns = lp->columns + graph->tree->node_count;
    for (size_t position = before->positions.first; position < before->positions.end; position++)
        rows[position] = state_matters(graph, node, position) ? numbering->next_row++ : 0;

    if (parent == ROOT && rows[0] != 0)
        sparse_add_integer(&lp->bounds, rows[0], 1);
    for (size_t i = before->choices.first; i < before->choices.end; i++)
        if (rows[graph->choices[i].to] != 0) {
            sparse_add_integer(&columns[i], rows[graph->choices[i].to], -1);
            numbering->term_count++;
        }
    for (size_t i = stage->choices.first; i < stage->choices.end; i++)
        if (matters(graph, &graph->choices[i]))
            sparse_add_integer(&columns[i], rows[graph->choices[i].from], 1);
}

struct lp *flows_lp_new(const struct graph *graph, const struct limits *limits, struct error *error)
{
    size_t nodes = graph->tree->node_count;
    struct lp *lp = lp_new(nodes + graph->choice_count, count_rows(graph));
    struct numbering numbering = {memory_new(graph->position_count, sizeof(size_t)), nodes, 0};
    bool ok = true;
    for (size_t node = ROOT + 1; ok && node < nodes; node++) {
        add_node_row(lp, graph, node);
        add_state_rows(lp, graph, node, &numbering);
        ok = limits_allow_bytes(limits, numbering.term_count * sizeof(struct term), error);
    }
    free(numbering.rows);
    if (ok)
        return lp;
    lp_free(lp);
    return NULL;
}

struct basis *flows_greedy_basis_new(const struct graph *graph, const struct lp *lp)
{
    size_t nodes = graph->tree->node_count, row = nodes;
    SCOPED_MEMORY size_t *columns = memory_new(lp->row_count, sizeof *columns);
    columns[ROOT] = lp_slack(lp, ROOT);
    for (size_t node = ROOT + 1; node < nodes; node++) {
        columns[node] = node;
        struct range positions = graph_positions_before(graph, node);
        for (size_t position = positions.first; position < positions.end; position++)
            if (state_matters(graph, node, position))
                columns[row++] = nodes + greediest(graph, node, position);
    }
    return basis_new(lp, columns);
}

struct answer *flows_answer_new(const struct graph *graph, const struct basis *basis)
{
    size_t nodes = graph->tree->node_count;
    mpq_t *probabilities = rationals_new(graph->choice_count);
    for (size_t place = 0; place < basis->lp->row_count; place++)
        if (basis->columns[place] >= nodes && basis->columns[place] < lp_slack(basis->lp, 0))
            mpq_set(probabilities[basis->columns[place] - nodes], basis->levels[place]);
    INTEGERS(total);
    mpz_t *flow = integers_from_rationals(probabilities, graph->choice_count, total);
    struct answer *answer = answer_from_flow(graph, flow, total);
    integers_free(flow, graph->choice_count);
    rationals_free(probabilities, graph->choice_count);

    /* The adversary's probabilities are the prices of the constraints s(v) >= 0. */
    answer->adversary = rationals_new(nodes);
    for (size_t node = ROOT + 1; node < nodes; node++)
        if (graph->tree->nodes[node].is_end)
            mpq_neg(answer->adversary[node], basis->profits[node]);
    return answer;
}

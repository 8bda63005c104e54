#include "server/analysis/audit/trial.h"

#include "common/wire/wire.h"
#include "server/analysis/audit/behaviour.h"
#include "server/analysis/expect/verdict.h"
#include "server/analysis/expect/worst_tape.h"
#include "server/game/local.h"
#include "server/solver/solver.h"

#include <math.h>
#include <sched.h>

enum {
    /* Past either, an instance is skipped. */
    MOST_STEPS = 10000,
    MOST_SOLVER_WORK = 400000,
    /* This much of the solver's work takes about as long as one step of a plug-in. */
    SOLVER_WORK_PER_STEP = 500,
    /* An encoder's work is not seen, and may well be quadratic. */
    ITEM_PAIRS_PER_STEP = 1024,
    /* A new process costs a plug-in about ten plays. */
    PLAYS_PER_CHECKED = 16,
};

void trial_init(struct trial *trial)
{
    *trial = (struct trial){.finding = FINDING_NONE};
    candidate_init(&trial->candidate);
    mpq_inits(trial->optimum, trial->gain, trial->attained, NULL);
}

void trial_clear(struct trial *trial)
{
    mpq_clears(trial->optimum, trial->gain, trial->attained, NULL);
    candidate_clear(&trial->candidate);
    json_decref(trial->verdict);
}

void trial_copy(struct trial *copy, const struct trial *trial)
{
    candidate_copy(&copy->candidate, &trial->candidate);
    copy->finding = trial->finding;
    mpq_set(copy->optimum, trial->optimum);
    mpq_set(copy->gain, trial->gain);
    mpq_set(copy->attained, trial->attained);
    copy->exact = trial->exact;
    copy->error = trial->error;
    copy->advice_bits = trial->advice_bits;
    json_decref(copy->verdict);
    copy->verdict = json_deep_copy(trial->verdict);
    copy->own_ratio = trial->own_ratio;
}

/* The ratio's excess over 1, as a share of the excess that is claimed. Without a claim it is below
 * 0, so that any instance with one comes first. */
static double nearness_to_ratio(mpq_srcptr attained, mpq_srcptr claimed)
{
    static const double tiny = 1e-12; /* for a gain of 0, and for a claim of 1 */
    if (!claimed)
        return -mpq_get_d(attained);
    return (1 / fmax(mpq_get_d(attained), tiny) - 1) / fmax(mpq_get_d(claimed) - 1, tiny);
}

/* All that the audit knows of the claims on an instance comes from here. */
static enum finding judge_claims(struct trial *trial, const struct expectation *expectation,
                                 struct claim claim, const struct solution *solution)
{
    mpq_srcptr gain = claimed_gain(expectation, claim);
    mpq_set(trial->gain, gain);
    mpq_set(trial->optimum, solution->optimum);
    trial->exact = expectation->exact || gain == expectation->worst_gain;
    if (number_ratio(trial->attained, trial->optimum, gain))
        mpq_inv(trial->attained, trial->attained);
    else
        mpq_set_ui(trial->attained, 0, 1);
    trial->nearness[AIM_RATIO] = nearness_to_ratio(trial->attained, claim.guarantee);
    trial->nearness[AIM_BITS] =
        claim.bounds_bits ? (double)expectation->most_advice_bits / ((double)claim.bits + 1) : NAN;
    enum verdict on_ratio = judge_expectation(expectation, claim, solution);
    enum verdict on_bits = judge_bits(expectation->most_advice_bits, claim);
    report_add_verdict(trial->verdict, claim, on_ratio, on_bits);
    return on_ratio == VERDICT_BROKEN || on_bits == VERDICT_BROKEN ? FINDING_VIOLATION
                                                                   : FINDING_MEASURED;
}

static enum finding classify(const struct error *error)
{
    switch (error->kind) {
    case ERROR_TOO_LARGE:
        return FINDING_NONE;
    case ERROR_CRASH:
        return FINDING_CRASH;
    case ERROR_HANG:
        return FINDING_HANG;
    case ERROR_FAILED:
        return FINDING_NO_PROCESS;
    default:
        return FINDING_ILLEGAL;
    }
}

static enum finding play(struct trial *trial, struct trial_runner *runner,
                         const struct instance *instance, const struct solution *solution,
                         bool repeat)
{
    SCOPED(tape_clear) struct tape tape = {0};
    struct expect_setup setup = {
        .algorithm = runner->algorithm,
        .instance = instance,
        .tape = &tape,
        .max_work = MOST_STEPS,
        .repeat = repeat,
    };
    SCOPED(expectation_clear) struct expectation expectation;
    expectation_init(&expectation);
    json_auto_t *worst_tape =
        local_encode(runner->algorithm, instance, solution, &tape, &trial->error)
            ? expect_worst_tape(&setup, runner->errors, 0, &expectation, &trial->error)
            : NULL;
    trial->work += expectation.work;
    trial->plays = expectation.outcomes * wire_count_at(worst_tape, "tapes");
    trial->advice_bits = expectation.most_advice_bits;
    if (!worst_tape)
        return classify(&trial->error);
    bool simple = instance_is_simple(instance);
    tape.untrusted = runner->errors > 0;
    trial->own_ratio = tape.claim.has_ratio && !tape.untrusted;
    trial->behaviour =
        simple + observe_behaviour(&trial->candidate, &solution->packing, &tape, &expectation);
    json_decref(trial->verdict);
    trial->verdict = tape.untrusted ? json_incref(worst_tape) : json_object();
    return judge_claims(trial, &expectation, claim_of(runner->algorithm, instance, simple, &tape),
                        solution);
}

static void run(struct trial *trial, struct trial_runner *runner, bool reuse, bool repeat)
{
    struct instance *instance = candidate_instance_new(&trial->candidate);
    struct solver_options options = {
        .single_copies = variant_is_zero_one(algorithm_variant(runner->algorithm)),
        .work_limit = MOST_SOLVER_WORK,
    };
    struct solution *solution = solve(instance, &options);
    size_t items = instance_count(instance);
    trial->work =
        items / 2 + items * items / ITEM_PAIRS_PER_STEP + solution->work / SOLVER_WORK_PER_STEP;
    trial->plays = trial->advice_bits = 0;
    if (runner->policy)
        runner->policy->reuse = reuse;
    /* An encoder may count on a true optimum. */
    trial->finding = solution->stop == STOP_PROVEN ? play(trial, runner, instance, solution, repeat)
                                                   : FINDING_NONE;
    /* An encoder may take exponential time and still be right. */
    if (trial->finding == FINDING_HANG && items > CANDIDATE_SHORT) {
        trial->finding = FINDING_NONE;
        runner->most_items = items / 4 > CANDIDATE_SHORT ? items / 4 : CANDIDATE_SHORT;
    }
    solution_free(solution);
    instance_free(instance);
}

void trial_run_afresh(struct trial *trial, struct trial_runner *runner, bool repeat)
{
    run(trial, runner, false, repeat);
}

void trial_confirm(struct trial *again, const struct trial *first, struct trial_runner *runner,
                   bool repeat)
{
    candidate_copy(&again->candidate, &first->candidate);
    trial_run_afresh(again, runner, repeat);
    bool timed_out = again->finding == FINDING_NONE && again->error.kind == ERROR_HANG;
    bool same_gain = trial_measured(again) && mpq_equal(again->gain, first->gain);
    if (timed_out || trial_faulted(again) ||
        (same_gain && json_equal(again->verdict, first->verdict)))
        return;
    again->finding = FINDING_ILLEGAL;
    error_format(&again->error, ERROR_ILLEGAL,
                 "%s: it %s differently in new processes. Either it has randomness of its own, "
                 "or it keeps something from run to run; in that case, audit with --fresh",
                 algorithm_scheme(runner->algorithm)->name,
                 same_gain ? "claims or reads" : "gains");
}

/* What a plug-in remembers could hide a flaw as well as feign one. The checks thin out as they
 * pass, and cost the search nothing, so that it goes as it would for a built-in scheme. */
static void spot_check(struct trial *trial, struct trial_runner *runner)
{
    SCOPED(trial_clear) struct trial again;
    trial_init(&again);
    trial_confirm(&again, trial, runner, false);
    if (trial_faulted(&again))
        trial_copy(trial, &again);
    runner->next_check =
        runner->plays + runner->plays / PLAYS_PER_CHECKED + PLAYS_PER_CHECKED * again.plays;
}

void trial_run(struct trial *trial, struct trial_runner *runner)
{
    run(trial, runner, !runner->fresh, false);
    runner->plays += trial->plays;
    if (runner->policy && !runner->fresh && trial_measured(trial) &&
        runner->plays >= runner->next_check)
        spot_check(trial, runner);
}

size_t keep_to_core(size_t core)
{
    cpu_set_t allowed, one = {0};
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return core;
    while (!CPU_ISSET(core % CPU_SETSIZE, &allowed))
        core++;
    CPU_SET(core % CPU_SETSIZE, &one);
    sched_setaffinity(0, sizeof one, &one);
    return core + 1;
}

"""The commands of the two programs, as functions.

Their keywords are the commands' flags: `time_limit=5` is `--time-limit 5`. True gives a flag alone,
and a list gives its entries with commas. `params={"k": 3}` is `--param k=3`.
"""

from __future__ import annotations

import os
import re
from typing import Any

from ._batches import run_in_batch
from ._call import Call, SchemeLike, joined
from ._instances import Instance, InstanceLike, Path, several
from ._results import Error, Result, Rows, from_csv, shown

ORACLE, CLIENT = "advice-oracle", "advice-client"


def solve(instance: InstanceLike, **options: Any) -> Result:
    """An optimal packing: `optimum`, `packing`, and whether it is proven `optimal`.

    Options include `capacity`, `variant` and `time_limit`.
    """
    with Call(ORACLE, "solve") as call:
        return call.result(call.document([call.operand(instance)], options))


def encode(scheme: SchemeLike, instance: InstanceLike, *, debug: bool = False,
           **options: Any) -> Result:
    """The advice that the scheme writes: the `tape`, its `bits`, and its `fields`."""
    return play(Call(ORACLE, "encode"), scheme, instance, debug, options)


def run(scheme: SchemeLike, instance: InstanceLike, *, debug: bool = False,
        **options: Any) -> Result:
    """Plays the instance online: `gain`, `ratio`, `advice_bits`, `within_guarantee` and more.

    Options include `capacity`, `params`, `variant`, `seed`, `mode="stream"` for long instances,
    and `oracle`, a shared oracle's URL. The instance may be the id of one that this oracle has.

    With `debug=True` the scheme plays in this process with no time limit, so `breakpoint()` works
    and its exceptions reach the caller. Nothing then keeps the encoder and the decoder apart, and
    the result has `isolated` false.
    """
    given: InstanceLike | None = instance
    if isinstance(instance, str) and re.fullmatch("[0-9a-f]{64}", instance):
        given, options = None, {**options, "instance": instance}
    if debug:
        return play(Call(CLIENT, "run"), scheme, given, debug, options)
    return run_in_batch(scheme, given, options)


def expect(scheme: SchemeLike, instance: InstanceLike, *, debug: bool = False,
           **options: Any) -> Result:
    """The exact `expected_gain` and `ratio` over all outcomes of the scheme's coins.

    With `errors`, it is that of the worst tape with at most so many wrong bits.
    """
    return play(Call(ORACLE, "expect"), scheme, instance, debug, options)


def audit(scheme: SchemeLike, *, debug: bool = False, **options: Any) -> Result:
    """Searches for the `worst_instance`, and tells whether a claim is `violated`.

    Options include `trials`, `seed`, `grid`, `length` and `assume={"size": (None, "1/100")}`.
    A file is written only if `out` names one. If the scheme crashes, hangs or breaks a rule, an
    `Error` is raised, whose `result["fault"]` has the instance.
    """
    with Call(ORACLE, "audit") as call:
        unwritten = {} if options.get("out") else {"file": None, "highest_file": None}
        options = {**options, "out": options.get("out") or call.path("worst.json")}
        try:
            document = call.document([], call.with_schemes(scheme, options, debug))
        except Error as error:
            if error.result and error.result["fault"]:
                error.result.update(unwritten)
                error.args = f"{error}\non {shown(error.result['fault']['instance'])}",
            raise
        return call.result({**document, **unwritten})


def bound(family: Any = (), **options: Any) -> Result:
    """The best `ratio` of any online algorithm on a family: a list of instances, or a path.

    Ask with one of `bits`, `random_bits`, `ratio` and `randomized=True`. A list of values gives
    `answers`, one for each.
    """
    with Call(ORACLE, "bound") as call:
        return call.result(call.document(operands_of(call, family), options))


def sweep(schemes: SchemeLike | list[SchemeLike], instances: Any, *, debug: bool = False,
          **options: Any) -> Rows:
    """Plays each scheme on each instance, file or folder, and gives a row for each run.

    Options include `seeds`, `oracle`, and lists of values, as in `params={"k": [1, 2]}`.
    With `out`, the rows stay in that CSV file, and the same call resumes the sweep; instances from
    memory are then saved in a folder beside it. If a run fails or a file cannot be read, an `Error`
    is raised, whose `result` has the other rows.
    """
    with Call(CLIENT, "sweep") as call:
        out = os.fspath(options.get("out") or call.path("sweep.csv"))
        folder = f"{out}.instances" if options.get("out") else None
        options = call.with_schemes(schemes, {**options, "out": out}, debug)
        try:
            summary = call.result(call.document(operands_of(call, instances, folder), options))
        except Error as error:
            if not error.result:
                raise
            summary = error.result
        with open(out, encoding="utf-8", newline="") as file:
            rows = from_csv(map(call.tidy, file))
        rows.summary = summary
        for row in rows if "isolated" in summary else ():
            row["isolated"] = False
        # The exit status tells only of a broken claim, if there is one too.
        if call.process and (summary["failed"] or summary["bad_files"]):
            failure = call.process.error()
            failure.result = rows
            raise failure
        return rows


def generate(family: str | list[str], **options: Any) -> Any:
    """A random `Instance`, or a list of them: the members of a family, or one for each seed.

    Options include `n`, `seed` and `epsilon`. With `out`, it writes files and tells which.
    """
    with Call(ORACLE, "generate") as call:
        document = call.document([joined(family)], options)
        if options.get("out"):
            return call.result(document)
        return instances_of(document, family if isinstance(family, str) else "instance")


def read(path: Path, **options: Any) -> Any:
    """The `Instance` in a file of any format that the programs know.

    Options are `format`, `capacity` and `pick`. `pick="all"` gives a list of all that it holds.
    """
    with Call(ORACLE, "read") as call:
        name = os.path.splitext(os.path.basename(path))[0]
        return instances_of(call.document([call.operand(path)], options), name)


def play(call: Call, scheme: SchemeLike, instance: InstanceLike | None, debug: bool,
         options: dict[str, Any]) -> Result:
    with call:
        operands = [] if instance is None else [call.operand(instance)]
        return call.result(
            call.document(operands, call.with_schemes(scheme, options, debug, instance)))


def operands_of(call: Call, instances: Any, folder: str | None = None) -> list[str]:
    """An instance from memory is named by its place in the list, as in "instance-2"."""
    return [call.operand(each, f"{name_of(each)}-{number}", folder)
            for number, each in enumerate(several(instances), 1)]


def name_of(instance: object) -> str:
    return instance.name.replace(os.sep, "-") if isinstance(instance, Instance) else "instance"


def instances_of(document: Any, name: str) -> Any:
    if isinstance(document, list):
        return [instances_of(each, name) for each in document]
    return Instance(document["items"], document["capacity"], name)

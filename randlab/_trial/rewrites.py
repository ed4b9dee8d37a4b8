"""Changes to a typed trial that save passes over its lanes. Each says whether it made any."""

from itertools import pairwise
from typing import Any

from numba.core import ir, ir_utils

from randlab._trial.schedule import Schedule, is_plain


def flatten_branches(plan: Schedule) -> bool:
    """Where a branch leads only to arithmetic, all lanes run both sides and select their values."""
    blocks = plan.blocks

    def sources(label: int) -> set[int]:
        return {source for source, _ in plan.graph.predecessors(label)}

    for label, block in blocks.items():
        if not isinstance(last := block.terminator, ir.Branch) or not plan.is_varying(last):
            continue
        sides = [
            side
            for side in last.get_targets()
            if sources(side) == {label}
            and isinstance(blocks[side].terminator, ir.Jump)
            and all(map(plan.may_run_early, blocks[side].body[:-1]))
        ]
        ends = {blocks[b].terminator.target if b in sides else b for b in last.get_targets()}
        if len(ends) > 1 or not sides:
            continue
        join = ends.pop()
        block.body.pop()
        for side in sides:
            needed = plan.live[join if side == sides[-1] else sides[-1]]
            for statement in blocks.pop(side).body[:-1]:
                block.append(statement)
                if (old := statement.target).name in needed and is_plain(plan.typemap[old.name]):
                    statement.target = new = block.scope.redefine(f"$side{side}", old.loc)
                    plan.typemap[new.name] = plan.typemap[old.name]
                    values = (new, old) if side == last.truebr else (old, new)
                    choice = ir.Expr("select", old.loc, condition=last.cond, values=list(values))
                    block.append(ir.Assign(choice, old, old.loc))
        is_only_way = sources(join) <= {label, *sides}
        block.body += blocks.pop(join).body if is_only_way else [ir.Jump(join, last.loc)]
        return True
    return False


def coalesce_copies(plan: Schedule) -> bool:
    """Give both sides of a copy one name, where they never clash (Chaitin 1982)."""
    copies, clashes = [], set[tuple[str, str]]()
    for block in plan.blocks.values():
        live = set().union(*(plan.live[each] for each in block.terminator.get_targets()))
        for before, statement in reversed([*pairwise([None, *block.body])]):
            used = [variable.name for variable in statement.list_vars()]
            if isinstance(statement, ir.Assign):
                target, source = statement.target.name, _copied_by(statement)
                used.remove(target)
                live.discard(target)
                twin = before.target.name if source and _copied_by(before) == source else ""
                clashes |= {(target, other) for other in live - {source, twin}}
                copies.append((target, source))
            live.update(used)
    names: dict[str, str] = {}
    for a, b in copies:
        if (
            {a, b} <= plan.varying - names.keys() - set(names.values())
            and plan.typemap[a] == plan.typemap[b]
            and is_plain(plan.typemap[a])
            and not clashes & {(a, b), (b, a)}
        ):
            names[a] = b
    ir_utils.replace_var_names(plan.blocks, names)
    for block in plan.blocks.values():
        block.body = [s for s in block.body if not _copied_by(s) or s.value.name != s.target.name]
    return bool(names)


def _copied_by(statement: Any) -> str:
    is_copy = isinstance(statement, ir.Assign) and isinstance(statement.value, ir.Var)
    return statement.value.name if is_copy else ""

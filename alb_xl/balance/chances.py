"""Each station's chance of finishing within the cycle."""

from alb_xl.balance.balance import Balance


def has_chances(balance: Balance) -> bool:
    """Say whether chances can be given. On two sides, one side's delay makes the other wait."""
    varies = balance.variation or any(task.deviation is not None for task in balance.line.tasks)
    return bool(varies or balance.confidence) and not balance.staffs_sides


def on_time(balance: Balance) -> list[float]:
    """Return the chances by station over its kinds of unit, or none if they cannot be given."""
    if not has_chances(balance):
        return []
    chances = []
    for kinds, crew in zip(balance.unit_kinds, balance.crews, strict=True):
        room = crew * balance.cycle_time
        chances.append(min(1.0, round(sum(k.share * k.chance_within(room) for k in kinds), 14)))
    return chances

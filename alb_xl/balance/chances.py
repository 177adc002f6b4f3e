"""Each station's chance of finishing within the cycle."""

from statistics import NormalDist

from alb_xl.balance.balance import Balance

_ROUNDING = 1e-9  # as a share of the cycle


def has_chances(balance: Balance) -> bool:
    """Say whether chances can be given. On two sides, one side's delay makes the other wait."""
    varies = balance.variation or any(task.deviation is not None for task in balance.line.tasks)
    return bool(varies) and not balance.staffs_sides


def on_time(balance: Balance) -> list[float]:
    """Return the chances by station, or none if they cannot be given."""
    if not has_chances(balance):
        return []
    chances = []
    for idle, deviation in zip(balance.idle_times, balance.deviations, strict=True):
        if deviation:
            chances.append(NormalDist().cdf(float(idle) / deviation))
        else:
            chances.append(float(idle >= -_ROUNDING * balance.cycle_time))
    return chances

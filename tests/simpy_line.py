"""A plain SimPy model of an unpaced line, as the judge of our simulation."""

import itertools
import random

import simpy


def output_per_hour(stations, crews, buffers, order, units, seed=0):
    """`stations` has, by model, the mean and deviation of each task. Times are in seconds."""
    env, rng, launches = simpy.Environment(), random.Random(seed), itertools.cycle(order)
    queues = [simpy.Store(env) for _ in buffers]
    # A unit needs a place: one of the buffer's, or that of an operator who is waiting for work.
    places = [simpy.Container(env, init=count) for count in buffers]
    ends, done, warm_up = [], env.event(), units // 10

    def operator(station):
        while True:
            if station:
                places[station - 1].put(1)
            model = (yield queues[station - 1].get()) if station else next(launches)
            times = stations[station][model]
            yield env.timeout(
                sum(rng.gammavariate((t / s) ** 2, s * s / t) if s else t for t, s in times)
            )
            if station < len(buffers):
                yield places[station].get(1)
                queues[station].put(model)
            else:
                ends.append(env.now)
                if len(ends) == warm_up + units + 1:
                    done.succeed()

    for station, crew in enumerate(crews):
        for _ in range(crew):
            env.process(operator(station))
    env.run(done)
    return 3600 * units / (ends[warm_up + units] - ends[warm_up])

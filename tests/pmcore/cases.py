"""Seeded random problems, and scipy's distributions as an independent yardstick."""

import numpy as np
from scipy import stats

import pmcore as pm

LIVES = [
    pm.Exponential(0.01),
    pm.Weibull(2.5, 100),
    pm.Weibull(0.7, 100),
    pm.Lognormal(100, 0.5),
    pm.Gamma(3.5, 30),
    pm.Normal(100, 45),
    pm.Mixture(0.7, pm.Normal(100, 15), pm.Exponential(0.008)),
]


def scipy_twin(life):
    match life:
        case pm.Exponential():
            return stats.expon(scale=1 / life.rate)
        case pm.Weibull():
            return stats.weibull_min(life.shape, scale=life.scale)
        case pm.Lognormal():
            return stats.lognorm(life.sigma, scale=life.median)
        case pm.Gamma():
            return stats.gamma(life.shape, scale=life.scale)
    return stats.truncnorm(-life.mu / life.sigma, np.inf, life.mu, life.sigma)


def scipy_value(life, method, *args):
    if isinstance(life, pm.Mixture):
        first, second = (scipy_value(part, method, *args) for part in (life.first, life.second))
        return life.share * first + (1 - life.share) * second
    return getattr(scipy_twin(life), method)(*args)


def draw(life, size, rng):
    if isinstance(life, pm.Competing):
        return np.min([draw(each, size, rng) for each in life.lives], axis=0)
    if isinstance(life, pm.Mixture):
        first, second = draw(life.first, size, rng), draw(life.second, size, rng)
        return np.where(rng.random(size) < life.share, first, second)
    return scipy_twin(life).rvs(size, random_state=rng)


def random_problem(seed, size=None, time=1.0, money=1.0):
    """The same seed gives the same asset, whatever `time` and `money` units it is written in."""
    rng = np.random.default_rng(seed)
    policy_number, family, criterion_number = seed % 6, rng.integers(6), rng.integers(5)
    imperfect = rng.random() < 0.5

    def between(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high), size))

    age = between(30, 300) * time
    life = [
        pm.Exponential(1 / age),
        pm.Weibull(between(0.7, 15), age),
        pm.Lognormal(age, between(0.06, 1.3)),
        pm.Gamma(between(0.6, 60), age),
        pm.Normal(age, age * between(0.04, 0.8)),
        pm.Mixture(
            between(0.2, 0.95),
            pm.Normal(age, age * between(0.05, 0.3)),
            pm.Weibull(between(0.9, 6), age * between(0.1, 10)),
        ),
    ][family]
    chance = between(0.1, 1) if imperfect else 1.0
    policy = [
        pm.AgeReplacement(life, chance),
        pm.BlockReplacement(life),
        pm.MinimalRepair(life),
        pm.FailureFinding(life, chance, between(0.001, 0.2)),
        pm.DelayTime(between(0.02, 2) / age, life, chance),
        pm.WearInspection(between(0.1, 1) / age, between(0.5, 9) / age, between(0.01, 0.5) / age),
    ][policy_number]
    economics = pm.Economics(
        check_cost=between(1, 100) * money,
        check_duration=between(1e-5, 1e-2) * age,
        preventive_cost=100 * money,
        preventive_duration=between(1e-4, 1e-2) * age,
        corrective_cost=between(80, 30_000) * money,
        corrective_duration=between(1e-3, 1e-1) * age,
        downtime_cost=between(100, 1e5) * money / age,
    )
    criterion = [
        pm.Cost(),
        pm.Availability(),
        pm.Stops(between(1.5, 100)),
        pm.ReliabilityTarget(between(0.5, 0.999)),
        pm.Cost(min_reliability=between(0.3, 0.99), min_availability=between(0.9, 0.995)),
    ][criterion_number]
    return policy, economics, criterion

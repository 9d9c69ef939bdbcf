"""compare's problems with random starts, from their potentials alone, with NumPy and SciPy."""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.linalg import eigh
from support import exact

STARTS, TIMES = 6, 10


def random_bits(seed, count):
    """SplitMix64."""
    bits = np.uint64(seed) + np.arange(1, count + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1):
        bits = (bits ^ (bits >> np.uint64(shift))) * np.uint64(factor)
    return bits


def uniform_numbers(seed, count):
    return (random_bits(seed, count) >> np.uint64(11)) / 2.0**53


def normal(uniform):
    """Box and Muller."""
    return np.sqrt(-2 * np.log(1 - uniform[::2])) * np.cos(2 * np.pi * uniform[1::2])


def draws(seed):
    """Uniform numbers, with a column for each start."""
    branches = [random_bits(random_bits(seed, 1)[0] ^ np.uint64(k), 1)[0] for k in range(2, STARTS + 1)]
    return np.transpose([uniform_numbers(each, 20) for each in [seed, *branches]])


def force(potential, q):
    """By a complex step."""
    shifted = q[:, None] + 1e-30j * np.eye(len(q))[:, :, None]
    return -potential(shifted).imag / 1e-30


class Particles:
    """B kicks with `potential`. A drifts, in the field of `inner` if there is one."""

    def __init__(self, q, p, potential, inner=None):
        self.start, self.potential, self.inner = np.array([q, p]), potential, inner

    def whole(self, q):
        return self.potential(q) + (self.inner(q) if self.inner else 0)

    def move(self, u, potential, t):
        def slope(_, flat):
            q, p = flat.reshape(u.shape)
            return np.ravel([p, force(potential, q)])

        end = solve_ivp(slope, (0, t), u.ravel(), "DOP853", rtol=1e-13, atol=1e-13, first_step=abs(t))
        return end.y[:, -1].reshape(u.shape)

    def solve(self, u, t):
        return self.move(u, self.whole, t)

    def flow_a(self, u, dt):
        return self.move(u, self.inner, dt) if self.inner else np.array([u[0] + dt * u[1], u[1]])

    def flow_b(self, u, dt, dg):
        q, p = u
        f = force(self.potential, q)
        ahead, behind = (force(self.potential, q + shift * f) for shift in (1e-5, -1e-5))
        return np.array([q, p + dt * f + 2 * dg * (ahead - behind) / 2e-5])

    def energy(self, u):
        return (u[1] ** 2).sum(0) / 2 + self.whole(u[0])


def pendulum(uniform):
    return Particles(np.zeros((1, STARTS)), 1 + 0.8 * uniform[:1], lambda q: 1 - np.cos(q[0]))


def henon_heiles(uniform):
    u = normal(uniform[:8])
    u *= 0.4 / np.linalg.norm(u, axis=0)
    return Particles(u[:2], u[2:], lambda q: (q**2).sum(0) / 2 + q[0] ** 2 * q[1] - q[1] ** 3 / 3)


def toda(uniform):
    p = 0.6 * normal(uniform)
    return Particles(0 * p, p - p.mean(0), lambda q: (np.exp(q - np.roll(q, -1, 0)) - 1).sum(0))


def perturbed_kepler(uniform):
    def radius(q):
        return np.sqrt((q**2).sum(0))

    e, angle = 0.1 + 0.2 * uniform[0], 2 * np.pi * uniform[1]
    return Particles(
        (1 - e) * np.array([np.cos(angle), np.sin(angle)]),
        np.sqrt((1 + e) / (1 - e)) * np.array([-np.sin(angle), np.cos(angle)]),
        lambda q: -1e-3 / (2 * radius(q) ** 3) * (1 - 3 * (q[0] / radius(q)) ** 2),
        inner=lambda q: -1 / radius(q),
    )


class Schroedinger:
    def __init__(self, uniform):
        x = np.linspace(-10, 10, 128, endpoint=False)[:, None]
        u = np.exp(-(1 + uniform[0]) * (x + 0.7 - 1.4 * uniform[1]) ** 2 / 2)
        self.start = u / np.linalg.norm(u, axis=0)
        self.kinetic = (2 * np.pi * np.fft.fftfreq(128, 20 / 128))[:, None] ** 2 / 2
        self.potential = -5 / np.cosh(x) ** 2
        self.slope = 10 * np.sinh(x) / np.cosh(x) ** 3
        self.matrix = self.in_modes(self.kinetic, np.eye(128)).real + np.diagflat(self.potential)
        self.values, self.vectors = eigh(self.matrix)

    @staticmethod
    def in_modes(factors, u):
        return np.fft.ifft(factors * np.fft.fft(u, axis=0), axis=0)

    def solve(self, u, t):
        return self.vectors @ (np.exp(-1j * t * self.values)[:, None] * (self.vectors.T @ u))

    def flow_a(self, u, dt):
        return self.in_modes(np.exp(-1j * dt * self.kinetic), u)

    def flow_b(self, u, dt, dg):
        return np.exp(-1j * (dt * self.potential - dg * self.slope**2)) * u

    def energy(self, u):
        return (u.conj() * (self.matrix @ u)).real.sum(0)


PROBLEMS = {
    "pendulum": pendulum,
    "henon-heiles": henon_heiles,
    "toda": toda,
    "schroedinger": Schroedinger,
    "perturbed-kepler": perturbed_kepler,
}


def apply(problem, u, table, h, backwards=False):
    rows = [table.get(row, ["0"] * len(table.get("a", []))) for row in ("a", "b", "gradient")]
    flows = []
    for a, b, g in zip(*([float(exact(x)[0]) for x in row] for row in rows)):
        flows += [(problem.flow_a, a * h), (problem.flow_b, b * h, g * h**3)]
    for flow, *times in reversed(flows) if backwards else flows:
        if any(times):
            u = flow(u, *(-t if backwards else t for t in times))
    return u


def errors_of(scheme, name, t_end, steps, seed):
    """Of the state and of the energy, as docs/compare.md defines them."""
    problem, h = PROBLEMS[name](draws(seed)), t_end / steps
    processor = scheme.get("processor", {})
    states = [apply(problem, problem.start, processor, h)]
    for _ in range(steps):
        states.append(apply(problem, states[-1], scheme, h))
    reference, squares = problem.start, np.zeros(2)
    for k in range(1, TIMES + 1):
        whole, rest = divmod(k * steps, TIMES)
        u = apply(problem, states[whole], processor, h, backwards=True)
        for table, backwards in (processor, False), (scheme, False), (processor, True):
            u = apply(problem, u, table, h * rest / TIMES, backwards)
        reference = problem.solve(reference, t_end / TIMES)
        energy = problem.energy(u) / problem.energy(problem.start) - 1
        squares += (abs(u - reference) ** 2).sum(), (energy**2).sum()
    return tuple(np.sqrt(squares / (STARTS * TIMES)))

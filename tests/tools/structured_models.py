"""Random mid-sized FlatZinc models with the structures that Isomer's analyses look for.

A generator takes a random source and an empty model, and returns the decision variables and the cost.
"""


def listed(items):
    return ",".join(map(str, items))


class Model:
    def __init__(self):
        self.domains = {}
        self.shown = set()
        self.constraints = []
        self.truth_values = {}

    def variable(self, domain, shown=False):
        name = f"v{len(self.domains) + 1}"
        self.domains[name] = domain
        if shown:
            self.shown.add(name)
        return name

    def post(self, builtin, *arguments):
        words = (f"[{listed(argument)}]" if isinstance(argument, list) else argument for argument in arguments)
        self.constraints.append(f"constraint {builtin}({listed(words)});")

    def reify(self, builtin, *arguments):
        key = repr((builtin, arguments))
        if key not in self.truth_values:
            self.truth_values[key] = self.variable("bool")
            self.post(builtin, *arguments, self.truth_values[key])
        return self.truth_values[key]

    def as_integer(self, boolean):
        integer = self.variable("0..1")
        self.post("bool2int", boolean, integer)
        return integer

    def sum(self, terms, domain="-100000..100000"):
        total = self.variable(domain)
        self.post("int_lin_eq", [weight for weight, _ in terms] + [-1], [x for _, x in terms] + [total], 0)
        return total

    def hide_bounds(self, x):
        """Leaves the domain of x for the search to find."""
        domain = self.domains[x]
        if domain == "int":
            return
        self.domains[x] = "int"
        p = self.variable("bool")
        q = self.variable("bool")
        self.post("bool_not", p, q)
        self.post("set_in_imp", x, domain, p)
        self.post("set_in_imp", x, domain, q)

    def text(self):
        """All but the solve item."""
        variables = [f"var {domain}: {name}{' :: output_var' if name in self.shown else ''};"
                     for name, domain in self.domains.items()]
        return "\n".join(variables + self.constraints)


def colouring(random, model):
    n = random.randint(7, 16)
    k = random.randint(3, 6)
    first = random.choice([0, 1, -2])
    colours = list(range(first, first + k))

    def domain():
        if random.random() < random.choice([0, 0, 0.1]):
            return "{" + listed(colour for colour in colours if colour == first or random.random() > 0.3) + "}"
        return f"{first}..{colours[-1]}"

    def comparison():
        builtin = random.choice(["int_eq_reif", "int_ne_reif"])
        sides = random.sample(x, 2) if random.random() < 0.9 else [random.choice(x), random.choice(colours)]
        return model.reify(builtin, *sides)

    def penalty():
        weight = random.choice([1, 1, 2, -1])
        broken = comparison() if random.random() < 0.8 else model.reify("array_bool_or", [comparison(), comparison()])
        return weight, model.as_integer(broken)

    def is_used(colour):
        return model.as_integer(model.reify("array_bool_or", [model.reify("int_eq_reif", y, colour) for y in x]))

    x = [model.variable(domain(), shown=True) for _ in range(n)]
    density = random.uniform(0.1, 0.55)
    for i in range(n):
        for j in range(i):
            if random.random() < density:
                model.post("int_ne", x[i], x[j])
    if random.random() < 0.3:
        model.post("fzn_all_different_int", random.sample(x, 3))
    for _ in range(random.choice([0, 0, 1, 4])):
        model.post("bool_clause", [comparison(), comparison()], [])

    objective = random.choice(["max", "above", "nvalue", "soft", "soft"])
    if objective == "soft":
        return x, model.sum([penalty() for _ in range(random.randint(6, 30))])
    if objective == "nvalue":
        return x, model.sum([(1, is_used(colour)) for colour in colours], f"{random.choice([0, 1, 3])}..{k}")
    top = model.variable(random.choice(["-5..9", f"{first + 2}..9", "{-1,1,2,4,5}"]))
    counted = x if random.random() < 0.7 else random.sample(x, n - 2)
    if objective == "max":
        model.post("array_int_maximum", top, counted)
    else:
        for y in counted:
            model.post("int_le", y, top)
    return x, top


def weighted(random, model):
    n = random.randint(20, 38)
    x = [model.variable(random.choice(["0..1"] * 5 + ["-1..2", "{0,3}", "{1,2,5}"]), shown=True) for _ in range(n)]
    for _ in range(random.randint(n, 2 * n)):
        scope = random.sample(x, random.choice([2, 3, 3, 4]))
        model.post("int_lin_le", [random.choice([-1, -1, -2, 1]) for _ in scope], scope, random.choice([-1, 0, 0, 1]))
    if random.random() < 0.3:
        model.post("fzn_cumulative", random.sample(x, 4), [1, 1, 2, 1], [1, 1, 1, 1], 3)
    weights = random.choice([[1], [1, 2, 3], list(range(-4, 30))])
    terms = [(random.choice(weights) or 1, y) for y in x]
    if random.random() < 0.5:
        weight = random.choice([1, 2, -1])
        terms = terms[8:] + [(weight, model.sum(terms[:10], random.choice(["-999..999", "3..999"])))]
    with_holes = "{" + listed(value for value in range(-300, 900) if value % 3) + "}"
    total = model.sum(terms, random.choice(["-9999..9999", "-9999..9999", with_holes]))
    return x, total if random.random() < 0.7 else model.sum([(random.choice([3, -2]), total)])


def machines(random, model):
    n = random.randint(6, 11)
    k = random.randint(2, 4)
    sizes = [random.choice([2, 3, 3, 5, 7, 8]) for _ in range(n)]
    x = [model.variable(f"1..{k}", shown=True) for _ in range(n)]
    loads = []
    for machine in range(1, k + 1):
        terms = [(size, model.as_integer(model.reify("int_eq_reif", y, machine))) for size, y in zip(sizes, x)]
        loads.append(model.sum(terms, f"0..{sum(sizes) // k + random.choice([3, 3, 3, 3, 4])}"))
    for _ in range(random.choice([0, 1, 3])):
        model.post("int_ne", *random.sample(x, 2))
    if random.random() < 0.2:
        model.post("int_lt", *random.sample(x, 2))
    if random.random() < 0.5:
        makespan = model.variable("0..99")
        model.post("array_int_maximum", makespan, loads)
        return x, makespan
    return x, model.sum([(random.randint(-3, 5) or 1, y) for y in random.choice([x, loads])])


def permutation(random, model):
    n = random.randint(5, 8)
    x = [model.variable(f"1..{n + random.choice([0] * 7 + [1])}", shown=True) for _ in range(n)]
    if random.random() < 0.6:
        model.post("fzn_all_different_int", x)
    else:
        limits = [random.choice([1, 1, 2]) for _ in range(n)]
        model.post("fzn_global_cardinality_low_up", x, list(range(1, n + 1)), [0] * n, limits)
    gaps = []
    for i in range(n - random.choice([0, 1])):
        gaps.append(model.variable(f"{random.choice([2] * 5 + [1])}..{n}"))
        model.post("int_abs", model.sum([(1, x[i]), (-1, x[(i + 1) % n])], f"-{n}..{n}"), gaps[-1])
    if random.random() < 0.5:
        return x, model.sum([(1, gap) for gap in gaps])
    return x, model.sum([(random.randint(1, 4), y) for y in x])


def draw(random):
    """A model, its decision variables and its cost."""
    model = Model()
    x, cost = random.choice([colouring, colouring, weighted, machines, permutation])(random, model)
    model.shown.add(cost)
    if random.random() < 0.5:
        for variable in random.sample([cost, cost, cost] + x[:2], 2):
            model.hide_bounds(variable)
    return model, x, cost

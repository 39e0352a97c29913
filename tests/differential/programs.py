"""Seeded random miniKanren programs, in the forms that each dialect has."""

import random
from dataclasses import dataclass

ATOMS = ["a", "b", "c", "1", "2", "()", "#f", '"s"']
HELPERS = """
(define (both first second) (fresh () first second))
(define (each-of relation items)
  (if (null? items) succeed (fresh () (relation (car items)) (each-of relation (cdr items)))))
"""


@dataclass(frozen=True)
class Query:
    count: int | None
    rest: str

    def text(self, count: int | None) -> str:
        return f"(run* {self.rest})" if count is None else f"(run {count} {self.rest})"


@dataclass(frozen=True)
class Program:
    definitions: str
    queries: list[Query]


class Generator:
    def __init__(self, dialect: str, seed: int) -> None:
        self.dialect = dialect
        self.random = random.Random(f"{dialect} {seed}")
        self.names = 0
        self.arities = [self.random.randint(1, 3) for _ in range(7)]
        # Each program leans its own way, so that rare forms meet each other often enough.
        self.recursive = dialect != "trs1" and self.random.random() < 0.6
        self.constrained = dialect == "faster" and self.random.random() < 0.7
        self.commits = self.random.random() < 0.3
        self.displays = dialect != "trs2" and self.random.random() < 0.15

    def variables(self, count: int) -> list[str]:
        self.names += count
        return [f"v{number}" for number in range(self.names - count, self.names)]

    def pattern(self, scope: list[str], depth: int) -> str:
        roll = self.random.random()
        if depth > 0 and roll < 0.2:
            return f"({self.pattern(scope, depth - 1)} . {self.pattern(scope, depth - 1)})"
        if depth > 0 and roll < 0.35:
            return f"({' '.join(self.pattern(scope, depth - 1) for _ in range(self.random.randint(1, 3)))})"
        return "," + self.random.choice(scope) if roll < 0.78 else self.random.choice(ATOMS)

    def term(self, scope: list[str]) -> str:
        roll = self.random.random()
        if roll < 0.06:
            return f"({self.random.choice(['cons', 'list'])} {self.term(scope)} {self.term(scope)})"
        return self.random.choice(scope) if roll < 0.35 else "`" + self.pattern(scope, 2)

    def constraint(self, scope: list[str]) -> str:
        roll = self.random.random()
        if roll < 0.2:
            sides = [" ".join(self.random.choices(scope + ["1"], k=3)) for _ in range(2)]
            return f"(=/= (list {sides[0]}) (list {sides[1]}))"
        if roll < 0.5:
            return f"(=/= {self.term(scope)} {self.term(scope)})"
        if roll < 0.75:
            part = "'a" if self.random.random() < 0.5 else self.term(scope)
            return f"(absento {part} {self.term(scope)})"
        return f"({self.random.choice(['symbolo', 'numbero', 'stringo'])} {self.random.choice(scope)})"

    def simple_goal(self, scope: list[str], relations: range) -> str:
        roll = self.random.random()
        variable = self.random.choice(scope)
        if roll < 0.3 and relations:
            callee = self.random.choice(relations)
            arguments = [self.term(scope) if self.random.random() < 0.2 else self.random.choice(scope)
                         for _ in range(self.arities[callee])]
            return f"(r{callee}o {' '.join(arguments)})"
        if roll < 0.55 and self.constrained:
            return self.constraint(scope)
        if roll > 0.9 and self.displays:
            return f"(project ({variable}) (begin (display {self.random.randint(0, 9)}) succeed))"
        if roll > 0.97:
            return self.random.choice(["succeed", "succeed", "fail", f"(if (pair? {variable}) fail succeed)"])
        if roll > 0.94:
            return f"(project ({variable}) (if (pair? {variable}) (== (car {variable}) 'a) succeed))"
        sides = [variable if self.random.random() < 0.85 else self.term(scope), self.term(scope)]
        self.random.shuffle(sides)
        # The first edition's `==` can make a cyclic term, on which its reference hangs.
        unify = "==-check" if self.dialect == "trs1" and all("v" in side for side in sides) else "=="
        return f"({unify} {sides[0]} {sides[1]})"

    def goals(self, scope: list[str], relations: range, depth: int) -> str:
        return " ".join(self.goal(scope, relations, depth) for _ in range(self.random.choice([1, 1, 2, 2, 3])))

    def choice(self, scope: list[str], relations: range, depth: int) -> str:
        forms = ["conde", "conde", "condi" if self.dialect == "trs1" else "conde"]
        form = self.random.choice(forms + (["conda", "condu"] if self.commits else []))
        clauses = [f"({self.goals(scope, relations, depth)})" for _ in range(self.random.randint(1, 4))]
        return f"({form} {' '.join(clauses)})"

    def table(self, scope: list[str], relations: range) -> str:
        """A choice with enough clauses to be indexed, most of them facts."""
        first, second = self.random.choices(scope, k=2)

        def row() -> str:
            a, b = self.random.choices(ATOMS, k=2)
            fact = self.random.choice([f"(== {first} '{a}) (== '{b} {second})", f"(== (list {first} {second}) '({a} {b}))"])
            forms = [f"(fresh () {fact})", f"(fresh () (fresh () {fact}))", self.simple_goal(scope, relations)]
            return f"({self.random.choice([fact] * 5 + forms)})"

        return f"(conde {' '.join(row() for _ in range(self.random.randint(16, 24)))})"

    def goal(self, scope: list[str], relations: range, depth: int) -> str:
        roll = self.random.random()
        if depth == 0 or roll < 0.52:
            return self.simple_goal(scope, relations)
        if roll < 0.54:
            return self.table(scope, relations)
        if roll < 0.72:
            return self.choice(scope, relations, depth - 1)
        if roll < 0.9:
            fresh = self.variables(self.random.randint(0, 3))
            return f"(fresh ({' '.join(fresh)}) {self.goals(scope + fresh, relations, depth - 1)})"
        inner = self.goal(scope, relations, depth - 1)
        if roll < 0.92:
            return f"(let ((goal {inner})) (both goal goal))"
        if roll < 0.94:
            return f"(repeato {inner})"
        if roll < 0.96:
            [item] = self.variables(1)
            body = self.goal(scope + [item], relations, depth - 1)
            return f"(each-of (lambda ({item}) {body}) (list {self.term(scope)} {self.term(scope)}))"
        forms = {"faster": ["fresh ()"], "trs2": ["conj", "disj"], "trs1": ["all", "alli"]}[self.dialect]
        return f"({self.random.choice(forms)} {inner} {self.goals(scope, relations, depth - 1)})"

    def relation(self, index: int) -> str:
        parameters = self.variables(self.arities[index])
        head = f"(r{index}o {' '.join(parameters)})"
        suspends = self.dialect == "faster" or (self.dialect == "trs2" and (self.recursive or index % 2 == 0))
        relations = range(len(self.arities) if self.recursive else index)
        if index < 2:
            return f"(define {head} {self.goal(parameters, range(index), 1)})"
        fresh = self.variables(self.random.randint(0, 2))
        body = self.choice(parameters + fresh, relations, 1)
        if fresh:
            body = f"(fresh ({' '.join(fresh)}) {body})"
        if suspends and self.random.random() < 0.3:
            body = f"{self.simple_goal(parameters, relations)} {body}"
        return f"({'defrel' if suspends else 'define'} {head} {body})"

    def query(self) -> Query:
        scope = self.variables(3)
        names = " ".join(scope)
        body = self.goals(scope, range(len(self.arities)), 2)
        count = self.random.choice([None, None, 1, 3, 10, 40])
        if self.dialect != "trs1" and self.random.random() < 0.5:
            return Query(count, f"({names}) {body}")
        return Query(count, f"(q) (fresh ({names}) (== q (list {names})) {body})")


def random_program(dialect: str, seed: int, query_count: int) -> Program:
    generator = Generator(dialect, seed)
    definer = "define" if dialect == "trs1" else "defrel"
    lines = [f";; relata: dialect={dialect}", HELPERS.strip()]
    lines.append(f"({definer} (repeato goal) (conde (goal) ((repeato goal))))")
    lines += [generator.relation(index) for index in range(len(generator.arities))]
    return Program("\n".join(lines) + "\n", [generator.query() for _ in range(query_count)])

"""Prints a measured ratio beside its target."""


def report(name: str, value: float, base: float, unit: str, target: float) -> bool:
    met = value <= base * target
    verdict = "met" if met else "MISSED"
    print(f"{name:48} {value:7.1f} / {base:6.1f} {unit} = {value / base:5.3f}  (at most {target}: {verdict})")
    return met

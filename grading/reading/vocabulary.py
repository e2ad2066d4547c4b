"""Every spelling of a single unit. One with several meanings is settled by the dimension asked for."""

from collections import defaultdict
from functools import cache

from bank.units.unit import Powers, parse_unit, unit_names

# Symbols, beyond those of a problem file. Letter case is preferred as written here.
_SYMBOLS = {
    "kgf": "kg kgs kp",
    "kg": "kgs",
    "kgf/cm^2": "ksc at",
    "tf": "t tonne Mp",
    "kN": "kNs",
    "mm": "mms",
    "cm": "cms",
    "m": "mtr mtrs",
    "kip": "k klb klbs klbf",
    "lbf": "lbs lbfs #",
    "in": 'ins "',
    "ft": "' fts lf",
    "ft^2": "sf",
    "lbf/in": "pli",
    "kip/in": "kli",
    "lbf/in^3": "pci",
    "kip/ft^3": "kcf",
    "um": "μm",
    "psi": "psig",
    "Msi": "Mpsi",
    "ksi": "kpsi",
    "s": "sec secs",
    "min": "mins",
    "h": "hr hrs",
    "deg": "° degs",
    "rad": "rads",
    "rev": "r revs",
    "rev/s": "rps cps",
    "rpm": "rpms",
    "1/s": "Hz cps",
    "degC": "°C C C°",
    "degF": "°F F F° °R degR",
    "PS": "CV",
    "hp": "bhp",
    "K": "°K degK",
    "L": "l",
    "cm^3": "cc",
    "percent": "%",
    "strain": "ε",
    "microstrain": "με uε μe ue μ μstrain μstrains ustrain μeps ueps ppm",
    "mm/m": "mε ‰",
    "microstrain*in": "μin uin",
    "microstrain*rad": "μrad urad",
}
# Names, which also take a plural.
_NAMES = {
    "in": "inch inches",
    "ft": "foot feet",
    "yd": "yard",
    "um": "micron",
    "mil": "mil thou",
    "lbf": "pound poundforce poundsforce",
    "kip": "kilopound",
    "kgf": "kilogram kilogramme kilogramforce kgforce kilopond",
    "kg": "kilogram kilogramme",
    "g": "gram gramme",
    "tf": "tonne tonneforce metricton megapond",
    "shortton": "shortton",
    "longton": "longton",
    "dyn": "dyne",
    "daN": "decanewton dekanewton",
    "mbar": "millibar",
    "hbar": "hectobar",
    "percent": "percent pct",
    "bar": "bar",
    "atm": "atmosphere",
    "s": "second",
    "min": "minute",
    "h": "hour",
    "deg": "degree grado grau",
    "rev": "revolution turn",
    "Hz": "hertz",
    "1/s": "hertz",
    "hp": "horsepower",
    "gal": "gallon",
    "K": "kelvin",
    "degC": "celsius centigrade",
    "degF": "fahrenheit rankine",
    "microstrain": "microstrain micro",
    "mm/m": "millistrain",
    "strain": "strain",
    "cycles": "cycle",
}
_PREFIXED = {
    "m": "metre meter",
    "N": "newton",
    "Pa": "pascal",
    "J": "joule",
    "W": "watt",
    "rad": "radian",
    "L": "litre liter",
}
PREFIXES = {"": "", "u": "micro", "m": "milli", "c": "centi", "k": "kilo", "M": "mega", "G": "giga"}

# Names in letters other than those of English.
OTHER_SCRIPTS = {
    "Pa": "帕",
    "kPa": "千帕",
    "MPa": "兆帕",
    "GPa": "吉帕",
    "N": "牛 牛顿",
    "kN": "千牛",
    "kgf": "кгс",
    "m": "米 mètre mètres",
    "cm": "厘米",
    "mm": "毫米 millimètre millimètres milímetro milímetros",
    "deg": "度 도 degré degrés град градусов",
    "rad": "弧度 рад",
    "kW": "千瓦 кВт",
    "rpm": "об/мин",
}

# Alone, these are a mass. As in kg/cm², they are a force only beside another unit.
MASSES = frozenset({"kg", "kilogram", "kilogramme", "t", "tonne"})

AMBIGUOUS = {
    "ton": "could be short, long or metric tons: use kip, kN or tf",
    "t": "alone is a mass: for a force, use tf or kN",
    "tonf": "could be short, long or metric tons: use kip, kN or tf",
    "tsi": "could be short or long tons on a square inch: use ksi",
    "psia": "is an absolute pressure: use psi",
}


@cache
def _tables() -> tuple[dict[str, list[Powers]], dict[str, list[Powers]]]:
    """The units for each spelling: as it is written, and in lower case."""
    names = {
        prefix + symbol: " ".join(spelled + word for word in words.split())
        for symbol, words in _PREFIXED.items()
        for prefix, spelled in PREFIXES.items()
        if prefix + symbol in unit_names()
    }
    pairs = [(name, name) for name in sorted(unit_names())]
    pairs += [(symbol, unit) for unit, symbols in _SYMBOLS.items() for symbol in symbols.split()]
    for unit, words in (*names.items(), *_NAMES.items()):
        pairs += [(word + plural, unit) for word in words.split() for plural in ("", "s")]
    exact: dict[str, list[Powers]] = defaultdict(list)
    folded: dict[str, list[Powers]] = defaultdict(list)
    for spelling, unit in pairs:
        exact[spelling].append(parse_unit(unit).powers)
        folded[spelling.lower()].append(parse_unit(unit).powers)
    return dict(exact), dict(folded)


def meanings(spelling: str, any_case: bool) -> list[Powers]:
    """Every unit that a spelling may stand for."""
    exact, folded = _tables()
    return folded.get(spelling.lower(), []) if any_case else exact.get(spelling, [])

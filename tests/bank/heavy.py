"""Files that are within every limit on size, and would each take minutes or gigabytes without the budget."""

from math import cos, sin, tau

HEAD = 'title = "t"\ntopic = "t"\nstatement = \'{statement}\'\nrequire = [{require}]\n[given]\na = "1..900 step 1 m"\n'


def step(name, formula, more='ask = "?"'):
    return f"[[step]]\nname = '{name}'\nformula = '{formula}'\n{more}\n"


def file(*pieces, statement="s", require=""):
    return HEAD.format(statement=statement, require=require) + "".join(pieces)


def listed(entries):
    return f"[{', '.join(entries)}]"


def model(kind, name="m", **keys):
    return f"[model.{name}]\nkind = '{kind}'\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())


def beam(name="m", length="a"):
    supports = listed(f"{{kind='pin',at='a*{n}/29'}}" for n in range(30))
    loads = listed(f"{{kind='distributed',from='a*{n}/83',to='a*{n + 41}/83',value='{n}[N/m]'}}" for n in range(1, 41))
    return model("beam", name, length=f"'{length}'", EI="'1[N*m^2]'", supports=supports, loads=loads)


def section(width="a"):
    def corners(n):
        angles = (tau * k / 24 + n for k in range(24))
        return listed(f"['{width}*{cos(angle):.3f}','a*{3 * n + sin(angle):.3f}']" for angle in angles)

    return model("section", shapes=listed(f"{{kind='polygon',points={corners(n)}}}" for n in range(16)))


def pierced():
    def star(n):
        centre, size = (3 * n - 24, 1) if n else (0, 60)
        corners = ((size * (1 - k % 2 * 0.4), tau * k / 24 + n) for k in range(24))
        return listed(f"['a*{centre + r * cos(angle):.3f}','a*{r * sin(angle):.3f}']" for r, angle in corners)

    holes = (f"{{kind='polygon',hole={str(n > 0).lower()},points={star(n)}}}" for n in range(16))
    return model("section", shapes=listed(holes))


def truss():
    joints = ", ".join(f"J{n} = ['a*{n // 2}', 'a*{n % 2}']" for n in range(60))
    members = listed(f"'J{n}-J{n + gap}'" for gap in (1, 2) for n in range(60 - gap))
    loads = listed(f"{{at='J{n}',y='{n}[N]'}}" for n in range(1, 60))
    return model("truss", joints=f"{{{joints}}}", members=members, supports="{J0='pin',J58='roller'}", loads=loads)


def sketch(name):
    items = listed(f"{{kind='spring',from=[0,0],to=[1,{n % 3}],coils=30,label='k{n}'}}" for n in range(120))
    return model("sketch", name, description="'d'", items=items)


ROOT = f"root(x^3 - 2 + 0 * ({'+'.join(['sin(x)*cos(x)'] * 40)}), x, 0, 1e30)"
RAGGED = "\n".join(["|a" * 250, "|-" * 250, *"a" * 250])
ONE = step("s", "1")
DESIGN = "[[step]]\nname='d'\nask='?'\nunit='m'\nsizes='1..200 step 1 m'\nweight='d'\n"
DESIGN += "limits=[{name='n',value='s',at_most='1e-30'}]\n"
HEAVY = {
    "roots": file(*(step(f"s{n}", ROOT) for n in range(100))),
    "rejections": file(step("s", ROOT), require='"s < 0"'),
    "design of roots": file(DESIGN, step("s", f"{ROOT} * d / a")),
    "beams": file(*(beam(f"m{n}") for n in range(10)), ONE),
    "beam in a root": file(beam(), step("s", "root(x - 1 + m.contraflexure(1) / a, x, 0, 1e30)"), require='"s < 0"'),
    "design of beams": file(beam(length="a + d"), DESIGN, step("s", "m.max_deflection / a")),
    "section": file(section(), step("s", "m.plastic_modulus / a^3"), require='"s < 0"'),
    "pierced section": file(pierced(), step("s", "m.max_shear_stress(1[N]) / 1[Pa]")),
    "design of sections": file(section("d"), DESIGN, step("s", "m.plastic_modulus / a^3")),
    "truss": file(truss(), step("s", "m.max_force / 1[N]"), require='"s < 0"'),
    "labels": file(*(sketch(f"m{n}") for n in range(10)), ONE),
    "repeated word": file(f"w = '{'w' * 80_000}'\n", ONE, statement="{{w}}" * 2000),
    "maths": file(*(step(f"s{n}", "1", f"ask = '${'x^2+' * 2400}{n}$'") for n in range(10))),
    "empty cells": file(*(step(f"s{n}", "1", f"ask = '''{RAGGED}'''") for n in range(50))),
    "dotted key": f"{'a.' * 49_000}a = 1",
}

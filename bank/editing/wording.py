"""What the forms call a key, where its own name would not tell an instructor. Any other key goes by its name."""

LABELS = {
    "given": "Givens",
    "model": "Figure and model",
    "step": "Steps and parts",
    "require": "Requirements",
    "ask": "Ask the student for",
    "explain": "Explanation",
    "when": "Only when",
    "cross_check": "Cross-check",
    "mistakes": "Common mistakes",
    "description": "Text alternative",
    "working": "Show its working",
    "figure": "Show its figure",
    "quantity": "Diagram of",
    "rotated": "Ask for the turned face",
    "shear_positive": "Positive shear is plotted",
}
# In a drawn part, where these keys mean something else or have other defaults.
DRAWN_LABELS = {"model": "Drawn for the model"}
DRAWN_PLACEHOLDERS = {"ask": "Empty for the usual words", "tolerance": "2%", "unit": "Automatic"}
HELP = {
    "statement": "{{ L }} prints a given with its unit, and $w_0$ is maths.",
    "given": "A value (200 GPa), a range (2..6 step 0.5 m) or a list (steel, brass). US may be left empty.",
    "rows": "Each student gets one whole row. Use the names in the first row as you would any given.",
    "model": "A model draws the figure and solves itself. Each quantity is a formula, such as L / 2 or 20 [kN].",
    "step": "In order, the steps are the worked solution. One that asks for something is a part to answer.",
    "require": "Numbers are drawn again until each of these holds, such as sigma < 250 [MPa].",
}
PLACEHOLDERS = {
    "tolerance": "1%, or ± an amount",
    "ask": "Empty for a step that is only in the solution",
    "cross_check": "A second formula that must agree",
    "when": "A condition",
    "correct": "true, false or a condition",
    "symbols": "Givens, such as P, L",
}
ENTRIES = {"require": "requirement", "explain": "sentence", "mistakes": "mistake", "theories": "theory"}

# Offered at once, though the file may leave them out. Other optional keys wait under "More".
USUAL = frozenset(
    {"given", "model", "require", "unit", "ask", "explain", "loads", "supports", "torques", "x", "y", "correct"}
)
LONG = frozenset({"formula", "ask", "cross_check", "quantity", "rotated", "shear_positive"})  # a line each
FIRST = ("title", "topic", "statement", "given", "name", "kind", "model", "step", "quantity", "formula", "unit", "ask")


def label(key: str) -> str:
    words = key.replace("_", " ")
    return LABELS.get(key) or (words.capitalize() if words.islower() and len(words.partition(" ")[0]) > 1 else key)


def entry(key: str) -> str:
    return ENTRIES.get(key) or key.replace("_", " ").removesuffix("s")

"""The full citation of each source that an assessment names."""

from collections.abc import Iterable

from fireworkbench.answers import Step
from fireworkbench.assessment._scenario import Scenario

# By the words with which a step or a variable names the source.
_CITATIONS = {
    "EN 1990": "EN 1990, Eurocode: Basis of structural design.",
    "EN 1991-1-2": "EN 1991-1-2:2002, Eurocode 1: Actions on structures exposed to fire.",
    "EN 1992-1-1": "EN 1992-1-1:2004, Eurocode 2: Design of concrete structures. General rules.",
    "EN 1992-1-2": "EN 1992-1-2:2004, Eurocode 2: Structural fire design of concrete structures.",
    "EN 1993-1-1": "EN 1993-1-1:2005, Eurocode 3: Design of steel structures. General rules.",
    "EN 1993-1-2": "EN 1993-1-2:2005, Eurocode 3: Structural fire design of steel structures.",
    "EN 1993-1-5": "EN 1993-1-5:2006, Eurocode 3: Plated structural elements.",
    "EN 1994-1-1": "EN 1994-1-1:2004, Eurocode 4: Design of composite structures. General rules.",
    "EN 1994-1-2": "EN 1994-1-2:2005, Eurocode 4: Structural fire design of composite structures.",
    "EN 1995-1-1": "EN 1995-1-1:2004, Eurocode 5: Design of timber structures. General rules.",
    "EN 1995-1-2": "EN 1995-1-2:2004, Eurocode 5: Structural fire design of timber structures.",
    "JCSS": "Joint Committee on Structural Safety, Probabilistic Model Code.",
    "Global resistance factor": "Van Coile, Caspeele and Taerwe, “Global resistance factor for "
    "concrete slabs exposed to fire”.",
    "Post-fire safety": "Van Coile, Caspeele and Taerwe, “Post-fire safety of concrete columns: "
    "an engineering-oriented reliability-based assessment tool”.",
    "composite column": "Van Coile, Gernay, Elhami Khorasani and Hopkin, “Exploratory study into "
    "a safety format for composite columns exposed to fire”, 2019.",
    "Guo and Jeffers": "Guo and Jeffers, “Stochastic finite element methods for the "
    "reliability-based fire-resistant design of structures”.",
    "Gardoni": "Elhami Khorasani, Gardoni and Garlock, “Probabilistic fire analysis: material "
    "models and evaluation of steel structural members”, 2015.",
    "Gernay, Elhami Khorasani and Garlock": "Gernay, Elhami Khorasani and Garlock, “Fire "
    "fragility curves for steel buildings in a community context: a methodology”, 2016.",
    "Jovanović": "Jovanović, Van Coile, Hopkin, Elhami Khorasani, Lange and Gernay, “Review of "
    "current practice in probabilistic structural fire engineering: permanent and live load "
    "modelling”, 2021.",
    "SFEPRAPY": "Fu, Rickard, Hopkin and Spearpoint, SFEPRAPY, a public program for "
    "probabilistic time equivalence.",
    "Spread rate": "Rackauskaite, Hamel, Law and Rein, “Improved formulation of travelling fires "
    "and application to concrete and steel structures”, 2015.",
}


def references(scenario: Scenario, steps: Iterable[Step]) -> list[str]:
    """The sources of the variables, of the `steps`, and of the target."""
    named = [f"{row.label} {row.source}" for row in scenario.rows.values()]
    named += [step.source for step in steps]
    if hasattr(scenario.fire, "room"):
        named.append("Global resistance factor, JCSS")
    text = " ".join(named)
    return [citation for words, citation in _CITATIONS.items() if words in text]
